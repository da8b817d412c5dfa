"""From the Schedule sheet to a plan."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants import plan_sheets
from xlplanner.plants.grades.data import BAGGING, Change, Kind, Move, Plan, Plant
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.plan_sheets import Written, check_activities, check_ends, spoils_locks
from xlplanner.tables.kinds import Text
from xlplanner.tables.names import Names, resolve
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import column
from xlplanner.tables.table import Entry, Table, Tables
from xlplanner.tables.words import listing

_MINUTE = 1 / 60
_ACTIVITIES = ("run", "changeover", "bagging", "loading", "under way")


class Line(plan_sheets.Step, sheet="Schedule"):
    """The plan: changeovers, runs into silos, bagging and loading. The rows that are under way are not read."""

    silo: Text | None = column("The silo that is filled, bagged from or loaded from.", default=None)


PLAN_SHEETS = (Line,)


def read_plan(plant: Plant, tables: Tables) -> Written[Plan]:
    rows = tables[Line]
    problems = [*check_activities(rows, _ACTIVITIES)]
    read = [entry for entry in rows.sound("activity") if not entry.row.is_a("under way")]
    changing = Table(rows.name, [entry for entry in read if entry.row.is_a("changeover")])
    moving = Table(rows.name, [entry for entry in read if not entry.row.is_a("changeover")])
    problems += (*_check_changes(plant, changing), *_check_moves(plant, moving))
    changes = [(_change(plant, entry.row), entry) for entry in changing.entries if not entry.faulty]
    whole = _closed_up(
        plant, [(_move(plant, entry.row), entry) for entry in moving.entries if not entry.faulty]
    )
    moves = [(own, entry) for move, entry in whole if (own := move.within(0.0, plant.horizon))]
    notes = list(_notes(plant, changes, whole))
    changes = [(change, entry) for change, entry in changes if change.step >= 0]
    plan = Plan(tuple(change for change, _ in changes), tuple(move for move, _ in moves))
    entries: dict[object, Entry[Line]] = {**dict(changes), **dict(moves)}
    return Written(plan, entries, problems, spoils_locks(rows), plan if entries else None, notes)


def _check_changes(plant: Plant, table: Table[Line]) -> Iterator[Problem]:
    yield from resolve(table, "resource", Names("reactor", "Reactors", plant.reactors))
    for entry in table.sound("resource", "product"):
        name = entry.row.resource
        known = list(dict.fromkeys(values[plant.reactors[name].position] for values in plant.grade_of))
        if value := Names("value", "Properties", known).find(entry.row.product or ""):
            entry.row = replace(entry.row, product=value)
        else:
            yield entry.fault(
                "product", f"enter the value that {name} changes to: {listing(known, last='or')}."
            )
    latest = plant.steps + max(reactor.delay for reactor in plant.reactors.values())
    for entry in table.sound("start"):
        steps = plant.calendar.exact_hours(entry.row.start) / plant.step
        if abs(steps - round(steps)) * plant.step >= _MINUTE:
            either = f"{plant.say(math.floor(steps))} or {plant.say(math.ceil(steps))}"
            yield entry.fault("start", f"a changeover starts with a time step. Enter {either}.")
        elif round(steps) >= latest:
            yield entry.fault(
                "start", f"the plan ends at {plant.say(plant.steps)}. Correct this, or delete the row."
            )


def _check_moves(plant: Plant, table: Table[Line]) -> Iterator[Problem]:
    resources = Names("resource", "Reactors or Loading", [*plant.reactors, BAGGING, *plant.modes])
    yield from resolve(table, "resource", resources)
    yield from resolve(table, "product", Names("grade", "Grades", plant.grades))
    yield from resolve(table, "silo", Names("silo", "Silos", plant.silos))
    yield from check_ends(table, plant.calendar)
    for entry in (entry for entry in table.entries if not entry.faulty):
        row = entry.row
        kind = _kind(plant, row.resource)
        is_bagged = kind == "loading" and plant.is_bagged(row.resource)
        if row.product is None:
            yield entry.fault("product", "Product is blank. Enter the grade.")
        if not row.is_a("run") and not row.is_a(kind):
            yield entry.fault("activity", f"this does not go with {row.resource}. Enter {kind}.")
        if row.silo is None and not is_bagged:
            yield entry.fault("silo", "Silo is blank. Enter the silo that is filled or drawn from.")
        if row.silo and is_bagged:
            yield entry.fault("silo", f"{row.resource} is loaded from the warehouse. Leave Silo blank.")
        if not row.quantity and not (_hours(plant, row) and _speed(plant, row.resource)):
            yield entry.fault("quantity", "nothing says how much. Enter a Quantity, or delete the row.")


def _kind(plant: Plant, resource: str) -> Kind:
    return "run" if resource in plant.reactors else "bagging" if resource == BAGGING else "loading"


def _speed(plant: Plant, resource: str) -> float:
    """0 if none is given."""
    if resource in plant.modes:
        return plant.modes[resource].rate or 0.0
    return plant.bagging_rate if resource == BAGGING else plant.rate


def _hours(plant: Plant, row: Line) -> float:
    """0 if End does not tell."""
    hours = (
        0.0
        if row.end is None
        else plant.calendar.exact_hours(row.end) - plant.calendar.exact_hours(row.start)
    )
    return hours if hours > TIME_SLACK else 0.0


def _change(plant: Plant, row: Line) -> Change:
    step = round(plant.calendar.exact_hours(row.start) / plant.step)
    return Change(row.resource, row.product or "", step, row.locked)


def _move(plant: Plant, row: Line) -> Move:
    """The plant's rate is constant, so a run's Quantity counts only where it has no End."""

    def snapped(hours: float) -> float:
        edge = round(hours / plant.step) * plant.step
        return edge if abs(hours - edge) < TIME_SLACK else hours

    kind, speed = _kind(plant, row.resource), _speed(plant, row.resource)
    start, quantity = snapped(plant.calendar.exact_hours(row.start)), row.quantity or 0.0
    rest_of_step = (math.floor(start / plant.step + 1e-9) + 1) * plant.step - start
    hours = _hours(plant, row) or (quantity / speed if speed else rest_of_step)
    end = max(snapped(start + hours), start + TIME_SLACK)
    if not quantity or (kind == "run" and abs(quantity / speed - (end - start)) > TIME_SLACK / 10):
        quantity = (end - start) * speed
    resource = plant.last_reactor if kind == "run" else row.resource
    return Move(kind, resource, row.product or "", row.silo, start, end, quantity, row.locked)


def _closed_up(plant: Plant, moves: list[tuple[Move, Entry[Line]]]) -> list[tuple[Move, Entry[Line]]]:
    """A run whose Start is typed to the minute, and misses the last one's End by less, is taken as meant."""
    closed, ends = [], dict[Kind, float](run=-math.inf, bagging=-math.inf)
    for move, entry in sorted(moves, key=lambda pair: pair[0].start):
        end = ends.get(move.kind, -math.inf)
        if move.kind == "run" and TIME_SLACK < abs(move.start - end) < _MINUTE < move.end - end:
            move = replace(move, start=end, quantity=plant.rate * (move.end - end))
        elif move.kind in ends:
            move = _exact(plant, move, end)
        ends |= {move.kind: move.end} if move.kind in ends else {}
        closed.append((move, entry))
    return closed


def _exact(plant: Plant, move: Move, last_end: float) -> Move:
    """Excel keeps a time to the millisecond, so a row at full speed gets its times back from its Quantity.

    Otherwise a locked row could overfill a silo by a speck, which the solver does not forgive.
    """
    speed = _speed(plant, move.resource)
    hours = move.quantity / speed if speed else math.inf
    if abs(move.end - move.start - hours) > TIME_SLACK / 10:
        return move
    is_fixed = [at == round(at / plant.step) * plant.step for at in (move.start, move.end)]
    start = (
        last_end
        if abs(move.start - last_end) < TIME_SLACK / 10
        else move.end - hours
        if is_fixed[1]
        else move.start
    )
    start = move.start if is_fixed[0] else start
    return replace(move, start=start, end=move.end if is_fixed[1] else start + hours)


def _notes(
    plant: Plant, changes: list[tuple[Change, Entry[Line]]], moves: list[tuple[Move, Entry[Line]]]
) -> Iterator[Problem]:
    """Where the Start or the Horizon was moved, the old plan must not stand in the way of a new one."""
    for change, entry in changes:
        if change.step < 0 <= plant.arrival(change) and change not in plant.under_way:
            cause = "this changeover lies before the plan's Start, so it is left out."
            yield entry.problem("start", f"{cause} If it took place, enter it in Under way.", "warning")
    if outside := [entry for move, entry in moves if move.within(0.0, plant.horizon) is not move]:
        cause = f"what lies before {plant.say(0)} or after {plant.say(plant.steps)} is outside the plan"
        yield outside[0].problem("start", f"{cause}, and is left out.", "warning")
