"""The state of a plan at one moment, as the opening of the next workbook."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.audit import audit
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Batch, Plan, Plant, Step
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.spans import still_to_come
from xlplanner.tables.problems import refusal
from xlplanner.tables.revision import Revision
from xlplanner.tables.table import Tables
from xlplanner.tables.words import listing


def roll(tables: Tables, plant: Plant, plan: Plan, moment: datetime | float) -> Revision:
    at, verdict = plant.calendar.hours(moment), audit(plant, plan)
    if at < 0:
        raise refusal(f"That is before the plan starts, at {plant.calendar.say(0)}. Give a later time.")
    found = verdict.found
    begun = _set_going(found, at)
    ahead = {batch.order for batch in plant.batches if not _is_done(found, batch, at)}
    revision = Revision(settings={"start": plant.calendar.date(at), "freeze_until": None})
    revision.rows[sheets.Order] = [
        _dated(plant, row, at) for row in tables[sheets.Order].rows if row.order in ahead
    ]
    revision.rows[sheets.UnderWay] = list(_under_way(found, begun, ahead, at))
    revision.rows[sheets.Downtime] = list(still_to_come(tables[sheets.Downtime].rows, plant.calendar, at))
    for entry in tables[sheets.Unit].entries:
        ready = plant.calendar.hours(entry.row.ready or 0.0)
        revision.cells.append((entry, "set_up_for", _set_up_for(found, begun, entry.row.unit, at)))
        revision.cells.append(
            (entry, "ready", plant.calendar.date(ready) if ready > at + TIME_SLACK else None)
        )
    if verdict.breaches:
        cause = "The plan breaks the rules, so what is under way may be wrong."
        revision.notes.append(f"{cause} Audit it: {verdict.breaches[0].message}")
    if done := [name for name in plant.orders if name not in ahead]:
        revision.notes.append(f"Finished by then, and left out of Orders: {listing(done)}.")
    return revision


def _set_going(found: Findings, at: float) -> set[Step]:
    """The steps that have begun or are being prepared for, and all that must happen before these.

    If a preparation were planned again, a batch that may not wait could be left with no unit to go to.
    """
    needs = defaultdict(list)
    waiting = [*found.under_way, *(s for s, visit in found.visits.items() if visit.begins < at - TIME_SLACK)]
    onward = {}  # for a step that blocks its unit, the one that frees it
    for first, step in (pair for path in found.paths.values() for pair in itertools.pairwise(path)):
        needs[step].append(first)
        if found.plant.stage_of[first.unit].blocks:
            onward[first] = step
    waiting += (step for first, step in onward.items() if found.leaves(first) < at - TIME_SLACK)
    for step, visit in found.visits.items():
        before = [visit.before] if visit.before else [s for s in found.under_way if s.unit == step.unit]
        needs[step] += (onward.get(own, own) for own in before)
    begun: set[Step] = set()
    while waiting:
        if (step := waiting.pop()) not in begun:
            begun.add(step)
            waiting += needs[step]
    return begun


def _is_done(found: Findings, batch: Batch, at: float) -> bool:
    path, route = found.paths[batch.key], list(found.plant.routes[batch.key])
    return bool(path) and path[-1].end <= at + TIME_SLACK and route[-1:] in ([], [found.stage(path[-1])])


def _dated(plant: Plant, row: sheets.Order, at: float) -> sheets.Order:
    order, date = plant.orders[row.order], plant.calendar.date
    release = date(order.release) if order.release > at else None
    return replace(row, release=release, due=None if order.due is None else date(order.due))


def _under_way(found: Findings, begun: set[Step], orders: set[str], at: float) -> Iterator[sheets.UnderWay]:
    """The finished batches of an unfinished order are among them, so that all keep their numbers."""
    date = found.plant.calendar.date
    for batch in (batch for batch in found.plant.batches if batch.order in orders):
        steps = [step for step in found.paths[batch.key] if step in begun]
        for step in (step for step in steps if step is steps[-1] or found.leaves(step) > at + TIME_SLACK):
            yield sheets.UnderWay(
                order=step.order,
                batch=step.number,
                unit=step.unit,
                start=date(step.start),
                end=date(step.end),
            )


def _set_up_for(found: Findings, begun: set[Step], name: str, at: float) -> str | None:
    unit = found.plant.units[name]
    last = next((visit for visit in reversed(found.lanes[name]) if visit.step in begun), None)
    since = last.leaves - TIME_SLACK if last else -math.inf
    if any(span.leaves_clean and span.start >= since and span.end <= at for span in unit.closed):
        return None
    return last.batch.product if last else unit.set_up_for
