"""A plant that is too large, or whose grid of times is too fine."""

import math
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.network import sheets
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.network.loading import durations, fitting_step, rounded, step_of
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Table, Tables
from xlplanner.tables.words import amount

MOST_ROWS: dict[type[Row], int] = {
    sheets.Material: 500,
    sheets.Task: 500,
    sheets.Flow: 2_000,
    sheets.Delivery: 1_000,
    sheets.Demand: 1_000,
    sheets.Downtime: 2_000,
    sheets.UnderWay: 1_000,
}
MOST_HOURS, MOST_STEPS = 1_000, 500  # in one duration


def _sheets_are_not_too_long(tables: Tables) -> Iterator[Problem]:
    for declared, most in MOST_ROWS.items():
        table: Table[Any] = tables[declared]
        if len(table.entries) > most:
            cause = f"there are {len(table.entries):,} rows, and {most:,} is the most."
            cure = "Plan separate parts of the plant, or a shorter time, in separate workbooks."
            yield table.entries[most].fault(next(iter(declared.columns)), f"{cause} {cure}")


def _durations_are_possible(tables: Tables) -> Iterator[Problem]:
    settings = tables[sheets.Settings].entries[0]
    for entry, field, hours in (*durations(tables), (settings, "time_step", settings.row.time_step or 0.0)):
        if hours > MOST_HOURS:
            cause = f"this is read as {amount(hours, 'h')}, and the most is {MOST_HOURS:,} h."
            yield entry.fault(field, f"{cause} Correct it, or name its unit, as in Time (min).")


def _the_time_step_is_not_too_fine(tables: Tables) -> Iterator[Problem]:
    """A fine step does no harm unless the times use it."""
    step = step_of(tables)
    times = [rounded(hours, step) for _, _, hours in durations(tables)]
    if times and (steps := max(times) // math.gcd(*times)) > MOST_STEPS:
        cause = f"on this Time step the longest time has {steps:,} steps, and {MOST_STEPS} is the most."
        cure = f"Enter a longer one, such as {duration(fitting_step(max(times)) / HOUR)}, or leave it blank."
        yield tables[sheets.Settings].entries[0].fault("time_step", f"{cause} {cure}")


CHECKS = (_sheets_are_not_too_long, _durations_are_possible, _the_time_step_is_not_too_fine)
