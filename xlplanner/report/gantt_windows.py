"""The time that a Gantt chart shows, for a plan without periods. A window is at most one page wide."""

import math
import statistics
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta

from xlplanner.report.gantt_scale import Span

Hours = tuple[float, float]  # from and to, after the plan's start

_LENGTHS = (2, 4, 6, 12, 24, 48, 72, 120, 168, 336, 672, 1344)  # hours
_BARS_IN_A_WINDOW = 24  # of the usual length, so that their names fit
_MOST_WINDOWS = 60
_SLACK = 1e-5


def windows_of(
    start: datetime, work: Iterable[Hours], runs: Sequence[float], closings: int = 0
) -> Iterator[Hours]:
    """They keep to the clock and the calendar, and leave out the time in which nothing is done.

    `runs` are the lengths of the bars with names, and `closings` how often one lane is closed at most.
    """
    work = [(max(since, min(0.0, until)), until) for since, until in work if until > since]
    if not work:
        return
    midnight = (datetime.combine(start.date(), time()) - start).total_seconds() / 3600
    length = _length(max(end for _, end in work) - min(since for since, _ in work), runs, closings)
    used: dict[int, Hours] = {}
    for first, last in ((first - midnight, last - midnight) for first, last in work):
        for at in range(math.floor((first + _SLACK) / length), math.ceil((last - _SLACK) / length)):
            since, until = used.get(at, (first, last))
            used[at] = min(since, first), max(until, last)
    grain = 24 if length > 48 else 1 if length > 6 else 0.5
    for at, (first, last) in sorted(used.items()):
        since, until = math.floor(first / grain + _SLACK) * grain, math.ceil(last / grain - _SLACK) * grain
        yield midnight + max(since, at * length), midnight + min(max(until, since + grain), (at + 1) * length)


def titled(start: datetime, windows: Iterable[Hours]) -> list[Span]:
    """As the periods of a Gantt chart."""
    spans = ((start + timedelta(hours=a), start + timedelta(hours=b), b - a) for a, b in windows)
    return [Span(f"{a:%a}" if hours <= 24 else f"From {a:%a}", a, b) for a, b, hours in spans]


def _length(whole: float, runs: Sequence[float], closings: int) -> float:
    usual = statistics.median(runs or [whole])
    legible = max((hours for hours in _LENGTHS if hours <= usual * _BARS_IN_A_WINDOW), default=_LENGTHS[0])
    if closings > whole / 48 + 1 and usual < 12:
        legible = min(legible, 24)  # day by day, so that the nights drop out
    longer = (hours for hours in _LENGTHS if hours >= max(legible, whole / _MOST_WINDOWS))
    return next(longer, math.ceil(whole / _MOST_WINDOWS / 168) * 168)
