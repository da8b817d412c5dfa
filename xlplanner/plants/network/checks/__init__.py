"""What must hold between the cells and sheets of a `network` workbook."""

from collections.abc import Iterator

from xlplanner.plants.network.checks import recipes, sizes, times, whole
from xlplanner.plants.network.loading import load
from xlplanner.tables.problems import Problem, errors
from xlplanner.tables.table import Tables


def check(tables: Tables) -> Iterator[Problem]:
    """It also gives each task and unit one spelling, so it comes before loading."""
    problems = [found for group in (recipes, sizes, times) for rule in group.CHECKS for found in rule(tables)]
    yield from problems
    is_read = all(
        table.whole
        and (table.entries or not declared.needed)
        and not any(own.faulty for own in table.entries)
        for declared, table in tables.by_row.items()
    )
    if is_read and not errors(problems):
        plant = load(tables)
        yield from (found for rule in whole.CHECKS for found in rule(tables, plant))
