"""A plan as the model and the search see it: quantities in each time step, around the rows that must stay."""

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlplanner.plants.grades.data import Kind, Outlet, Plant
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours
from xlplanner.solving.matrix import Floats


class Stream(NamedTuple):
    kind: Kind
    resource: str
    grade: str
    silo: str | None

    @property
    def sign(self) -> int:
        """For its silo."""
        return 1 if self.kind == "run" else -1


Flows = Sequence[Mapping[Stream, float]]  # in each step


@dataclass(frozen=True)
class Service:
    """What a plan is to deliver, whichever silos it uses."""

    loads: Mapping[Outlet, Sequence[float]]  # in each step
    in_silos: Mapping[str, float]  # at least, at the end
    in_bags: Mapping[str, float]


def outlet_hours(plant: Plant, stream: Stream) -> float:
    """That one unit takes to leave."""
    if stream.kind == "run":
        return 0.0
    rate = plant.bagging_rate if stream.kind == "bagging" else plant.modes[stream.resource].rate
    return 1 / rate if rate else 0.0


class Kept:
    """The locked and frozen rows. Planning starts with the stock at the `first` step after the freeze."""

    def __init__(self, plant: Plant) -> None:
        self._plant, moves = plant, plant.commitments.kept.moves
        self.first = min(plant.commitments.frozen_steps, plant.steps)
        self.noise = 1e-8 * max(plant.lot, 1.0)
        self.flows: list[dict[Stream, float]] = [defaultdict(float) for _ in range(plant.steps)]
        for move in moves:
            for step in range(int(move.start / plant.step + 1e-9), math.ceil(move.end / plant.step - 1e-9)):
                hours = min(move.end, (step + 1) * plant.step) - max(move.start, step * plant.step)
                stream = Stream(move.kind, move.resource, move.grade, move.silo)
                self.flows[step][stream] += move.quantity * hours / (move.end - move.start)
        self._open = {kind: OpenHours(m for m in moves if m.kind == kind) for kind in ("run", "bagging")}
        self._speck = 5 * TIME_SLACK * max(plant.rate, plant.bagging_rate)
        for silo in plant.silos if moves else ():
            self._even_out(silo)
        self.silos, self.bags = self._stock()

    def _even_out(self, name: str) -> None:
        """Where a row's rounded times leave a silo a speck off empty or full, that speck moves to its next step."""
        level, size = self._plant.silos[name].opening_stock, self._plant.silos[name].size
        for now, later in itertools.pairwise(self.flows):
            level += sum(stream.sign * quantity for stream, quantity in now.items() if stream.silo == name)
            off = min(level, level - size, key=abs)
            stream = next((own for own in now if own.silo == name and own in later), None)
            if stream and abs(off) < self._speck:
                now[stream] -= stream.sign * off
                later[stream] += stream.sign * off
                level -= off

    def _stock(self) -> tuple[dict[str, tuple[str | None, float]], dict[str, float]]:
        """Without the noise that times get in Excel, which could leave a speck in an empty silo."""
        plant = self._plant
        silos = {name: (silo.holds, silo.opening_stock) for name, silo in plant.silos.items()}
        bags = {name: grade.opening_stock_in_bags for name, grade in plant.grades.items()}
        for flows in self.flows[: self.first]:
            for stream, quantity in flows.items():
                bags[stream.grade] += quantity * ((stream.kind == "bagging") - (stream.silo is None))
                if stream.silo:
                    silos[stream.silo] = stream.grade, silos[stream.silo][1] + stream.sign * quantity
        for name, (grade, level) in silos.items():
            silos[name] = grade, min(level, plant.silos[name].size) if level > self._speck else 0.0
        return silos, {grade: max(level, 0.0) for grade, level in bags.items()}

    def free_spans(self, kind: Kind, step: int) -> list[tuple[float, float]]:
        """Of the plant's output, or of the bagging machine."""
        spans = self._open[kind].stretches(step * self._plant.step, (step + 1) * self._plant.step)
        return [(start, end) for start, end in spans if end > start + TIME_SLACK and step >= self.first]

    def free(self, kind: Kind, step: int) -> float:
        """The quantity that is still to be placed, or can still be bagged."""
        rate = self._plant.rate if kind == "run" else self._plant.bagging_rate
        return rate * sum(end - start for start, end in self.free_spans(kind, step))

    def loaded(self, outlet: Outlet, step: int) -> float:
        return sum(
            own for stream, own in self.flows[step].items() if (stream.grade, stream.resource) == outlet
        )

    def in_silos(self, grade: str) -> float:
        return sum(level for holds, level in self.silos.values() if holds == grade)

    def needs(self) -> tuple[Floats, Floats]:
        """From the silos, for each grade: by the start of each step, and for the safety stocks on top."""
        plant, at = self._plant, {grade: number for number, grade in enumerate(self._plant.grades)}
        bulk, bags = np.zeros((2, plant.steps + 1, len(at)))
        for (grade, mode), demand in plant.demand.items():
            (bags if plant.is_bagged(mode) else bulk)[self.first + 1 :, at[grade]] += demand[self.first :]
        lacking = bags.cumsum(axis=0) - [self.bags[grade] for grade in plant.grades]
        in_bags = [row.safety_stock_in_bags for row in plant.grades.values()] + lacking[-1].clip(max=0)
        closing = [row.safety_stock_in_silos for row in plant.grades.values()] + in_bags.clip(min=0)
        return bulk.cumsum(axis=0) + lacking.clip(min=0), closing
