"""What must hold between the cells and sheets of a `make and pack` workbook."""

from collections.abc import Iterator

from xlplanner.plants.make_and_pack.checks import figures, names, routes, sizes
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables


def check(tables: Tables) -> Iterator[Problem]:
    """It also gives each Resource one spelling, so it comes before loading."""
    if too_large := list(sizes.the_sheets_are_not_too_long(tables)):
        yield from too_large
        return
    for rule in (*names.CHECKS, *sizes.CHECKS, *figures.CHECKS, *routes.CHECKS):
        yield from rule(tables)
