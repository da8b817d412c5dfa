"""What must hold between the cells and sheets of a `grades` workbook."""

from collections.abc import Iterator

from xlplanner.plants.grades.checks import changes, properties, sizes, storage, times
from xlplanner.plants.grades.loading import load
from xlplanner.tables.problems import Problem, errors
from xlplanner.tables.table import Tables


def check(tables: Tables) -> Iterator[Problem]:
    """It also gives each value one spelling, so it comes before loading."""
    problems = [
        p for group in (times, sizes, properties, storage) for rule in group.CHECKS for p in rule(tables)
    ]
    yield from problems
    if not errors(problems) and all(
        table.whole and (table.entries or not declared.needed) and not any(e.faulty for e in table.entries)
        for declared, table in tables.by_row.items()
    ):
        plant = load(tables)
        for rule in changes.CHECKS:
            yield from rule(tables, plant)
