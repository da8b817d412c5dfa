"""The state of a plan at one moment, as the opening of the next workbook."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.plants.grades.loading import due_step
from xlplanner.tables.problems import refusal
from xlplanner.tables.revision import Revision
from xlplanner.tables.table import Tables


def roll(tables: Tables, plant: Plant, plan: Plan, moment: datetime | float) -> Revision:
    """Stock is known at the ends of time steps, so it rolls to the next of these."""
    hours = plant.calendar.hours(moment)
    if not 0 <= hours <= plant.horizon + 1e-6:
        raise refusal(
            f"The plan runs from {plant.say(0)} to {plant.say(plant.steps)}. Give a time within it."
        )
    at, verdict = math.ceil(hours / plant.step - 1e-6), audit(plant, plan)
    found, start = verdict.found, plant.calendar.date(at * plant.step)
    revision = Revision(settings={"start": start, "freeze_until": None})
    if isinstance(horizon := plant.settings.horizon, datetime):
        revision.settings["horizon"] = horizon + (start - plant.calendar.start)
    revision.rows[sheets.Demand] = list(_demand(tables, found, at))
    _carry_the_reactors(revision, tables, found, at)
    _carry_the_stock(revision, tables, found, at)
    if at * plant.step > hours + 1e-6:
        revision.notes.append(f"It starts with the next time step, at {plant.say(at)}.")
    if verdict.breaches:
        cause = "The plan breaks the rules, so the stock and what is under way may be wrong."
        revision.notes.append(f"{cause} Audit it: {verdict.breaches[0].message}")
    is_locked = any(change.locked and change.step >= at for change in plan.changes)
    if is_locked or any(move.locked and move.end > at * plant.step for move in plan.moves):
        revision.notes.append("Locked rows are not carried over. Lock them again in the new plan.")
    return revision


def _demand(tables: Tables, found: Findings, at: int) -> Iterator[sheets.Demand]:
    """What is owed is due at once."""
    plant, date = found.plant, found.plant.calendar.date
    for (grade, mode), account in found.accounts.items():
        if at and (owed := account.owed[at - 1]):
            yield sheets.Demand(grade=grade, mode=mode, due=date(at * plant.step), quantity=round(owed, 9))
    for row in (row for row in tables[sheets.Demand].rows if due_step(plant, row) >= at):
        yield replace(row, due=date(max(plant.calendar.hours(row.due), 0.0)))


def _carry_the_reactors(revision: Revision, tables: Tables, found: Findings, at: int) -> None:
    plant = found.plant
    begun = [own for own in found.passages if own.is_under_way or own.change.step < at]
    revision.rows[sheets.UnderWay] = [
        sheets.UnderWay(
            reactor=own.change.reactor,
            source=own.source,
            target=own.change.value,
            start=plant.calendar.date(own.change.step * plant.step),
        )
        for own in begun
        if own.end > at
    ]
    latest = {own.change.reactor: own.change.value for own in begun}
    for entry in tables[sheets.Reactor].entries:
        revision.cells.append((entry, "set_up_for", latest.get(entry.row.reactor, entry.row.set_up_for)))


def _carry_the_stock(revision: Revision, tables: Tables, found: Findings, at: int) -> None:
    for silo in tables[sheets.Silo].entries:
        levels = found.silos[silo.row.silo][at]
        grade = max(levels, key=levels.__getitem__, default=None)
        level = min(round(found.counted(levels[grade]), 9), silo.row.size) if grade else 0.0
        revision.cells += (silo, "holds", grade if level else None), (silo, "opening_stock", level or None)
    for entry in tables[sheets.Grade].entries:
        bags = round(found.counted(found.bags[at][entry.row.grade]), 9)
        revision.cells.append((entry, "opening_stock_in_bags", bags or None))
