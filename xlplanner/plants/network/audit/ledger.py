"""Every movement of material that a plan brings about, and the stock that follows."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from xlplanner.plants.network.data import Batch, Material, Plant, Transfer

Kind = Literal["delivered", "made", "used", "shipped"]
_SLACK, _SLACK_FOR_A_UNIT = 2e-6, 1e-9


class Movement(NamedTuple):
    time: int
    material: str
    kind: Kind
    change: float
    cause: Batch | Transfer


class Miss(NamedTuple):
    """Too little or too much of a material."""

    time: int
    material: str
    amount: float
    cause: Batch | Transfer | None  # None for the Opening stock, or the Demand at the end


@dataclass
class Account:
    """One material's stock. What is lacking is counted once, and the stock goes on from zero."""

    material: Material
    movements: Sequence[Movement]
    levels: list[tuple[int, float]] = field(default_factory=list)  # after each instant, the first at 0
    shortages: list[Miss] = field(default_factory=list)
    overflows: list[Miss] = field(default_factory=list)  # each rise above the limit

    def __post_init__(self) -> None:
        self.slack = _SLACK + _SLACK_FOR_A_UNIT * sum(abs(own.change) for own in self.movements)
        level = self.material.opening
        by_time = {time: list(own) for time, own in itertools.groupby(self.movements, lambda m: m.time)}
        for time in sorted({0, *by_time}):
            movements = by_time.get(time, [])
            before, level = level, level + sum(own.change for own in movements)
            if level < -self.slack:
                self.shortages += self._blamed(movements, -level)
            level = 0.0 if level < self.slack else level
            if level > self.material.max_stock + self.slack and (level > before or not time):
                cause = next((own.cause for own in reversed(movements) if own.change > 0), None)
                self.overflows.append(Miss(time, self.material.name, level - self.material.max_stock, cause))
            self.levels.append((time, level))

    def _blamed(self, movements: Sequence[Movement], lack: float) -> Iterator[Miss]:
        """Shipments go short before batches do."""
        for own in sorted(movements, key=lambda own: own.kind != "shipped"):
            if own.change < 0 and lack > self.slack / 2:
                yield Miss(own.time, own.material, min(lack, -own.change), own.cause)
                lack += own.change

    @property
    def closing(self) -> float:
        return self.levels[-1][1]

    @property
    def highest(self) -> float:
        return max(self.material.opening, *(level for _, level in self.levels))

    @property
    def is_ever_full(self) -> bool:
        return 0 < self.material.max_stock <= self.highest + self.slack < math.inf

    def total(self, kind: Kind) -> float:
        return sum((abs(own.change) for own in self.movements if own.kind == kind), 0.0)


def accounts_of(plant: Plant, batches: Sequence[Batch]) -> dict[str, Account]:
    """For the goal profit they close at the Horizon."""
    movements: dict[str, list[Movement]] = {name: [] for name in plant.materials}
    for own in sorted(_movements(plant, batches), key=lambda own: (own.time, own.change < 0)):
        if own.change and (plant.goal != "profit" or own.time <= (plant.horizon or 0)):
            movements[own.material].append(own)
    return {name: Account(material, movements[name]) for name, material in plant.materials.items()}


def _movements(plant: Plant, batches: Sequence[Batch]) -> Iterator[Movement]:
    yield from (Movement(own.time, own.material, "delivered", own.quantity, own) for own in plant.deliveries)
    yield from (Movement(own.time, own.material, "shipped", -own.quantity, own) for own in plant.dues)
    yield from (own for batch in plant.under_way for own in _of_batch(plant, batch) if own.time > 0)
    yield from (own._replace(time=max(own.time, 0)) for batch in batches for own in _of_batch(plant, batch))


def _of_batch(plant: Plant, batch: Batch) -> Iterator[Movement]:
    for flow, share in zip(plant.recipes[batch.task], batch.shares, strict=True):
        if flow.is_input:
            yield Movement(batch.start, flow.material, "used", -share * batch.size, batch)
        else:
            yield Movement(batch.time_of(flow), flow.material, "made", share * batch.size, batch)
