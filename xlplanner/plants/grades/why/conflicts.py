"""Where there is no plan: the cell to look at, the reason, and a change that would give one."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.audit import Audit
from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.audit.misses import Miss
from xlplanner.plants.grades.checks.times import on_setting
from xlplanner.plants.grades.data import Change, Plan, Plant, is_strict
from xlplanner.plants.grades.loading import change_of, due_step
from xlplanner.plants.grades.routes import Routes
from xlplanner.plants.grades.why.arithmetic import Arithmetic, Lack, overflow
from xlplanner.plants.grades.why.short import Reasons
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Tables
from xlplanner.tables.words import amount, listing

_OR_COST = "or give the grade a Backlog cost or a Shortfall cost"
_MORE_ROOM = "Add demand or a silo, raise the Bagging rate or the Warehouse size, or lower the Rate."


def impossibilities(tables: Tables, plant: Plant) -> Iterator[Problem]:
    """What arithmetic shows, without a solver."""
    yield from _a_past_without_a_plan(tables, plant)
    if excess := overflow(plant):
        cause = f"the silos must overflow by {plant.say(excess[0] + 1)}, even if all demand is loaded and all else"
        more = f"is bagged that can be. Room for {amount(excess[1], plant.settings.unit)} more is needed."
        yield tables[sheets.Silo].entries[-1].problem("size", f"{cause} {more} {_MORE_ROOM}")
    routes = Routes(plant)
    if not routes.legs:
        yield from _a_dead_end(tables, routes)
        return
    strict = [name for name, grade in plant.grades.items() if is_strict(grade)]
    safe = [name for name, grade in plant.grades.items() if grade.safety_stock_cost is None]
    lacks = Arithmetic(plant, strict, safe).lacks(routes)
    worst = {(own.finding, len(own.grades) > 1 or (*own.grades,)): own for own in sorted(lacks, key=_size)}
    for lack in worst.values():
        lower = (
            f"lower what is wanted by {amount(lack.quantity, plant.settings.unit)}, or give missing it a cost"
        )
        entry, field = _wanting(tables, plant, lack)
        yield entry.problem(field, f"{lack.cause}. {lack.cure}, {lower} in Grades.")


def _size(lack: Lack) -> tuple[float, int]:
    return round(lack.quantity, 6), -lack.step


def _wanting(tables: Tables, plant: Plant, lack: Lack) -> tuple[Entry[Any], str]:
    """The strict safety stock, or else the latest strict demand, that is part of a lack."""
    for entry in tables[sheets.Grade].entries if lack.step == plant.steps - 1 else ():
        fields = ("safety_stock_in_bags", *["safety_stock_in_silos"] * ("bagged" not in lack.finding))
        if (
            entry.row.grade in lack.grades
            and entry.row.safety_stock_cost is None
            and "loaded" not in lack.finding
        ):
            for field in (field for field in fields if getattr(entry.row, field)):
                return entry, field
    fitting = (
        e
        for e in tables[sheets.Demand].entries
        if e.row.grade in lack.grades and e.row.mode in lack.modes and due_step(plant, e.row) <= lack.step
    )
    return max(fitting, key=lambda entry: (due_step(plant, entry.row), entry.row.quantity)), "quantity"


def _a_past_without_a_plan(tables: Tables, plant: Plant) -> Iterator[Problem]:
    if plant.commitments.frozen_steps and plant.commitments.earlier is None:
        cause = "the plant never stops, and no Schedule says what it did before the freeze."
        yield on_setting(
            tables, "freeze_until", f"{cause} Plan without Freeze until, or move the Start there."
        )


def _a_dead_end(tables: Tables, routes: Routes) -> Iterator[Problem]:
    plant = routes.plant
    for change in (change for change in plant.under_way if plant.arrival(change) == routes.furthest):
        cause = f"this changeover reaches the silos at {plant.say(routes.furthest)}, and the other reactors cannot"
        cure = "Add to Under way the changeover that was begun for it, or correct Set up for in Reactors."
        yield _under_way(tables, plant, change).problem(
            "target", f"{cause} be set so that it gives a grade. {cure}"
        )


def _under_way(tables: Tables, plant: Plant, change: Change) -> Entry[sheets.UnderWay]:
    return next(entry for entry in tables[sheets.UnderWay].entries if change_of(plant, entry.row) == change)


def explain(tables: Tables, audit: Audit, is_nearest: bool) -> Iterator[Problem]:
    """The breaches that no row of Schedule is to blame for."""
    found, plant = audit.found, audit.found.plant
    if frozen := list(_a_past_without_a_plan(tables, plant)):
        yield from frozen
        return
    yield from _on_what_is_wanted(
        tables, found, [own for own in audit.misses if own.of != "room"], is_nearest
    )
    yield from _without_room(tables, found, [own for own in audit.misses if own.of == "room"], is_nearest)
    for breach in audit.breaches:
        if isinstance(change := breach.about, Change) and change in plant.under_way:
            message = f"{breach.message} Add to Schedule the changeover that it needs."
            yield _under_way(tables, plant, change).problem("target", message)


def _on_what_is_wanted(
    tables: Tables, found: Findings, misses: list[Miss], is_nearest: bool
) -> Iterator[Problem]:
    plant, reasons = found.plant, Reasons(found)
    by_size = sorted(tables[sheets.Demand].entries, key=lambda entry: entry.row.quantity)
    demand = {(entry.row.grade, entry.row.mode, due_step(plant, entry.row)): entry for entry in by_size}
    grades = {entry.row.grade: entry for entry in tables[sheets.Grade].entries}
    locks = " Locked or frozen rows may be in the way." * (plant.commitments.kept != Plan())
    for miss in misses:
        grade, lower = miss.grade or "", "Lower it by that much" if is_nearest else "Mend Schedule, lower it"
        entry: Entry[Any] = demand[grade, miss.mode, miss.step] if miss.mode else grades[grade]
        if miss.mode:
            reason, field, cure = reasons.for_demand(grade, miss.mode, miss.step), "quantity", _OR_COST
        else:
            reason = reasons.for_safety_stock(grade, miss.of == "bags")
            field, cure = f"safety_stock_in_{miss.of}", "or enter a Safety stock cost"
        where = "In the nearest plan," if is_nearest else "In this plan,"
        where = f"It {reason.finding}:" if reason.finding.startswith("cannot") else where
        yield entry.problem(field, f"{miss.message} {where} {reason.cause}.{locks} {lower}, {cure}.")


def _without_room(tables: Tables, found: Findings, misses: list[Miss], is_nearest: bool) -> Iterator[Problem]:
    if not is_nearest:
        yield from (Problem("Schedule", "A1", "error", miss.message) for miss in misses if not miss.beside)
    elif misses:
        first, lost = misses[0], found.quantity(sum(miss.quantity for miss in misses))
        held = {
            g
            for levels in found.silos.values()
            for g, own in levels[first.step].items()
            if found.counted(own)
        }
        others = sorted(held - {first.grade or ""})
        state = (
            f"the silos are full, or hold {listing(others, last='or')}" if others else "the silos are full"
        )
        cause = f"{lost} finds no silo even in the nearest plan, first {first.grade} at {found.plant.say(first.step)}"
        yield tables[sheets.Silo].entries[-1].problem("size", f"{cause}: {state}. {_MORE_ROOM}")
