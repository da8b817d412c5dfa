"""A line's open time: the hours since the plan's start, without its downtime.

In open time a campaign, a changeover or a cleaning has one length, whatever pauses it.
"""

import bisect
import itertools
from collections.abc import Sequence

from xlplanner.plants.make_and_pack.data import Closed

NOISE = 2e-6  # hours; times that come back from a workbook are off by less


class Clock:
    """That of a line that never stops."""

    def open(self, moment: float) -> float:
        return moment

    def start(self, open_time: float) -> float:
        """The moment at which work starts then: after a stop, if there is one."""
        return open_time

    def end(self, open_time: float) -> float:
        """The moment at which work ends then: before a stop, if there is one."""
        return open_time

    def fit(self, open_time: float, hours: float) -> float:
        """The first open time from then on at which no stop forbids work of this length."""
        return open_time


class _StoppingClock(Clock):
    def __init__(self, closed: Sequence[Closed]) -> None:
        self._lost = list(itertools.accumulate((span.end - span.start for span in closed), initial=0.0))
        self._ends = [span.end for span in closed]
        self._stops = [span.start - lost for span, lost in zip(closed, self._lost, strict=False)]
        self._firm = [stop for stop, span in zip(self._stops, closed, strict=True) if not span.pauses]

    def open(self, moment: float) -> float:
        past = bisect.bisect_right(self._ends, moment)
        hours = moment - self._lost[past]
        return min(hours, self._stops[past]) if past < len(self._stops) else hours

    def start(self, open_time: float) -> float:
        return open_time + self._lost[bisect.bisect_right(self._stops, open_time + NOISE)]

    def end(self, open_time: float) -> float:
        return open_time + self._lost[bisect.bisect_left(self._stops, open_time - NOISE)]

    def fit(self, open_time: float, hours: float) -> float:
        at = bisect.bisect_right(self._firm, open_time + NOISE)
        while at < len(self._firm) and self._firm[at] < open_time + hours - NOISE:
            open_time, at = self._firm[at], at + 1
        return open_time


def clock_for(closed: Sequence[Closed]) -> Clock:
    return _StoppingClock(closed) if closed else Clock()
