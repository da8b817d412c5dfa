"""From the Schedule sheet to a plan."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants import plan_sheets
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Plan, Plant, Step
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.plan_sheets import MINUTE, Written, checked_runs, is_typed, spoils_locks
from xlplanner.tables.kinds import Count
from xlplanner.tables.names import Names
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import column
from xlplanner.tables.table import Entry, Table, Tables
from xlplanner.tables.words import listing, same

_ACTIVITIES = ("run", "set-up", "changeover", "blocked", "under way", "cleaning", "downtime")


class Run(plan_sheets.Step, sheet="Schedule"):
    """The plan. Only its runs are read; the rest follows from them."""

    batch: Count | None = column(
        "Which of the order's batches. Blank: counted in order of time.", default=None
    )


PLAN_SHEETS = (Run,)


def read_plan(plant: Plant, tables: Tables) -> Written[Plan]:
    rows = tables[Run]
    runs, problems = checked_runs(
        rows, _ACTIVITIES, plant.calendar, resource=Names("unit", "Units", plant.units)
    )
    problems += _check_orders(plant, runs)
    known, gone = _numbered(plant, [entry for entry in runs.entries if not entry.faulty])
    problems += (
        e.fault("order", f"{_unknown(plant, e.row)} Delete this locked row.") for e in gone if e.row.locked
    )
    steps = _closed_up(plant, [(_step(plant, entry.row), entry) for entry in known])
    entries: dict[object, Entry[Run]] = {}
    for step, entry in steps:
        if (first := entries.setdefault(step, entry)) is not entry:
            problems.append(
                entry.fault("start", f"this is the same step as at {first.cell('start')}. Delete one.")
            )
    plan = Plan(tuple(dict(steps)))
    return Written(
        plan, entries, problems, spoils_locks(rows), _current(plant, plan, entries), _notes(plant, gone)
    )


def _check_orders(plant: Plant, runs: Table[Run]) -> Iterator[Problem]:
    """A Product may stand for its only order."""
    names, by_product = Names("order", "Orders", plant.orders), defaultdict(list)
    for order in plant.orders.values():
        by_product[same(order.product)].append(order.name)
    for entry in runs.sound("order", "product"):
        row = entry.row
        fitting = by_product[same(row.product or "")]
        if row.order is None and len(fitting) != 1:
            choice = f" {row.product} has {listing(fitting)}." if fitting else ""
            yield entry.fault("order", f"Order is blank.{choice} Fill it in, or delete the row.")
        else:
            entry.row = replace(row, order=(names.find(row.order) or row.order) if row.order else fitting[0])


def _numbered(plant: Plant, entries: list[Entry[Run]]) -> tuple[list[Entry[Run]], list[Entry[Run]]]:
    """The rows whose batch the plant has, each with its number, and the others."""
    taken = defaultdict(set)
    for row in (entry.row for entry in entries if entry.row.batch is not None):
        taken[row.order, plant.units[row.resource].stage].add(row.batch)
    known, gone = [], []
    for entry in sorted(entries, key=lambda entry: plant.calendar.exact_hours(entry.row.start)):
        row, stage = entry.row, plant.units[entry.row.resource].stage
        if row.batch is None:
            entry.row = replace(
                row, batch=_next_number(plant, row.order or "", stage, taken[row.order, stage])
            )
        batch = plant.batch_by_key.get((row.order or "", entry.row.batch or 0))
        if batch and same(row.product or batch.product) == same(batch.product):
            known.append(entry)
        else:
            gone.append(entry)
    return known, gone


def _next_number(plant: Plant, order: str, stage: str, taken: set[int | None]) -> int:
    """With none left it is the last, which the audit then finds twice."""
    number = 1
    while (order, number + 1) in plant.routes and (
        number in taken or stage not in plant.routes[order, number]
    ):
        number += 1
    taken.add(number)
    return number


def _unknown(plant: Plant, row: Run) -> str:
    order = plant.orders.get(row.order or "")
    if order is None:
        return f'there is no order "{row.order}" in Orders.'
    if (order.name, row.batch) in plant.batch_by_key:
        return f'{order.name} is an order of {order.product}, not of "{row.product}".'
    return f"{order.name} has no batch {row.batch}."


def _notes(plant: Plant, gone: list[Entry[Run]]) -> list[Problem]:
    """An order that was cancelled or cut must not stand in the way of a new plan."""
    firsts = {(e.row.order, e.row.batch): e for e in reversed(gone) if not e.row.locked}
    return [
        e.problem("order", f"{_unknown(plant, e.row)} Such rows are left out.", "warning")
        for e in firsts.values()
    ]


def _step(plant: Plant, row: Run) -> Step:
    """An End that is typed to the minute is taken as meant."""
    key, start = (row.order or "", row.batch or 1), plant.calendar.exact_hours(row.start)
    end = start if row.end is None else plant.calendar.exact_hours(row.end)
    time = plant.batch_by_key[key].times.get(row.resource)
    if time is not None and (row.end is None or abs(end - start - time) < MINUTE):
        end = start + time
    return Step(*key, row.resource, start, end)


def _closed_up(plant: Plant, steps: list[tuple[Step, Entry[Run]]]) -> list[tuple[Step, Entry[Run]]]:
    """A Start that is typed to the minute, and misses a rule by less than one, is taken as meant."""
    found, moved = Findings(plant, Plan(tuple(dict(steps)))), dict[Step, Step]()
    comes_from = {step: first for first, step in found.handovers()}
    for step, _ in steps:
        if is_typed(step.start):
            shift = _meant_start(found, step, comes_from.get(step), moved) - step.start
            if TIME_SLACK < abs(shift) < MINUTE:
                moved[step] = replace(step, start=step.start + shift, end=step.end + shift)
    return [(moved.get(step, step), entry) for step, entry in steps]


def _meant_start(found: Findings, step: Step, first: Step | None, moved: dict[Step, Step]) -> float:
    visit, start = found.visits[step], max(step.start, found.plant.orders[step.order].release)
    if first:
        stage = found.plant.stage_of[first.unit]
        arrival = moved.get(first, first).end + stage.transfer_time
        start = min(max(start, arrival), arrival + stage.max_wait)
    free = max(visit.free, moved[visit.before].end) if visit.before in moved and visit.before else visit.free
    return max(start, found.hours[step.unit].earliest_end(visit.preparation, free))


def _current(plant: Plant, plan: Plan, entries: dict[object, Entry[Run]]) -> Plan | None:
    """Where the Start was moved on, what lies before it is no earlier plan for this one."""
    steps = tuple(step for step in plan.steps if step.start > -TIME_SLACK or entries[step].row.locked)
    return Plan(steps) if steps else None
