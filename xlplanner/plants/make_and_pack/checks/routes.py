"""Each product that is wanted has a way through the plant, and its changeovers."""

import itertools
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.changeovers import check_figures, check_pairs
from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.data import DUST, Plant, Product
from xlplanner.plants.make_and_pack.loading import (
    as_typed,
    demand_of,
    in_the_way,
    rates_of,
    roles_of,
    rules_of,
)
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Table, Tables
from xlplanner.tables.words import amount, listing

_MASTER_DATA = (
    sheets.Settings,
    sheets.Product,
    sheets.Line,
    sheets.Vessel,
    sheets.Rate,
    sheets.Demand,
    sheets.Downtime,
)


def _changeovers_are_complete(tables: Tables) -> Iterator[Problem]:
    problems = [*check_figures(tables[sheets.Changeover]), *check_figures(tables[sheets.ChangeoverRule])]
    rules = rules_of(tables, problems)
    yield from problems
    yield from check_pairs(tables[sheets.Changeover], dict(_pairs(tables)), rules, roles_of(tables))


def _pairs(tables: Tables) -> Iterator[tuple[str, Iterator[tuple[str, str]]]]:
    held = (entry.row.holds for entry in tables[sheets.Vessel].sound("holds") if entry.row.holds)
    demanded = [name for name, quantity in demand_of(tables).items() if quantity]
    wanted, rates = (
        {"process": demanded, "packing": list(dict.fromkeys([*demanded, *held]))},
        rates_of(tables),
    )
    for row in (entry.row for entry in tables[sheets.Line].sound("line", "role", "set_up_for")):
        own = [product for product in wanted[row.role] if row.line in rates[product]]
        yield row.line, itertools.product(dict.fromkeys(filter(None, [*own, row.set_up_for])), own)


def _products_have_a_way(tables: Tables) -> Iterator[Problem]:
    """Only on sound sheets, since a fault in one would be told again here."""
    every: list[Table[Any]] = [tables[declared] for declared in _MASTER_DATA]
    if any(entry.faulty for table in every for entry in table.entries):
        return
    if not all(table.whole and table.entries for table in every[1:-1]):
        return
    plant = as_typed(tables)
    for product in plant.wanted:
        yield from _way_of(tables, plant, product)
    for name, lower in in_the_way(plant).items():
        entry = next(entry for entry in tables[sheets.Product].entries if entry.row.product == name)
        cause = f"the vessels that hold {name} leave too few for {lower} to be packed first."
        yield entry.problem(
            "packing_rank", f"{cause} So the rank of {name} does not count in this plan.", "warning"
        )


def _way_of(tables: Tables, plant: Plant, product: Product) -> Iterator[Problem]:
    name, held = product.name, sum(own.quantity for own in product.held)
    holders = [entry for entry in tables[sheets.Vessel].entries if entry.row.holds == name]
    rows: list[Entry[Any]] = [entry for entry in tables[sheets.Demand].entries if entry.row.product == name]
    entry, field = (rows[0], "product") if rows else (holders[0], "holds")
    packing = [line for line in product.rates if plant.lines[line].packs]
    if len(packing) == len(product.rates) and product.demand * (1 - DUST) > held:
        yield entry.problem(field, f"no process line has a rate for {name}. Add one to Rates.")
    fed = [line for line in packing if any(line in vessel.lines for vessel in plant.vessels.values())]
    reached = [line for line in fed if all(line in plant.vessels[own.vessel].lines for own in product.held)]
    if not packing:
        yield entry.problem(field, f"no packing line has a rate for {name}. Add one to Rates.")
    elif not fed:
        cause = f"no vessel feeds {listing(packing, last='or')}, where {name} is packed."
        yield entry.problem(field, f"{cause} Name the line under Packing line in Vessels.")
    elif not reached:
        cause = f"no line that packs {name} can empty {listing([own.vessel for own in product.held])}."
        yield holders[0].problem("holds", f"{cause} Correct Holds or Packing line, or add a rate.")
    else:
        yield from _going_on(tables, name, reached)
    if held > product.demand * (1 + DUST):
        more = amount(held - product.demand, plant.settings.unit)
        yield holders[-1].problem(
            "holds", f"the vessels hold {more} more of {name} than is wanted. All is packed.", "warning"
        )


def _going_on(tables: Tables, product: str, lines: list[str]) -> Iterator[Problem]:
    for entry in tables[sheets.Line].entries:
        if entry.row.campaign_goes_on and entry.row.set_up_for == product and entry.row.line not in lines:
            cause = f"{product} can be packed only on {listing(lines, last='or')}."
            yield entry.problem("campaign_goes_on", f"{cause} Clear this cell, or correct Rates or Vessels.")


CHECKS = (_changeovers_are_complete, _products_have_a_way)
