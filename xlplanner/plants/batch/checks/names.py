"""Stages and products are named in many rows, and a Resource may be a unit or a stage."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.loading import stages_by_unit
from xlplanner.tables import words
from xlplanner.tables.names import Names, is_known, resolve
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Table, Tables

_WITH_RESOURCE = (sheets.Changeover, sheets.ChangeoverRule, sheets.WorkingHours, sheets.Downtime)


def _stages_and_resources_are_known(tables: Tables) -> Iterator[Problem]:
    units = tables[sheets.Unit]
    if not is_known(units, "unit", "stage"):
        return
    stages = Names("stage", units.name, (entry.row.stage for entry in units.sound("stage")))
    yield from resolve(units, "stage", stages)
    yield from resolve(tables[sheets.Stage], "stage", stages)
    every = [*(row.unit for row in units.rows if row.unit), *stages.spellings.values()]
    for declared in _WITH_RESOURCE:
        yield from resolve(tables[declared], "resource", Names("unit or stage", units.name, every))


def _no_name_means_two_things(tables: Tables) -> Iterator[Problem]:
    """A stage may be called as its only unit is."""
    members: dict[str, list[str]] = {}
    for unit, stage in stages_by_unit(tables).items():
        members.setdefault(words.same(stage), []).append(unit)
    tables_with: list[Table[Any]] = [tables[declared] for declared in _WITH_RESOURCE]
    used = {row.resource for table in tables_with for row in table.rows}
    for entry in tables[sheets.Unit].sound("unit", "stage"):
        name = entry.row.unit
        if name in used and members.get(words.same(name), [name]) != [name]:
            cause = f'"{name}" is both a unit and a stage, so a Resource of that name could mean either.'
            yield entry.problem("unit", f"{cause} Rename one of the two.")


def _products_are_known(tables: Tables) -> Iterator[Problem]:
    processing, products = tables[sheets.Processing], tables[sheets.Product]
    if not is_known(processing, "product"):
        return
    made = Names("product", processing.name, (entry.row.product for entry in processing.sound("product")))
    yield from resolve(processing, "product", made)
    yield from _orders_can_be_processed(tables, made)
    listed = (entry.row.product for entry in products.sound("product"))
    every = Names(
        "product", processing.name, [*made.spellings.values(), *listed, *_without_times(processing)]
    )
    yield from resolve(products, "product", every)
    yield from resolve(tables[sheets.Unit], "set_up_for", every)
    for field in ("source", "target"):
        yield from resolve(tables[sheets.Changeover], field, every)


def _without_times(processing: Table[sheets.Processing]) -> Iterator[str]:
    """In a matrix, a product's row may be empty."""
    if (layout := processing.layout) and layout.matrix:
        yield from layout.context.known.get("product", {}).values()


def _orders_can_be_processed(tables: Tables, made: Names) -> Iterator[Problem]:
    orders, hints = tables[sheets.Order], 50  # a hint compares with all names
    for entry in orders.sound("product"):
        if made.find(name := entry.row.product) is None:
            hint, hints = words.suggestion(name, made.spellings.values()) if hints > 0 else "", hints - 1
            cause = f'no unit can process "{name}", as {made.sheet} has no time for it.{hint}'
            yield entry.fault("product", f"{cause} Correct the name, or enter its times there.")
    yield from resolve(orders, "product", made)


CHECKS = (_stages_and_resources_are_known, _no_name_means_two_things, _products_are_known)
