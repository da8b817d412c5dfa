"""The Gantt chart's time axis: how long a column is, which periods share a band, and where bars fall."""

import math
import statistics
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

MOST_COLUMNS = 124  # any four months, by the day
_STEPS = (1, 2, 5, 10, 15, 20, 30, 60, 90, 120, 180, 240, 360, 480, 720, 1440)  # minutes in a column


class Span(NamedTuple):
    label: str
    start: datetime
    end: datetime


def columns_of(period: Span, step: timedelta) -> int:
    return math.ceil((period.end - period.start) / step)


def step_for(periods: Sequence[Span], bars: Sequence[Span]) -> timedelta:
    """Fine enough to label a usual bar, unless a period would then not fit a band."""
    longest = max((period.end - period.start for period in periods), default=timedelta(hours=1))
    usual = statistics.median_low([bar.end - bar.start for bar in bars] or [longest])
    whole = sum((period.end - period.start for period in periods), timedelta())
    steps = [timedelta(minutes=minutes) for minutes in _STEPS]
    steps.append(timedelta(days=math.ceil(longest / timedelta(days=MOST_COLUMNS))))
    finest = next(step for step in steps if longest / step <= MOST_COLUMNS)
    return max([finest, *(step for step in steps if step <= min(usual / 8, whole / 80))])


def bands_of(periods: Sequence[Span], step: timedelta) -> Iterator[list[Span]]:
    band: list[Span] = []
    for period in periods:
        if band and sum(columns_of(other, step) for other in (*band, period)) > MOST_COLUMNS:
            yield band
            band = []
        band.append(period)
    if band:
        yield band


def spread_over(wanted: Sequence[tuple[float, float]], columns: int) -> list[tuple[int, int]]:
    """Whole columns for each span, at least one while there is room, so that no changeover vanishes."""
    spread, taken = [], 0
    for number, (start, end) in enumerate(wanted):
        spare = max(columns - (len(wanted) - number - 1), min(taken + 1, columns))
        first = max(min(round(start), spare - 1), taken)
        taken = min(max(round(end), first + 1), spare)
        spread.append((first, taken))
    return spread
