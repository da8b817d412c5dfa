"""The soonest that a batch could be made if it had the plant to itself, and needed no changeover."""

import heapq
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from xlplanner.plants.batch.data import Batch, Plant, Stage, Step
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours
from xlplanner.plants.spans import Span

Moments = Iterator[Span]  # ranges of possible times, by their beginnings; lazy, as most are never needed


class Alone:
    """No plan finishes a batch sooner. Its locked steps and the freeze count."""

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self.hours = {name: OpenHours(unit.closed) for name, unit in plant.units.items()}
        self._locked = {(s.batch, plant.units[s.unit].stage): s for s in plant.commitments.locked.steps}
        since = max(plant.commitments.frozen_until, 0.0)
        self.set_up = {
            name: self.hours[name].earliest_end(unit.setup_time, max(unit.ready, since))
            for name, unit in plant.units.items()
        }

    def finish(self, batch: Batch, through: int | None = None) -> float:
        """Of all its stages, or of the first few. Infinite if it fits nowhere."""
        plant, begun = self._plant, batch.under_way
        stage = plant.stage_of[begun.unit] if begun else Stage("")
        ends: Moments = iter([(begun.end, begun.end) if begun else (0.0, 0.0)])
        for name, times in itertools.islice(plant.routes[batch.key].items(), through):
            arrivals = _arrivals(ends, stage, plant.orders[batch.order].release)
            ends = self._ends(arrivals, times, self._locked.get((batch.key, name)))
            stage = plant.stage_of[next(iter(times))]
        return next(ends, (math.inf,))[0]

    def stuck_at(self, batch: Batch) -> str | None:
        """The first stage that it cannot pass."""
        if self.finish(batch) < math.inf:
            return None
        stages = enumerate(self._plant.routes[batch.key], 1)
        return next(stage for through, stage in stages if self.finish(batch, through) == math.inf)

    def _ends(self, starts: Moments, times: Mapping[str, float], locked: Step | None) -> Moments:
        if locked:
            begun = itertools.takewhile(lambda span: span[0] - TIME_SLACK <= locked.start, starts)
            fits = any(locked.start <= last + TIME_SLACK for _, last in begun)
            return iter([(locked.end, locked.end)] * fits)
        copies = itertools.tee(starts, len(times))
        return heapq.merge(*map(partial(self._ends_on, times), times, copies))

    def _ends_on(self, times: Mapping[str, float], unit: str, starts: Moments) -> Moments:
        time = times[unit]
        for first, last in starts if self.set_up[unit] < math.inf else ():
            for start, end in self.hours[unit].stretches(
                max(first, self.set_up[unit]), last + time + TIME_SLACK
            ):
                if end - start >= time - TIME_SLACK:
                    yield start + time, max(min(end, last + time), start + time)


def _arrivals(ends: Iterable[Span], stage: Stage, release: float) -> Moments:
    """When the next step may start. The ranges do not overlap."""
    covered = -math.inf
    for soonest, latest in ends:
        first, last = (
            max(soonest + stage.transfer_time, release, covered),
            latest + stage.transfer_time + stage.max_wait,
        )
        if last > covered and first <= last + TIME_SLACK:
            yield first, last
            covered = last
        if covered == math.inf:
            return
