"""The times at which new batches may start.

All durations are multiples of one `step`. Move each start of any plan back to the last time that is a whole
number of steps from some given event, such as a delivery: events keep their order or merge, so the plan stays
valid and ends no later. A grid with all those times therefore loses nothing.
"""

import bisect
import math
from collections.abc import Iterator
from dataclasses import dataclass

from xlplanner.plants.network.data import Plant

MOST_OFFSETS = 6  # each adds as many start times as the plain grid has


@dataclass(frozen=True)
class Grid:
    step: int
    offsets: tuple[int, ...]  # within a step, in rising order
    is_exact: bool  # no plan off the grid is better, so what is proved on it holds for all

    def time(self, number: int) -> int:
        steps, at = divmod(number, len(self.offsets))
        return steps * self.step + self.offsets[at]

    def number(self, time: int) -> int:
        """Of the last point up to that time."""
        steps, rest = divmod(time, self.step)
        return steps * len(self.offsets) + bisect.bisect_right(self.offsets, rest) - 1

    def floor(self, time: int) -> int:
        return self.time(self.number(time))

    def after(self, time: int) -> int:
        return self.time(self.number(time) + 1)

    def between(self, first: int, last: int) -> Iterator[int]:
        return map(self.time, range(self.number(first - 1) + 1, self.number(last) + 1))


def grid_for(plant: Plant) -> Grid:
    operations, opens = plant.operations.values(), plant.commitments.frozen_until
    step = math.gcd(
        *(time for own in operations for time in (own.time, own.cleaning, *map(own.delay, own.flows)))
    )
    own = [opens, *(time for time in _times_of_batches(plant) if time >= opens)]
    arrivals = [transfer.time for transfer in plant.deliveries]
    arrivals += (end for spans in plant.downtime.values() for _, end in spans if _is_in_reach(plant, end))
    given = [(time, 1) for time in arrivals if time > opens]
    given += ((due.time, -1) for due in plant.dues if due.time > opens)
    phases = {time % (plant.step or 1) for time in own}
    stepped = (
        time if time % (plant.step or 1) in phases else time + way * (-way * time % (plant.step or 1))
        for time, way in given
    )
    offsets = list(dict.fromkeys(time % step for time in (*own, *stepped)))[:MOST_OFFSETS]
    needed = {time % step for time in (*own, *(time for time, _ in given))}
    return Grid(step, tuple(sorted(offsets)), needed.issubset(offsets))


def _is_in_reach(plant: Plant, time: int) -> bool:
    return plant.horizon is None or plant.goal == "makespan" or time < plant.horizon


def _times_of_batches(plant: Plant) -> Iterator[int]:
    """First those at which a material that cannot be stored comes or goes, as some batch must meet them."""
    kept = (*plant.under_way, *plant.commitments.locked)
    events = [(batch.time_of(flow), flow) for batch in kept for flow in plant.recipes[batch.task]]
    yield from (time for time, flow in events if not plant.materials[flow.material].max_stock)
    yield from (time for time, _ in events)
    for batch in kept:
        yield from (batch.end, batch.end + plant.operations[batch.task, batch.unit].cleaning)
    if plant.change_cost and plant.commitments.earlier:
        yield from (batch.start for batch in plant.commitments.earlier.batches)
