"""The state of a plan at one moment, as the opening of the next workbook."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from xlplanner.plants.network import sheets
from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.ledger import Account
from xlplanner.plants.network.data import HOUR, Plan, Plant
from xlplanner.plants.network.loading import instant
from xlplanner.plants.network.shares import shares_text
from xlplanner.plants.spans import still_to_come
from xlplanner.tables.problems import refusal
from xlplanner.tables.revision import Revision
from xlplanner.tables.table import Tables


def roll(tables: Tables, plant: Plant, plan: Plan, moment: datetime | float) -> Revision:
    """What batches give at that very moment is in the Opening stock. All else at that moment is still to come."""
    calendar, at, verdict = plant.calendar, instant(plant.calendar, moment), audit(plant, plan)
    if at < 0:
        raise refusal(f"That is before the plan starts, at {plant.say(0)}. Give a later time.")
    if plant.goal == "profit" and at > verdict.found.end:
        raise refusal(f"That is after the Horizon, {plant.say(verdict.found.end)}. Give an earlier time.")

    def dated(time: datetime | float) -> datetime:
        return calendar.date(calendar.hours(time))

    revision = Revision(settings={"start": plant.date(at), "freeze_until": None})
    for entry in tables[sheets.Material].entries:
        if not (account := verdict.found.accounts[entry.row.material]).material.is_unlimited:
            revision.cells.append((entry, "opening_stock", _opening_stock(account, at)))
    deliveries = (row for row in tables[sheets.Delivery].rows if instant(calendar, row.arrival) >= at)
    dues = (row for row in tables[sheets.Demand].rows if max(instant(calendar, row.due), 0) >= at)
    revision.rows[sheets.Delivery] = [replace(row, arrival=dated(row.arrival)) for row in deliveries]
    revision.rows[sheets.Demand] = [replace(row, due=dated(row.due)) for row in dues]
    revision.rows[sheets.Downtime] = list(still_to_come(tables[sheets.Downtime].rows, calendar, at / HOUR))
    revision.rows[sheets.UnderWay] = list(_under_way(verdict.found, at))
    if plant.horizon is not None:
        revision.settings["horizon"] = plant.date(plant.horizon + at * (at >= plant.horizon))
        if at >= plant.horizon:
            revision.notes.append(f"The Horizon was reached, so it is now {plant.say(plant.horizon + at)}.")
    if verdict.breaches:
        cause = "The plan breaks the rules, so the Opening stock may be wrong."
        revision.notes.append(f"{cause} Audit it: {verdict.breaches[0].message}")
    return revision


def _opening_stock(account: Account, at: int) -> float:
    before = next((level for time, level in reversed(account.levels) if time < at), account.material.opening)
    return round(before + sum(m.change for m in account.movements if m.time == at and m.kind == "made"), 9)


def _under_way(found: Findings, at: int) -> Iterator[sheets.UnderWay]:
    """Each unit's latest batch, if it still runs or has left the unit to be cleaned."""
    plant = found.plant
    for unit, lane in found.lanes.items():
        last = next((batch for batch in reversed(lane) if batch.start < at), None)
        operation = plant.operations.get((last.task, unit)) if last else None
        if last and operation and last.end + operation.cleaning > at:
            yield sheets.UnderWay(
                task=last.task,
                unit=unit,
                start=plant.date(last.start),
                end=plant.date(last.end),
                quantity=last.size,
                shares=shares_text(operation.flows, last.shares),
            )
