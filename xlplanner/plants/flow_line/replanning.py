"""Binding a new plan to the one in the workbook: its locks, its past, and a place to start from."""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.flow_line.audit import audit, line_rules
from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import TIME_SLACK, Commitments, Plan, Plant
from xlplanner.plants.flow_line.search import first_plan
from xlplanner.plants.flow_line.search.line import Line
from xlplanner.plants.flow_line.search.timing import ROUNDING, Timer
from xlplanner.plants.plan_sheets import Written
from xlplanner.plants.verdict import Breach, breaches_of, if_still_valid


def commit(plant: Plant, written: Written[Plan] | None) -> Plant:
    frozen = Commitments(frozen_until=plant.settings.frozen_until(plant.calendar))
    if written is None:
        return replace(plant, commitments=frozen)
    plan, moment = written.plan, frozen.frozen_until - TIME_SLACK
    marked = frozenset(run for run in plan.runs if written.entries[run].row.locked)
    past = frozenset(visit.run for visit in Findings(plant, plan).visits if visit.begins < moment)
    return replace(plant, commitments=replace(frozen, earlier=plan, marked=marked, past=past))


def lock_faults(plant: Plant, final: bool) -> list[Breach]:
    """What the locked rows break by themselves: for good, or unless other rows mend it."""
    commitments = plant.commitments
    if not commitments.locked:
        return []
    locked, bare = Plan(tuple(commitments.locked)), replace(plant, changeovers=Changeovers(()))
    found = Findings(plant, locked)
    breaches = breaches_of(line_rules.FINAL_RULES, found)
    breaches += breaches_of([line_rules.runs_keep_to_their_minimums], Findings(bare, locked))
    in_sequence = breaches_of(line_rules.SEQUENCE_RULES, found)
    breaches += (
        own for own in in_sequence if own not in breaches and (not final or own.about in commitments.past)
    )
    return breaches or [*_out_of_reach(bare if final else plant, found)]


def _out_of_reach(plant: Plant, found: Findings) -> Iterator[Breach]:
    """A locked row needs its product's runs at the other stages, in the same period."""
    line = Line(plant)
    timer = Timer(line, ROUNDING)
    state = timer.start
    for period in plant.periods:
        for lot in line.locked_lots(period.number):
            run = next(iter(line.locks[period.number][lot.product].values()))
            cause = None
            if lot.quantity < line.routes[lot.product].least * (1 - 1e-3):
                cause = "is too small for the Min run time or Min run quantity at another stage"
            elif following := timer.after(state, period, [lot]):
                state = following
            else:
                cause = f"leaves no time for {lot.product} to pass the other stages within {period.name}"
            if cause:
                yield Breach("out_of_reach", f"{found.the_run(run)} {cause}.", run)


def first_plans(plant: Plant) -> Iterator[Plan]:
    yield from if_still_valid(audit, plant, plant.commitments.earlier)
    yield from first_plan.first_plans(plant)
