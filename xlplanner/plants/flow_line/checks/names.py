"""Checks on names that no sheet defines by itself."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.flow_line import sheets
from xlplanner.tables.names import Names, is_known, resolve
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Table, Tables


def set_ups_are_products(tables: Tables) -> Iterator[Problem]:
    products = tables[sheets.Product]
    if is_known(products, "product"):
        names = Names("product", products.name, (entry.row.product for entry in products.sound("product")))
        yield from resolve(tables[sheets.Stage], "set_up_for", names)


def customers_are_known(tables: Tables) -> Iterator[Problem]:
    """A misspelt one would silently get the terms in Products. Without the sheet, Demand may name any."""
    customers, demand = tables[sheets.Customer], tables[sheets.Demand]
    naming: Table[Any] = customers if customers.entries else demand
    if is_known(naming, "customer"):
        names = Names("customer", naming.name, filter(None, (row.customer for row in naming.rows)))
        yield from resolve(customers, "customer", names)
        yield from resolve(demand, "customer", names)


CHECKS = (
    set_ups_are_products,
    customers_are_known,
)
