"""A plant that is too large, and figures that are almost surely in the wrong unit."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.limits import check_durations, check_lengths, check_minutes
from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.loading import demand_of, lines_of, rates_of
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import amount

MOST_PRODUCTS, MOST_BATCHES, MOST_HOURS = 100, 1_000, 10_000
MOST_ROWS: dict[Any, int] = {sheets.Line: 20, sheets.Vessel: 100, sheets.Downtime: 500}
_CHANGES = ((sheets.Changeover, "time"), (sheets.ChangeoverRule, "time"), (sheets.Line, "cleaning_time"))
_SURELY_MINUTES = 15  # hours


def the_sheets_are_not_too_long(tables: Tables) -> Iterator[Problem]:
    yield from check_lengths(tables, MOST_ROWS, "Plan a part of the plant, or a shorter time.")
    if (products := sum(map(bool, demand_of(tables).values()))) > MOST_PRODUCTS:
        cause = f"{products:,} products are wanted, and {MOST_PRODUCTS} is the most."
        yield tables[sheets.Demand].entries[-1].problem("product", f"{cause} Plan a shorter time.")


def _the_batches_are_not_too_many(tables: Tables) -> Iterator[Problem]:
    demand, rates = demand_of(tables), rates_of(tables)
    vessels = [
        (e.row.size, lines_of(tables, e.row)) for e in tables[sheets.Vessel].sound("size", "packing_line")
    ]
    counts = {
        name: -(-quantity // min(sizes))
        for name, quantity in demand.items()
        if (sizes := [size for size, lines in vessels if not rates[name].keys().isdisjoint(lines)])
    }
    if sum(counts.values()) > MOST_BATCHES:
        entry = max(
            tables[sheets.Demand].sound("product", "quantity"), key=lambda e: counts.get(e.row.product, 0)
        )
        cause = f"in the smallest vessels, the demand makes {sum(counts.values()):,.0f} batches"
        cure = "Check that Quantity and Size have the same unit, or plan a shorter time."
        yield entry.fault("quantity", f"{cause}, and {MOST_BATCHES:,} is the most. {cure}")


def _durations_are_possible(tables: Tables) -> Iterator[Problem]:
    yield from check_durations(tables, (*_CHANGES, (sheets.Product, "min_ageing_time")), MOST_HOURS / 10)
    demand = demand_of(tables)
    for rate in tables[sheets.Rate].sound("product", "rate"):
        if (hours := demand[rate.row.product] / rate.row.rate) > MOST_HOURS:
            cause = f"at this rate the demand takes {amount(hours, 'h')}, and the most is {MOST_HOURS:,} h."
            yield rate.fault("rate", f"{cause} Check that Rate and Quantity have the same unit.")


def _changeovers_are_in_hours(tables: Tables) -> Iterator[Problem]:
    return check_minutes(tables, _CHANGES, _SURELY_MINUTES)


CHECKS = (_the_batches_are_not_too_many, _durations_are_possible, _changeovers_are_in_hours)
