"""The limits on a plant's size."""

from collections.abc import Iterator

from xlplanner.plants.flow_line import sheets
from xlplanner.plants.limits import check_lengths
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Tables

_MOST_ROWS: dict[type[Row], int] = {sheets.Period: 400, sheets.Stage: 20, sheets.Product: 300}
_MOST_RUNS, _MOST_DELIVERIES = 40_000, 200_000


def the_plant_is_not_too_large(tables: Tables) -> Iterator[Problem]:
    if too_long := list(check_lengths(tables, _MOST_ROWS, "Join some, or plan fewer at a time.")):
        yield from too_long
        return
    periods, stages, products = (len(tables[declared].entries) for declared in _MOST_ROWS)
    pairs = len({(row.product, row.customer) for row in tables[sheets.Demand].rows})
    sizes = {
        "products times stages": (products * stages, _MOST_RUNS),
        "the products of all customers": (pairs, _MOST_DELIVERIES),
    }
    for what, (count, most) in sizes.items():
        if count * periods > most:
            cause = f"{what} times periods come to {count * periods:,}, and {most:,} is the most."
            yield (
                tables[sheets.Period].entries[-1].problem("period", f"{cause} Plan fewer periods at a time.")
            )
