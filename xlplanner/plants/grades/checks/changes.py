"""The state at the start is one that the plant can be in, and the grades can be reached from it."""

import itertools
from collections.abc import Iterator

from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.checks.times import on_setting
from xlplanner.plants.grades.data import Plant
from xlplanner.plants.grades.loading import change_of
from xlplanner.plants.grades.routes import hours_between, ways_from
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import listing

MOST_CHANGE_STEPS = 400_000  # the steps of all possible changeovers, times those of the plan


def _changes_under_way_follow_each_other(tables: Tables, plant: Plant) -> Iterator[Problem]:
    entries = sorted(tables[sheets.UnderWay].entries, key=lambda entry: entry.row.start)
    for reactor in tables[sheets.Reactor].entries:
        name, now = reactor.row.reactor, reactor.row.set_up_for
        own = [entry for entry in entries if entry.row.reactor == name]
        for entry in (entry for entry in own if entry.row.source == entry.row.target):
            yield entry.problem("target", "From and To are the same. Correct one, or delete the row.")
        for first, entry in itertools.pairwise(own):
            if first.row.target != entry.row.source:
                cause = (
                    f"the changeover before, at {first.cell('target')}, left {name} at {first.row.target}."
                )
                yield entry.problem("source", f"{cause} Correct one of the two.")
        if own and own[-1].row.target != now:
            cause = f"the last changeover of {name} is to {own[-1].row.target}, but it is Set up for {now}."
            yield own[-1].problem(
                "target", f"{cause} Correct this, or {reactor.sheet}!{reactor.cell('set_up_for')}."
            )


def _changes_under_way_do_not_overlap(tables: Tables, plant: Plant) -> Iterator[Problem]:
    arrivals = [(plant.arrival(change_of(plant, e.row)), e) for e in tables[sheets.UnderWay].entries]
    arrivals.sort(key=lambda pair: pair[0])
    for (at, first), (then, entry) in itertools.pairwise(arrivals):
        end = at + plant.transition(first.row.reactor, first.row.source, first.row.target).steps
        if end > max(then, 0):
            cause = f"its material reaches the silos at {plant.say(then)}, but that of the changeover at"
            cure = "Correct a Start, or if the earlier one is over by now, delete it."
            yield entry.problem(
                "start", f"{cause} {first.cell('start')} arrives until {plant.say(end)}. {cure}"
            )


def _a_grade_is_made_at_the_start(tables: Tables, plant: Plant) -> Iterator[Problem]:
    if plant.opening not in plant.grade_of:
        cause = (
            f"what first reaches the silos is {listing(plant.opening)}, and that is no grade in Properties."
        )
        cure = "Correct Set up for, or enter in Under way the changeover whose material is still on its way."
        yield tables[sheets.Reactor].entries[0].problem("set_up_for", f"{cause} {cure}")


def _grades_can_be_reached(tables: Tables, plant: Plant) -> Iterator[Problem]:
    """One that cannot is an error if more of it is wanted than there is."""
    if (first := plant.grade_of.get(plant.opening)) is None:
        return
    reached, values = set(hours_between(plant, first)), list(plant.opening)
    for change in plant.under_way:  # it is a fact, whether allowed or not
        at = plant.reactors[change.reactor].position
        reached.add(plant.transition(change.reactor, values[at], change.value).off_spec_grade or first)
        values[at] = change.value
        reached |= set(hours_between(plant, plant.grade_of.get(tuple(values), first)))
    for entry in (entry for entry in tables[sheets.Grade].entries if entry.row.grade not in reached):
        row = entry.row
        wanted = sum(sum(own) for (grade, _), own in plant.demand.items() if grade == row.grade)
        wanted += row.safety_stock_in_silos + row.safety_stock_in_bags
        lacks = wanted > plant.opening_in_silos(row.grade) + row.opening_stock_in_bags
        cause = f"no allowed changeover leads to {row.grade} from {first}, which is made at the start."
        cure = "Allow one in Changeovers, or add a grade between them: each changes a single reactor."
        if row.grade not in plant.values_of:
            cause = (
                f"{row.grade} has no Properties, and is the Off-spec grade of no changeover that can happen."
            )
            cure = "Add its values to Properties."
        yield entry.problem("grade", f"{cause} {cure}", "error" if lacks else "warning")


def _the_changeovers_are_not_too_many(tables: Tables, plant: Plant) -> Iterator[Problem]:
    steps = sum(
        len(way.output) for grade in plant.values_of for way in ways_from(plant, grade) if way.allowed
    )
    if steps * plant.steps > MOST_CHANGE_STEPS:
        cause = f"the possible changeovers take {steps:,} time steps together, and the Horizon has {plant.steps:,}."
        cure = "Shorten the Horizon, lengthen the Time step, or allow fewer changeovers."
        yield on_setting(
            tables, "horizon", f"{cause} The two multiplied may be {MOST_CHANGE_STEPS:,}. {cure}"
        )


CHECKS = (
    _changes_under_way_follow_each_other,
    _changes_under_way_do_not_overlap,
    _a_grade_is_made_at_the_start,
    _grades_can_be_reached,
    _the_changeovers_are_not_too_many,
)
