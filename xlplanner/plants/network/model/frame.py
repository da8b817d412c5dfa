"""What is given before any new batch is planned, and which starts that leaves."""

import bisect
import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from xlplanner.plants.network.data import Batch, Operation, Plan, Plant
from xlplanner.plants.network.model.grid import grid_for
from xlplanner.plants.network.supply import earliest

MOST_STARTS = 30_000  # in one model


class Start(NamedTuple):
    operation: Operation
    time: int


class Frame:
    def __init__(self, plant: Plant) -> None:
        self.plant, self.grid, self.opens = plant, grid_for(plant), plant.commitments.frozen_until
        self.kept = (*plant.under_way, *plant.commitments.locked)
        self.limit = plant.horizon if plant.goal == "profit" else None  # for makespan, less is better anyway
        self.changes: dict[str, dict[int, float]] = {name: defaultdict(float) for name in plant.materials}
        for name, time, change in self._given_changes():
            if self.limit is None or time <= self.limit:
                self.changes[name][time] += change
        self.heads = earliest(plant).started
        self.operations = [own for own in plant.operations.values() if self.heads[own.task] < math.inf]
        self.last_end = max([0, *(batch.end for batch in self.kept)])
        self.last_event = max([self.opens, self.last_end, *(t for own in self.changes.values() for t in own)])
        self.longest = max(own.time + own.cleaning for own in plant.operations.values())
        self.lead = self.longest + int(
            max((self.heads[own.task] - self.opens for own in self.operations), default=0)
        )  # time enough for a first batch of everything, roughly
        self._barred = {(own.task, own.unit): self._barred_starts(own) for own in self.operations}

    def _given_changes(self) -> Iterator[tuple[str, int, float]]:
        plant = self.plant
        yield from ((own.material, own.time, own.quantity) for own in plant.deliveries)
        yield from ((own.material, own.time, -own.quantity) for own in plant.dues)
        for batch in self.kept:
            yield from (own for own in self.changes_by(batch) if own[1] > 0 or batch.start >= 0)

    def changes_by(self, batch: Batch) -> Iterator[tuple[str, int, float]]:
        for flow, share in zip(self.plant.recipes[batch.task], batch.shares, strict=True):
            yield flow.material, batch.time_of(flow), batch.size * (-share if flow.is_input else share)

    def _barred_starts(self, operation: Operation) -> tuple[list[int], list[int]]:
        """Open intervals that do not overlap: their starts, and their ends."""
        spans = [(start - operation.time, end) for start, end in self.plant.downtime[operation.unit]]
        spans += (self.clash(operation, batch) for batch in self.kept if batch.unit == operation.unit)
        firsts, lasts = list[int](), list[int]()
        for first, last in sorted(spans):
            if lasts and first < lasts[-1]:
                lasts[-1] = max(lasts[-1], last)
            else:
                firsts.append(first)
                lasts.append(last)
        return firsts, lasts

    def clash(self, operation: Operation, batch: Batch) -> tuple[int, int]:
        """The times between which it cannot start, for a batch on the same unit."""
        if operation.task == batch.task:
            return batch.start - operation.time, batch.end
        cleaning = self.plant.operations[batch.task, batch.unit].cleaning
        return batch.start - operation.time - operation.cleaning, batch.end + cleaning

    def allows(self, operation: Operation, time: int) -> bool:
        if time < self.heads[operation.task] or (
            self.limit is not None and time + operation.time > self.limit
        ):
            return False
        firsts, lasts = self._barred[operation.task, operation.unit]
        at = bisect.bisect_left(firsts, time)
        return not at or time >= lasts[at - 1]

    def starts(self, first: int, last: int, end: float = math.inf) -> list[Start]:
        """Those from first to last that are over by the end."""
        return [
            Start(own, time)
            for time in self.grid.between(max(first, self.opens), last)
            for own in self.operations
            if time + own.time <= end and self.allows(own, time)
        ]

    def fits_a_model(self, end: int) -> bool:
        return (self.grid.number(end) - self.grid.number(self.opens)) * len(self.operations) <= MOST_STARTS

    def free_batches(self, plan: Plan) -> list[Batch]:
        """Those that are not locked, and may start as they do."""
        locked, known = set(self.plant.commitments.locked), self.plant.operations
        free = (batch for batch in plan.batches if batch not in locked and (batch.task, batch.unit) in known)
        return [batch for batch in free if self.allows(known[batch.task, batch.unit], batch.start)]

    def starts_in(self, plan: Plan) -> list[Start]:
        return [Start(self.plant.operations[b.task, b.unit], b.start) for b in self.free_batches(plan)]

    def plan_of(self, batches: Iterable[Batch]) -> Plan:
        return Plan(tuple(sorted((*self.plant.commitments.locked, *batches))))

    @cached_property
    def tails(self) -> dict[Operation, float]:
        """The least time from a batch's start until something that it gives is of use. Infinite for never."""
        plant, tails = self.plant, dict.fromkeys(self.operations, math.inf)
        wanted = (
            name
            for name, own in plant.materials.items()
            if own.demand or any(change < 0 for change in self.changes[name].values())
        )
        waiting, settled = sorted((0, name) for name in wanted), set[str]()
        while waiting:
            tail, name = heapq.heappop(waiting)
            makers = () if name in settled else plant.makers[name]
            settled.add(name)
            for own in (own for task in makers for own in plant.ways[task] if own in tails):
                way = tail + min(own.delay(f) for f in own.flows if f.material == name and not f.is_input)
                tails[own] = min(tails[own], way)
                for flow in (flow for flow in own.flows if flow.is_input):
                    heapq.heappush(waiting, (way, flow.material))
        return tails
