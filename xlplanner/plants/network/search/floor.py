"""The plant as a plan by rule fills it: each batch is placed with all the others that it entails."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from xlplanner.plants.network.data import Batch, Flow, Operation
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.needs import NOTHING
from xlplanner.plants.network.search.stocks import Stocks

_LONGEST_CHAIN = 6  # of batches that must take over from each other at once
_MOST_LOOKS = 400  # for placing one batch with its chain


class Floor:
    def __init__(self, frame: Frame) -> None:
        self.frame, self.plant = frame, frame.plant
        self.batches: list[Batch] = []
        self.stocks = Stocks(frame)
        self.lacking: Mapping[str, float] = {}  # flexible shares lean to such outputs, and from such inputs
        self.helpers: Collection[str] = ()  # the tasks that may take over what cannot be stored
        self.ways: Mapping[str, Sequence[Operation]] = self.plant.ways
        self._lanes: dict[str, list[Batch]] = defaultdict(list)
        self._looks, self._now = 0, 0.0

    def advance(self, now: float) -> None:
        self._now = now
        self.stocks.advance(now)
        for lane in self._lanes.values():
            lane[:] = (batch for batch in lane if batch.end + self.frame.longest > now)

    def is_free(self, operation: Operation, time: int) -> bool:
        clashes = (self.frame.clash(operation, batch) for batch in self._lanes[operation.unit])
        return not any(first < time < last for first, last in clashes) and self.frame.allows(operation, time)

    def largest(self, operation: Operation, time: int) -> float:
        """Roughly the largest batch that can start then, if others take what there is no room for."""
        self._looks = _MOST_LOOKS
        return _size_within(operation, self._caps(operation, time, _LONGEST_CHAIN))

    def start(self, operation: Operation, time: int, size: float) -> bool:
        """With the batches that must follow at once. False, and nothing changes, if that fails."""
        self._looks = _MOST_LOOKS
        return self._place(operation, time, size, _LONGEST_CHAIN)

    def relieve(self, name: str, time: int) -> bool:
        """Start batches at that time until the stock fits."""
        self._looks, count = _MOST_LOOKS, len(self.batches)
        return self._relieve(name, time, _LONGEST_CHAIN) or self._undo(count)

    def _caps(self, operation: Operation, time: int, chain: int, given: str = "") -> list[float]:
        """For each flow, the most that is in stock, or that can be stored or passed on."""
        self._looks -= 1
        flows = operation.flows
        caps = [self._cap(flow, time + operation.delay(flow), given) for flow in flows]
        short = (at for at, flow in enumerate(flows) if caps[at] < flow.most * operation.max_batch)
        tight = [at for at in short if chain and not flows[at].is_input]
        for at, flow in enumerate(flows):
            if chain and caps[at] <= NOTHING and self._comes_just_in_time(flow):
                caps[at] = self._supply(flow.material, time, chain - 1)
        inputs = [(flow, cap) for flow, cap in zip(flows, caps, strict=True) if flow.is_input and flow.least]
        size = min([operation.max_batch, *(cap / flow.least for flow, cap in inputs)])
        if tight and size >= operation.min_batch - NOTHING:
            taken = [(flow.material, flow.least * size) for flow, _ in inputs if flow.material != given]
            for name, amount in taken:  # in a ring, this is what makes room for the next task's outputs
                self.stocks.changes[name][time] -= amount
            for at in tight:
                caps[at] += self._intake(flows[at].material, time + operation.delay(flows[at]), chain - 1)
            for name, amount in taken:
                self.stocks.changes[name][time] += amount
        return caps

    def _cap(self, flow: Flow, time: int, given: str) -> float:
        if flow.material == given:
            return math.inf
        return (self.stocks.spare if flow.is_input else self.stocks.room)(flow.material, time)

    def _takers(self, name: str, time: int) -> Iterator[tuple[Operation, Flow]]:
        for task in (task for task in self.plant.takers[name] if task in self.helpers):
            flow = next(flow for flow in self.plant.recipes[task] if flow.is_input and flow.material == name)
            yield from ((way, flow) for way in self.ways[task] if self._looks > 0 and self.is_free(way, time))

    def _makers(self, name: str, time: int) -> Iterator[tuple[Operation, Flow, int]]:
        """Those that can still start so as to give it at that very time, each with its start."""
        for way in (
            way for task in self.plant.makers[name] if task in self.helpers for way in self.ways[task]
        ):
            flow = next(flow for flow in way.flows if not flow.is_input and flow.material == name)
            start = time - way.delay(flow)
            if start >= self._now and flow.most and self._looks > 0 and self.is_free(way, start):
                yield way, flow, start

    def _supply(self, name: str, time: int, chain: int) -> float:
        sizes = (
            (_size_within(way, self._caps(way, start, chain, name)), way, flow)
            for way, flow, start in self._makers(name, time)
        )
        return max(
            (size * flow.most for size, way, flow in sizes if size >= way.min_batch - NOTHING), default=0.0
        )

    def _fetch(self, name: str, time: int, chain: int) -> bool:
        """What a batch takes and is not there, another must give at that moment."""
        lack = -self.stocks.levels(name, time)[0]
        return lack <= NOTHING or (
            chain > 0
            and any(
                self._place(way, start, max(lack / flow.most, way.min_batch), chain - 1, name)
                for way, flow, start in self._makers(name, time)
            )
        )

    def _intake(self, name: str, time: int, chain: int) -> float:
        by_unit: dict[str, float] = defaultdict(float)
        for way, flow in self._takers(name, time):
            size = _size_within(way, self._caps(way, time, chain, name))
            if size >= way.min_batch - NOTHING:
                by_unit[way.unit] = max(by_unit[way.unit], size * flow.most)
        return sum(by_unit.values())

    def _place(self, operation: Operation, time: int, size: float, chain: int, given: str = "") -> bool:
        caps = self._caps(operation, time, chain)
        if (
            size <= NOTHING
            or not operation.min_batch - NOTHING <= size <= _size_within(operation, caps) + NOTHING
        ):
            return False
        count, shares = len(self.batches), self._shares(operation, time, size, caps, given)
        self.add(Batch(time, time + operation.time, operation.unit, operation.task, size, shares))
        outputs = [(f.material, time + operation.delay(f)) for f in operation.flows if not f.is_input]
        inputs = (flow.material for flow in operation.flows if self._comes_just_in_time(flow))
        is_fed = all(self._fetch(name, time, chain) for name in inputs)
        is_placed = is_fed and all(self._relieve(name, when, chain) for name, when in outputs)
        return is_placed or self._undo(count)

    def _comes_just_in_time(self, flow: Flow) -> bool:
        return flow.is_input and not self.plant.materials[flow.material].max_stock

    def _relieve(self, name: str, time: int, chain: int) -> bool:
        limit = self.plant.materials[name].max_stock
        while limit < math.inf and (excess := max(self.stocks.levels(name, time)) - limit) > NOTHING:
            if not chain or not any(
                self._place(way, time, size, chain - 1, name)
                for way, flow in self._takers(name, time)
                for size in self._sizes_for(way, time, chain - 1, excess / flow.most)
            ):
                return False
        return True

    def _sizes_for(self, way: Operation, time: int, chain: int, wanted: float) -> Iterator[float]:
        """Where it cannot take all, it leaves enough for another batch."""
        most = _size_within(way, self._caps(way, time, chain))
        least = min(other.min_batch for other in self.plant.ways[way.task])
        if wanted > most + NOTHING and wanted - most < least:
            yield wanted - least
        yield most

    def _shares(
        self, operation: Operation, time: int, size: float, caps: Sequence[float], given: str
    ) -> tuple[float, ...]:
        flows, shares = operation.flows, [flow.least for flow in operation.flows]

        def urge(at: int) -> float:
            lack = self.lacking.get(flows[at].material, 0.0)
            return math.inf if flows[at].material == given else -lack if flows[at].is_input else lack

        flexible = sorted((at for at, flow in enumerate(flows) if flow.is_flexible), key=urge, reverse=True)
        stored = self._caps(operation, time, 0) if flexible else caps  # first without passing anything on
        for limits, at in ((limits, at) for limits in (stored, caps) for at in flexible):
            side = (own for f, own in zip(flows, shares, strict=True) if f.is_input == flows[at].is_input)
            shares[at] += max(min(1 - sum(side), min(flows[at].most, limits[at] / size) - shares[at]), 0.0)
        return tuple(shares)

    def add(self, batch: Batch) -> None:
        self.batches.append(batch)
        self._lanes[batch.unit].append(batch)
        self.stocks.book(batch, 1)

    def _undo(self, count: int) -> bool:
        while len(self.batches) > count:
            batch = self.batches.pop()
            self._lanes[batch.unit].pop()
            self.stocks.book(batch, -1)
        return False


def _size_within(operation: Operation, caps: Sequence[float]) -> float:
    """The largest batch in which no flow passes its cap."""
    pairs = list(zip(operation.flows, caps, strict=True))
    size = min([operation.max_batch, *(cap / flow.least for flow, cap in pairs if flow.least)])
    for is_input in {flow.is_input for flow in operation.flows if flow.is_flexible}:
        side = sorted(
            (cap / flow.most, cap, flow.most)
            for flow, cap in pairs
            if flow.is_input == is_input and flow.most
        )
        for held in range(1, len(side) + 1):  # so many are at their caps, the rest at their largest shares
            rest = 1 - sum(most for _, _, most in side[held:])
            if rest > 1e-9:
                size = min(size, sum(cap for _, cap, _ in side[:held]) / rest)
    return size
