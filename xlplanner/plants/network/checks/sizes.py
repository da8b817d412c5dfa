"""A plant that is too large, or whose grid of times is too fine."""

import math
from collections.abc import Iterator

from xlplanner.plants.limits import check_durations, check_lengths, check_minutes
from xlplanner.plants.network import sheets
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.network.loading import DURATIONS, durations, fitting_step, rounded, step_of
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Tables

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
_LIKE_MINUTES = 30


def _sheets_are_not_too_long(tables: Tables) -> Iterator[Problem]:
    cure = "Plan separate parts of the plant, or a shorter time, in separate workbooks."
    return check_lengths(tables, MOST_ROWS, cure)


def _durations_are_possible(tables: Tables) -> Iterator[Problem]:
    return check_durations(tables, (*DURATIONS, (sheets.Settings, "time_step")), MOST_HOURS)


def _minutes_are_not_read_as_hours(tables: Tables) -> Iterator[Problem]:
    return check_minutes(tables, DURATIONS[:2], _LIKE_MINUTES)


def _the_time_step_is_not_too_fine(tables: Tables) -> Iterator[Problem]:
    """A fine step does no harm unless the times use it."""
    step = step_of(tables)
    times = [rounded(hours, step) for _, _, hours in durations(tables)]
    if times and (steps := max(times) // math.gcd(*times)) > MOST_STEPS:
        cause = f"on this Time step the longest time has {steps:,} steps, and {MOST_STEPS} is the most."
        cure = f"Enter a longer one, such as {duration(fitting_step(max(times)) / HOUR)}, or leave it blank."
        yield tables[sheets.Settings].entries[0].fault("time_step", f"{cause} {cure}")


CHECKS = (
    _sheets_are_not_too_long,
    _durations_are_possible,
    _minutes_are_not_read_as_hours,
    _the_time_step_is_not_too_fine,
)
