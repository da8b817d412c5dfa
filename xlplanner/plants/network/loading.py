"""From tables without errors to a plant."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from xlplanner.plants.calendar import UNDATED_START, Calendar
from xlplanner.plants.network import sheets
from xlplanner.plants.network.data import Batch, Flow, Material, Operation, Plant, Transfer, seconds
from xlplanner.plants.network.shares import shares_in
from xlplanner.plants.spans import joined
from xlplanner.tables.table import Entry, Table, Tables

DURATIONS = ((sheets.Task, "time"), (sheets.Task, "cleaning_time"), (sheets.Flow, "after"))
_ROUND_MINUTES = (1, 2, 5, 10, 15, 20, 30, 60, 120, 240, 480, 720, 1440, 10080)
_STEPS_IN_A_BATCH = 60  # at most, where the step is ours to choose


def load(tables: Tables) -> Plant:
    settings, calendar, step = tables[sheets.Settings].rows[0], calendar_of(tables), step_of(tables)
    recipes = _recipes(tables, step)
    operations = {(row.task, row.unit): _operation(row, recipes, step) for row in tables[sheets.Task].rows}
    horizon = None if settings.horizon is None else instant(calendar, settings.horizon)
    last = horizon if horizon is not None and settings.goal == "profit" else math.inf
    deliveries = (
        Transfer(instant(calendar, row.arrival), row.material, row.quantity, at)
        for at, row in enumerate(tables[sheets.Delivery].rows)
    )
    dues = (
        Transfer(max(instant(calendar, row.due), 0), row.material, row.quantity, at)
        for at, row in enumerate(tables[sheets.Demand].rows)
    )
    return Plant(
        settings=settings,
        calendar=calendar,
        goal=settings.goal,
        horizon=horizon,
        step=step,
        materials={row.material: _material(row) for row in tables[sheets.Material].rows},
        recipes=recipes,
        operations=operations,
        deliveries=sorted(own for own in deliveries if own.quantity and 0 <= own.time <= last),
        dues=sorted(own for own in dues if own.quantity and own.time <= last),
        downtime={unit: _downtime(tables, unit) for unit in {unit for _, unit in operations}},
        under_way=sorted(_under_way(row, operations, calendar) for row in tables[sheets.UnderWay].rows),
        is_rounded=any(rounded(hours, step) != seconds(hours) for _, _, hours in durations(tables)),
    )


def calendar_of(tables: Tables) -> Calendar:
    return Calendar(tables[sheets.Settings].rows[0].start or UNDATED_START)


def instant(calendar: Calendar, moment: datetime | float) -> int:
    return seconds(calendar.hours(moment))


def durations(tables: Tables) -> Iterator[tuple[Entry[Any], str, float]]:
    """Each with its row and field."""
    for declared, field in DURATIONS:
        table: Table[Any] = tables[declared]
        yield from ((e, field, hours) for e in table.sound(field) if (hours := getattr(e.row, field)))


def step_of(tables: Tables) -> int | None:
    """Without a Time step there is none, unless the times have no common measure that the solver could use."""
    if given := tables[sheets.Settings].rows[0].time_step:
        return max(seconds(given), 1)
    times = [rounded(hours, None) for _, _, hours in durations(tables)]
    return fitting_step(max(times)) if times and max(times) > _STEPS_IN_A_BATCH * math.gcd(*times) else None


def fitting_step(longest: int) -> int:
    steps = [60 * minutes for minutes in _ROUND_MINUTES]
    return next((step for step in steps if longest <= _STEPS_IN_A_BATCH * step), steps[-1])


def rounded(hours: float, step: int | None) -> int:
    """Up, which is safe."""
    exact = max(seconds(hours), 1) if hours else 0
    return -(-exact // step) * step if step else exact


def groups_of(tables: Tables) -> dict[str, list[str]]:
    """No name stands for others here."""
    return {}


def _material(row: sheets.Material) -> Material:
    most = math.inf if row.max_stock is None or row.opening_stock == math.inf else row.max_stock
    return Material(row.material, row.opening_stock, most, row.price, row.demand)


def _recipes(tables: Tables, step: int | None) -> dict[str, list[Flow]]:
    recipes: dict[str, list[Flow]] = {row.task: [] for row in tables[sheets.Task].rows}
    for row in tables[sheets.Flow].rows:
        recipes[row.task].append(flow_of(row, step))
    return recipes


def flow_of(row: sheets.Flow, step: int | None) -> Flow:
    most = row.share if row.max_share is None else row.max_share
    after = rounded(row.after, step) if row.after else None
    return Flow(row.material, row.direction == "in", row.share, most, after)


def _operation(row: sheets.Task, recipes: Mapping[str, Sequence[Flow]], step: int | None) -> Operation:
    return Operation(
        task=row.task,
        unit=row.unit,
        time=rounded(row.time, step),
        cleaning=rounded(row.cleaning_time, step),
        min_batch=row.min_batch,
        max_batch=row.max_batch,
        cost_per_batch=row.cost_per_batch,
        cost_per_unit=row.cost_per_unit,
        flows=recipes[row.task],
    )


def _downtime(tables: Tables, unit: str) -> list[tuple[int, int]]:
    calendar = calendar_of(tables)
    rows = (row for row in tables[sheets.Downtime].rows if row.resource in (None, unit))
    spans = joined((calendar.hours(row.start), calendar.hours(row.end)) for row in rows)
    return [(seconds(start), seconds(end)) for start, end in spans if end > 0]


def _under_way(
    row: sheets.UnderWay, operations: Mapping[tuple[str, str], Operation], calendar: Calendar
) -> Batch:
    operation, start = operations[row.task, row.unit], instant(calendar, row.start)
    end = start + operation.time if row.end is None else instant(calendar, row.end)
    return Batch(start, end, row.unit, row.task, row.quantity, shares_in(row.shares, operation.flows))
