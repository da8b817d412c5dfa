"""What must hold between the cells and sheets of a `flow line` workbook."""

from collections.abc import Iterator

from xlplanner.plants.flow_line.checks import changeovers, names, products, rates, sizes, times
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables


def check(tables: Tables) -> Iterator[Problem]:
    """It also gives each customer one spelling, so it comes before loading."""
    for group in (times, names, rates, products):
        for rule in group.CHECKS:
            yield from rule(tables)
    yield from changeovers.changeovers_are_in_hours(tables)
    too_large = list(sizes.the_plant_is_not_too_large(tables))
    yield from too_large or changeovers.changeovers_are_complete(tables)  # which would take long
