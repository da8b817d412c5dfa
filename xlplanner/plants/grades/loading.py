"""From tables without errors to a plant."""

import math
from dataclasses import replace

from xlplanner.plants.calendar import UNDATED_START, Calendar
from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.data import Change, Outlet, Plant, Reactor, Values
from xlplanner.tables.table import Tables


def load(tables: Tables) -> Plant:
    settings = tables[sheets.Settings].rows[0]
    plant = Plant(
        settings=settings,
        calendar=calendar_of(tables),
        steps=steps_of(tables),
        reactors={
            row.reactor: Reactor(row.reactor, position, row.property, nearest(row.delay / settings.time_step))
            for position, row in enumerate(tables[sheets.Reactor].rows)
        },
        grades={row.grade: row for row in tables[sheets.Grade].rows},
        grade_of={values: grade for grade, values in values_by_grade(tables).items()},
        changeovers=Changeovers(tables[sheets.Changeover].rows),
        silos={row.silo: row for row in tables[sheets.Silo].rows},
        modes={row.mode: row for row in tables[sheets.Mode].rows},
        demand={},
        history=tables[sheets.History].rows,
        opening=tuple(row.set_up_for for row in tables[sheets.Reactor].rows),
        under_way=(),
    )
    return _with_changes_under_way(replace(plant, demand=_demand(tables, plant)), tables)


def calendar_of(tables: Tables) -> Calendar:
    return Calendar(tables[sheets.Settings].rows[0].start or UNDATED_START)


def nearest(steps: float) -> int:
    return math.floor(steps + 0.5)


def steps_of(tables: Tables) -> int:
    settings = tables[sheets.Settings].rows[0]
    return math.ceil(calendar_of(tables).hours(settings.horizon) / settings.time_step - 1e-6)


def values_by_grade(tables: Tables) -> dict[str, Values]:
    """Of the grades that have a value for each reactor."""
    reactors = [row.reactor for row in tables[sheets.Reactor].rows]
    given = {(row.grade, row.reactor): row.value for row in tables[sheets.Property].rows}
    return {
        row.grade: tuple(given[row.grade, reactor] for reactor in reactors)
        for row in tables[sheets.Grade].rows
        if all((row.grade, reactor) in given for reactor in reactors)
    }


def due_step(plant: Plant, row: sheets.Demand) -> int:
    """What is overdue is due in the first."""
    return max(math.ceil(plant.calendar.hours(row.due) / plant.step - 1e-6) - 1, 0)


def _demand(tables: Tables, plant: Plant) -> dict[Outlet, list[float]]:
    demand: dict[Outlet, list[float]] = {}
    for row in tables[sheets.Demand].rows:
        if row.quantity and (step := due_step(plant, row)) < plant.steps:
            demand.setdefault((row.grade, row.mode), [0.0] * plant.steps)[step] += row.quantity
    return demand


def change_of(plant: Plant, row: sheets.UnderWay) -> Change:
    return Change(row.reactor, row.target, min(nearest(plant.calendar.hours(row.start) / plant.step), 0))


def _with_changes_under_way(plant: Plant, tables: Tables) -> Plant:
    """Those whose material has all arrived are history."""
    opening, changes = list(plant.opening), []
    for row in sorted(tables[sheets.UnderWay].rows, key=lambda row: row.start, reverse=True):
        change = change_of(plant, row)
        if plant.arrival(change) + plant.transition(row.reactor, row.source, row.target).steps > 0:
            opening[plant.reactors[row.reactor].position] = row.source
            changes.append(change)
    return replace(plant, opening=tuple(opening), under_way=sorted(changes, key=plant.arrival))
