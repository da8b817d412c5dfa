"""The state of a plan at one moment, as the opening of the next workbook."""

import math
from collections.abc import Iterator
from datetime import datetime

from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.audit.findings import Findings, Stay
from xlplanner.plants.make_and_pack.data import DUST, Plan, Plant
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.spans import still_to_come
from xlplanner.tables.problems import refusal
from xlplanner.tables.revision import Revision
from xlplanner.tables.table import Tables
from xlplanner.tables.words import listing


def roll(tables: Tables, plant: Plant, plan: Plan, moment: datetime | float) -> Revision:
    at, verdict, date = plant.calendar.hours(moment), audit(plant, plan), plant.calendar.date
    if at < 0:
        raise refusal(f"That is before the plan starts, at {plant.calendar.say(0)}. Give a later time.")
    found, horizon = verdict.found, date(plant.horizon) if at < plant.horizon < math.inf else None
    revision = Revision(settings={"start": date(at), "freeze_until": None, "horizon": horizon})
    left = dict(_demand_left(found, at))
    revision.rows[sheets.Demand] = [
        sheets.Demand(product=name, quantity=own) for name, own in left.items() if own
    ]
    revision.rows[sheets.Downtime] = list(still_to_come(tables[sheets.Downtime].rows, plant.calendar, at))
    for line in tables[sheets.Line].entries:
        revision.cells += ((line, field, value) for field, value in _line(found, line.row.line, at).items())
    for vessel in tables[sheets.Vessel].entries:
        revision.cells += (
            (vessel, field, value) for field, value in _vessel(found, vessel.row.vessel, at).items()
        )
    if verdict.unmet is None:
        cause = "The plan breaks the rules, so what is under way may be wrong."
        revision.notes.append(f"{cause} Audit it: {verdict.breaches[0].message}")
    if done := [name for name, own in left.items() if not own]:
        revision.notes.append(f"Packed by then, and left out of Demand: {listing(done)}.")
    if plant.horizon <= at:
        revision.notes.append("The Horizon has passed by then, and is left blank. Set a new one in Settings.")
    return revision


def _packed(found: Findings, stay: Stay, at: float) -> float:
    if stay.pack is None or at <= stay.pack.start + TIME_SLACK:
        return 0.0
    if stay.pack.end <= at + TIME_SLACK:
        return stay.quantity
    between = found.hours[stay.pack.line].between
    return stay.quantity * between(stay.pack.start, at) / (between(stay.pack.start, stay.pack.end) or 1.0)


def _demand_left(found: Findings, at: float) -> Iterator[tuple[str, float]]:
    for name, product in found.plant.products.items():
        left = product.demand - sum(_packed(found, stay, at) for stay in found.stays.get(name, ()))
        if product.demand:
            yield name, round(left, 9) if left > 2 * DUST * product.demand else 0.0


def _vessel(found: Findings, name: str, at: float) -> dict[str, object]:
    """A filling that has begun is finished, and so counts as held."""
    for stay in found.in_vessel(name):
        left = round(stay.quantity - _packed(found, stay, at), 9)
        if left > 0 and stay.filled is not None and (stay.held or stay.start < at - TIME_SLACK):
            quantity = None if left >= found.plant.vessels[name].size else left
            return {
                "holds": stay.product.name,
                "quantity": quantity,
                "filled": found.plant.calendar.date(stay.filled),
            }
    return dict.fromkeys(("holds", "quantity", "filled"))


def _line(found: Findings, name: str, at: float) -> dict[str, object]:
    """A changeover, a filling or a cleaning that has begun is finished before the line is Ready."""
    line, lane = found.plant.lines[name], found.lanes[name]
    product, ready, goes_on = line.set_up_for, line.ready, line.goes_on
    if last := next((visit.run for visit in reversed(lane) if visit.begins < at - TIME_SLACK), None):
        product, has_begun = last.product, last.start < at - TIME_SLACK
        ready = last.start if not has_begun else at if line.packs else last.end
        ahead = (run.end > at + TIME_SLACK for run in found.campaigns(name).get(product, ()))
        goes_on = has_begun and any(ahead)
    if lane and line.cleaning_time and found.cleanings[name][0] <= at + TIME_SLACK:
        product, ready = None, found.cleanings[name][1]
    return {
        "set_up_for": product,
        "ready": found.plant.calendar.date(ready) if ready > at + TIME_SLACK else None,
        "campaign_goes_on": "yes" if goes_on else None,
    }
