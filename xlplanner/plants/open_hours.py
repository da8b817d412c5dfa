"""When a resource is open, for the audits."""

import bisect
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Protocol

from xlplanner.plants.spans import Span, joined

TIME_SLACK = 1e-5  # hours; a plan's times pass through Excel's dates


class Closing(Protocol):
    @property
    def start(self) -> float: ...

    @property
    def end(self) -> float: ...


class OpenHours:
    def __init__(self, closed: Iterable[Closing]) -> None:
        self.closed = joined((span.start, span.end) for span in closed)
        edges = itertools.pairwise([(-math.inf, -math.inf), *self.closed, (math.inf, math.inf)])
        self._open = [(start, end) for (_, start), (end, _) in edges if start < end]
        self._ends = [end for _, end in self._open]

    def stretches(self, since: float, until: float = math.inf) -> Iterator[Span]:
        """The open ones, cut to these limits."""
        for at in range(bisect.bisect_right(self._ends, since), len(self._open)):
            start, end = self._open[at]
            if start >= until:
                return
            yield max(start, since), min(end, until)

    def between(self, since: float, until: float) -> float:
        return sum(max(end - start, 0.0) for start, end in self.stretches(since, until))

    def closed_within(self, since: float, until: float) -> Span | None:
        at = bisect.bisect_right(self.closed, since + TIME_SLACK, key=lambda span: span[1])
        return next((span for span in self.closed[at : at + 1] if span[0] < until - TIME_SLACK), None)

    def latest_start(self, hours: float, since: float, until: float) -> float | None:
        """For work in one piece between these limits."""
        fitting = (end for start, end in self.stretches(since, until) if end - start >= hours - TIME_SLACK)
        last = max(fitting, default=None)
        return None if last is None else last - hours

    def earliest_end(self, hours: float, since: float) -> float:
        """Infinite if work of this length fits nowhere."""
        fitting = (start for start, end in self.stretches(since) if end - start >= hours - TIME_SLACK)
        return next(fitting, math.inf) + hours if hours else since
