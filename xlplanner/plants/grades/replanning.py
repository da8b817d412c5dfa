"""Binding a new plan to the one in the workbook: its locks, its past, and a place to start from."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.grades.audit import RULES, Audit, audit, misses, silo_rules
from xlplanner.plants.grades.audit.change_rules import runs_have_the_grade_that_arrives
from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.audit.lock_rules import bound_part
from xlplanner.plants.grades.data import Commitments, Move, Plan, Plant
from xlplanner.plants.grades.routes import Routes
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.plan_sheets import Written
from xlplanner.plants.verdict import Breach, breaches_of, if_still_valid

# No other row can mend a breach of these.
_FINAL_RULES = (
    silo_rules.one_silo_is_filled_at_a_time,
    silo_rules.one_silo_is_bagged_from_at_a_time,
    silo_rules.bagging_keeps_to_its_rate,
    silo_rules.loading_fits_the_time_step,
    silo_rules.only_what_is_due_is_loaded,
)


def commit(plant: Plant, written: Written[Plan] | None) -> Plant:
    """The freeze holds to the end of the time step in which it falls."""
    hours = min(max(plant.settings.frozen_until(plant.calendar), 0.0), plant.horizon)
    frozen = math.ceil(hours / plant.step - 1e-6)
    kept = bound_part(plant, written.plan, frozen) if written else Plan()
    return replace(plant, commitments=Commitments(written.plan if written else None, kept, frozen))


def lock_faults(plant: Plant, final: bool) -> list[Breach]:
    """What the locked rows break by themselves: for good, or unless other rows mend it."""
    found = Findings(plant, plant.commitments.kept)
    if final:
        breaches = breaches_of(_FINAL_RULES, found) or [*_in_the_past(found)] or [*_on_no_route(plant)]
    else:
        breaches = [own for own in breaches_of(RULES, found) if own.about not in plant.under_way]
    return [replace(own, about=_as_written(plant, own.about)) for own in breaches]


def _in_the_past(found: Findings) -> Iterator[Breach]:
    plant, until = found.plant, found.plant.commitments.frozen_steps * found.plant.step
    if not until:
        return
    past = Plan(
        found.plan.changes, tuple(filter(None, (move.within(0.0, until) for move in found.plan.moves)))
    )
    yield from breaches_of((runs_have_the_grade_that_arrives, *silo_rules.RULES), Findings(plant, past))
    for miss in misses.all_output_goes_into_a_silo(found):
        if miss.step < plant.commitments.frozen_steps:
            yield Breach("never_stops", miss.message, miss.beside)


def _on_no_route(plant: Plant) -> Iterator[Breach]:
    kept, routes = plant.commitments.kept, Routes(plant)
    if routes.legs or not Routes(replace(plant, commitments=Commitments())).legs:
        return  # the latter is a fault of the data
    at, when = routes.furthest, plant.say(routes.furthest)
    since, until = at * plant.step + TIME_SLACK, (at + 1) * plant.step - TIME_SLACK
    runs = [move for move in kept.moves if move.kind == "run" and move.start < until and since < move.end]
    changes = [change for change in kept.changes if plant.arrival(change) == at]
    if changes:
        cause = (
            f"The changeover of {changes[-1].reactor} to {changes[-1].value} would reach the silos at {when}"
        )
        yield Breach(
            "no_route", f"{cause}, and no allowed changeovers before it make that possible.", changes[-1]
        )
    elif runs:
        yield Breach(
            "no_route", f"No allowed changeovers bring {runs[-1].grade} to the silos at {when}.", runs[-1]
        )
    else:
        about = max(kept.changes, key=lambda change: change.step, default=None)
        yield Breach("no_route", f"No allowed changeovers give a grade at the silos at {when}.", about)


def _as_written(plant: Plant, row: object) -> object:
    """The whole row, of which the freeze may keep only the first part."""
    earlier = plant.commitments.earlier or Plan()
    if not isinstance(row, Move) or row in earlier.moves:
        return row
    return next(
        (own for own in earlier.moves if replace(row, end=own.end, quantity=own.quantity) == own), row
    )


def first_plans(plant: Plant) -> Iterator[Plan]:
    from xlplanner.plants.grades.search import first_plan

    yield from if_still_valid(audit, plant, plant.commitments.earlier)
    audits: list[Audit] = [audit(plant, plan) for plan in first_plan.first_plans(plant)]
    if runnable := [own for own in audits if own.unmet is not None]:
        yield min(runnable, key=lambda own: (own.unmet, round(own.cost, 6))).found.plan
