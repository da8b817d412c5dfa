"""Checks on sheets that are too long, and on durations that are too long or almost surely minutes."""

import statistics
from collections.abc import Iterable, Iterator, Mapping

from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Tables
from xlplanner.tables.words import amount

Columns = Iterable[tuple[type[Row], str]]  # each a sheet and a field


def check_lengths(tables: Tables, most_rows: Mapping[type[Row], int], cure: str) -> Iterator[Problem]:
    for declared, most in most_rows.items():
        if len(entries := tables[declared].entries) > most:
            cause = f"there are {len(entries):,} rows, and {most:,} is the most."
            yield entries[most].fault(next(iter(declared.key or declared.columns)), f"{cause} {cure}")


def check_durations(tables: Tables, columns: Columns, most: float) -> Iterator[Problem]:
    for declared, field in columns:
        for entry in tables[declared].sound(field):
            if (hours := getattr(entry.row, field) or 0.0) > most:
                cause = f"this is read as {amount(hours, 'h')}, and the most is {most:,.0f} h."
                yield entry.fault(
                    field, f"{cause} Correct it, or name its unit in the header, as in Time (min)."
                )


def check_minutes(tables: Tables, columns: Columns, least: float, beside: str = "") -> Iterator[Problem]:
    """Of round figures that are mostly `least` hours or more. `beside` says what makes that odd."""
    for declared, field in columns:
        entries = [entry for entry in tables[declared].sound(field) if getattr(entry.row, field)]
        hours, header = [getattr(entry.row, field) for entry in entries], declared.columns[field].header
        if hours and statistics.median(hours) >= least and all(own % 5 == 0 for own in hours):
            cause = f"{header} is read as {amount(hours[0], 'h')}{beside and ', while '}{beside}."
            cure = f'If minutes are meant, head the column "{header} (min)".'
            yield entries[0].problem(field, f"{cause} {cure}", "warning")
