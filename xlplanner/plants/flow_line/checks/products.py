"""Checks on stock limits and prices."""

from collections.abc import Iterator

from xlplanner.plants.flow_line import sheets
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables


def stock_limits_agree(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Product].sound("min_stock", "max_stock"):
        if entry.row.max_stock is not None and entry.row.min_stock > entry.row.max_stock:
            yield entry.problem(
                "min_stock", "Min stock is above Max stock. Lower the one, or raise the other."
            )


def something_has_a_price(tables: Tables) -> Iterator[Problem]:
    products = tables[sheets.Product]
    prices = (*(row.price for row in products.rows), *(row.price for row in tables[sheets.Customer].rows))
    if products.entries and not any(prices) and not any(entry.faulty for entry in products.entries):
        cause = "nothing has a Price, so the plan only keeps its costs low, and its profit is below zero."
        yield products.entries[0].problem("price", f"{cause} Enter prices here or in Customers.", "warning")


CHECKS = (
    stock_limits_agree,
    something_has_a_price,
)
