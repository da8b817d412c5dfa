"""Where a batch waits on its way, and what its unit does meanwhile."""

import bisect
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlplanner.plants.batch.audit.findings import Findings, Visit
from xlplanner.plants.batch.data import Batch, Step
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.spans import Span, joined

BUSY, PREPARING, CLOSED, NOT_READY, IDLE = "busy", "preparing", "closed", "not ready", "idle"


@dataclass(frozen=True)
class Wait:
    step: Step  # whose unit is waited for
    hours: float
    causes: Mapping[str, float]  # they add up to the hours
    behind: Sequence[Visit]
    is_passed_back: bool  # it is spent before an earlier step, as the batch may not wait here


class _Tally:
    def __init__(self, spans: Iterable[Span]) -> None:
        self._spans = joined(spans)
        self._sums = [0.0, *itertools.accumulate(end - start for start, end in self._spans)]

    def within(self, since: float, until: float) -> float:
        return self._before(until) - self._before(since)

    def _before(self, moment: float) -> float:
        count = bisect.bisect_left(self._spans, (moment,))
        if not count:
            return 0.0
        start, end = self._spans[count - 1]
        return self._sums[count - 1] + min(end, moment) - start


class Waits:
    def __init__(self, found: Findings) -> None:
        self._found = found
        self._tallies = {unit: self._tallies_of(unit) for unit in found.lanes}

    def _tallies_of(self, unit: str) -> Mapping[str, _Tally]:
        """Each includes those before it, so that no hour counts twice."""
        found, lane = self._found, self._found.lanes[unit]
        ready = max(found.plant.units[unit].ready, found.plant.commitments.frozen_until)
        spans = {
            CLOSED: found.hours[unit].closed,
            BUSY: [(step.start, found.leaves(step)) for step in found.under_way if step.unit == unit]
            + [(visit.step.start, visit.leaves) for visit in lane],
            PREPARING: [
                (v.prepared_at, v.prepared_at + v.preparation) for v in lane if v.prepared_at is not None
            ],
            NOT_READY: [(0.0, max(ready, 0.0))],
        }
        return dict(zip(spans, map(_Tally, itertools.accumulate(spans.values())), strict=True))

    def of(self, batch: Batch) -> Iterator[Wait]:
        plant, path = self._found.plant, self._found.paths[batch.key]
        arrivals = [
            plant.orders[batch.order].release,
            *(s.end + plant.stage_of[s.unit].transfer_time for s in path),
        ]
        waits = [step.start - arrival for step, arrival in zip(path, arrivals, strict=False)]
        for at, step in enumerate(path):
            if waits[at] > TIME_SLACK and step in self._found.visits:
                tied = [step, *self._tied(path[at:], waits[at + 1 :])]
                yield min((self._wait(own, waits[at], own is not step) for own in tied), key=self._slack)

    def _tied(self, path: Sequence[Step], waits: Sequence[float]) -> Iterator[Step]:
        """The later steps that the first could not run sooner without."""
        for (before, step), wait in zip(itertools.pairwise(path), waits, strict=True):
            if (
                wait < self._found.plant.stage_of[before.unit].max_wait - TIME_SLACK
                or step not in self._found.visits
            ):
                return
            yield step

    def _slack(self, wait: Wait) -> tuple[bool, float]:
        """The unit to blame is one that is not idle just before the step."""
        start, taken = wait.step.start, self._tallies[wait.step.unit][NOT_READY]
        visit = self._found.visits[wait.step]
        could_be_sooner = taken.within(visit.begins - 1e-3, visit.begins) < 5e-4 and visit.begins > 1e-3
        return could_be_sooner or start <= 0, wait.causes[IDLE]

    def _wait(self, step: Step, hours: float, is_passed_back: bool) -> Wait:
        since, tallies, lane = step.start - hours, self._tallies[step.unit], self._found.lanes[step.unit]
        totals = [0.0, *(tally.within(since, step.start) for tally in tallies.values()), hours]
        causes = {
            cause: b - a for cause, (a, b) in zip((*tallies, IDLE), itertools.pairwise(totals), strict=True)
        }
        closings = max(
            sum(1 for _ in self._found.hours[step.unit].stretches(since, step.start + TIME_SLACK)) - 1, 0
        )
        too_short = min(causes[IDLE], closings * (step.end - step.start))  # what is left before a closing
        causes |= {CLOSED: causes[CLOSED] + too_short, IDLE: causes[IDLE] - too_short}
        first = bisect.bisect_right(lane, since + TIME_SLACK, key=lambda visit: visit.leaves)
        last = bisect.bisect_left(lane, step.start, key=lambda visit: visit.step.start)
        return Wait(step, hours, causes, lane[first:last], is_passed_back)
