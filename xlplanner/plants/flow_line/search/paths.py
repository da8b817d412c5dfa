"""The chain of runs and changeovers that decides whether a period's lots fit, as a limit on their quantities.

For drafts, a period's first changeover lies within it. That is on the safe side, and keeps the periods apart.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.flow_line.data import Period
from xlplanner.plants.flow_line.search.line import Change, Line

Link = tuple[str, int, int]  # a product, a stage, and 1 or -1 for its hours there
Moment = tuple[float, float, tuple[Link, ...]]  # a time, the part of it that no quantity moves, and the rest
LEAD = ""  # in place of a product: the period's first changeover


_LONG_AGO: Moment = -math.inf, -math.inf, ()


class Path(NamedTuple):
    overrun: float  # hours, with the quantities for which it was found
    hours: float  # that its links may take
    links: tuple[Link, ...]


class Paths:
    def __init__(self, line: Line, period: Period) -> None:
        self._line, self._period, self._locks = line, period, line.locks[period.number]
        self._stretches = [stage.open_between(period.start, period.end) for stage in line.stages]
        self._is_plain = all(own == [(period.start, period.end)] for own in self._stretches)

    def straight(self, sequence: Sequence[str], changes: Sequence[Change]) -> list[Path]:
        """Each stage's own work. Locked runs may lie in frozen time, which this would not count."""
        return [
            Path(
                0.0,
                sum(end - start for start, end in stretches) - sum(own.hours[at] for own in changes[1:]),
                ((LEAD, at, 1), *((product, at, 1) for product in sequence)),
            )
            for at, stretches in enumerate(self._stretches)
            if sequence and not self._locks
        ]

    @property
    def can_reroute(self) -> bool:
        return self._is_plain and not self._locks

    def rerouted(
        self, path: Path, sequence: Sequence[str], changes: Sequence[Change], moved: Collection[str]
    ) -> Path:
        """The like path through another sequence. It passes a lot that has moved at the stage that it is on."""
        own: dict[str, list[Link]] = {}
        for link in path.links:
            own.setdefault(link[0], []).append(link)
        links, hours = own[LEAD], self._period.end - self._period.start
        for number, (product, change) in enumerate(zip(sequence, changes, strict=True)):
            at = links[-1][1]
            through = (product not in moved and own.get(product)) or [(product, at, 1)]
            hours -= max(change.hours[at : through[0][1] + 1]) if number else 0.0
            links += through
        return Path(0.0, hours, tuple(links))

    def longest(
        self, sequence: Sequence[str], changes: Sequence[Change], quantities: Mapping[str, float]
    ) -> Path:
        """The one that overruns the period's end or a locked run the most."""
        opens, worst = self._period.start, Path(-math.inf, 0.0, ())
        free: list[Moment] = [
            (opens + own, opens, ((LEAD, at, 1),)) for at, own in enumerate(changes[0].hours)
        ]
        for number, (product, change) in enumerate(zip(sequence, changes, strict=True)):
            start = end = _LONG_AGO
            locks, quantity = self._locks.get(product), quantities[product]
            for at, per_unit in enumerate(self._line.routes[product].hours):
                ready, hours = self._changed(free[at], at, change.hours[at], not number), quantity * per_unit
                if locks and (run := locks.get(at)):
                    ready = free[at] if run in self._line.plant.commitments.past else ready
                    limits = [(start, run.start), (end, run.end), *[(ready, run.start)] * bool(number)]
                    worst = max(worst, *(_path(*limit) for limit in limits))
                    start, end = (run.start, run.start, ()), (run.end, run.end, ())
                else:
                    start = ready if ready[0] >= start[0] else start
                    if end[0] - hours > start[0]:
                        start = end[0] - hours, end[1], (*end[2], (product, at, -1))
                    start = start if self._is_plain else self._fitted(start, at, hours)
                    end = start[0] + hours, start[1], (*start[2], (product, at, 1))
                free[at] = end
        return (
            max(worst, _path(free[-1], self._period.end)) if self._is_plain else max(worst, *self._ends(free))
        )

    def _ends(self, free: Sequence[Moment]) -> list[Path]:
        """A moment without links is a locked run's end."""
        closes = (own[-1][1] if own else self._period.start for own in self._stretches)
        return [
            _path(end, own if end[2] else self._period.end) for end, own in zip(free, closes, strict=True)
        ]

    def _changed(self, free: Moment, at: int, hours: float, is_first: bool) -> Moment:
        if is_first:  # it is in `free` already
            if self._is_plain or not hours:
                return free
            free = self._period.start, self._period.start, ()
        time, fixed, links = free if self._is_plain or not hours else self._fitted(free, at, hours)
        return (
            (time + hours, fixed, (*links, (LEAD, at, 1)))
            if is_first
            else (time + hours, fixed + hours, links)
        )

    def _fitted(self, start: Moment, at: int, hours: float) -> Moment:
        """Work that meets downtime waits for its end. In the last stretch it overruns instead."""
        stretches = self._stretches[at]
        for span in stretches:
            if max(span[0], start[0]) + hours <= span[1] + 1e-6 or span is stretches[-1]:
                return start if start[0] >= span[0] else (span[0], span[0], ())
        return start


def _path(moment: Moment, limit: float) -> Path:
    return Path(moment[0] - limit, limit - moment[1], moment[2])
