"""Choosing the silos as an operator would: stay with one until it is full or empty."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlplanner.plants.grades.data import BAGGING, Kind, Outlet, Plant
from xlplanner.plants.grades.flows import Kept, Service, Stream, outlet_hours
from xlplanner.plants.grades.search.bagging import Bagger, Corridor


class Habit(NamedTuple):
    patience: int = 6  # steps; a shorter stretch of filling or bagging is avoided
    is_frugal: bool = False  # it fills silos to the brim before it takes an empty one
    spreads: bool = False  # it draws from the fullest silo, so that several can load at once
    is_eager: bool = False  # it bags more than is needed, to make room


HABITS = (Habit(), Habit(is_frugal=True), Habit(0, is_frugal=True), Habit(0, spreads=True))


class Floor:
    """It works through the steps once. `serves` tells whether it delivered all of the service."""

    def __init__(
        self,
        plant: Plant,
        kept: Kept,
        output: Sequence[str],
        service: Service,
        corridor: Corridor,
        habit: Habit,
    ) -> None:
        self._plant, self._kept, self._output, self._service, self._habit = (
            plant,
            kept,
            output,
            service,
            habit,
        )
        self._bagger = Bagger(plant, kept, corridor, habit.patience, habit.is_eager)
        self._grade = {silo: grade for silo, (grade, _) in kept.silos.items()}  # the last, if it is empty
        self._level = {silo: level for silo, (_, level) in kept.silos.items()}
        self._bags, self._last = dict(kept.bags), dict[Kind, str | None](run=None, bagging=None)
        self._owed = {o: self._wanted_before(o) for o in service.loads}
        self._ahead = {silo: self._kept_ahead(silo) for silo in plant.silos}
        self.flows: list[dict[Stream, float]] = [defaultdict(float) for _ in range(plant.steps)]
        self.serves = True
        for step in range(kept.first, plant.steps):
            self._work(step)
        for grade in plant.grades:
            in_silos = sum(level for silo, level in self._level.items() if self._grade[silo] == grade)
            self._require(service.in_silos[grade] - in_silos, service.in_bags[grade] - self._bags[grade])

    def _require(self, *excesses: float) -> None:
        self.serves &= max(excesses) <= 10 * self._kept.noise

    def _wanted_before(self, outlet: Outlet) -> float:
        return sum(
            self._service.loads[outlet][at] - self._kept.loaded(outlet, at) for at in range(self._kept.first)
        )

    def _kept_ahead(self, silo: str) -> list[tuple[float, float, set[str]]]:
        """After each step: the stock and the room that later locked rows need, and their grades."""
        ahead: list[tuple[float, float, set[str]]] = [(0.0, 0.0, set())]
        for flows in self._kept.flows[:0:-1]:
            own = {stream: quantity for stream, quantity in flows.items() if stream.silo == silo}
            net, (stock, room, grades) = (
                sum(stream.sign * quantity for stream, quantity in own.items()),
                ahead[-1],
            )
            ahead.append(
                (max(stock - net, 0.0), max(room + net, 0.0), grades | {stream.grade for stream in own})
            )
        return ahead[::-1]

    def _work(self, step: int) -> None:
        plant, self._step = self._plant, step
        self._taken = {silo for silo, level in self._level.items() if level > self._kept.noise}
        self._hours = defaultdict[tuple[bool, str], float](lambda: plant.step)  # left at each outlet
        for stream, quantity in self._kept.flows[step].items():
            self.serves &= stream.silo not in self._taken or self._grade[stream.silo or ""] == stream.grade
            self._move(stream, quantity)
        wanted = {outlet: self._wanted(outlet) for outlet in self._service.loads}
        self._load(wanted)
        rest = self._fill(self._kept.free("run", step), may_split=False)
        self._load(wanted)
        rest = self._fill(rest) if any(own > self._kept.noise for own in wanted.values()) else rest
        self._bag(wanted)
        rest = self._fill(rest)
        self._load(wanted)
        self._require(rest, *wanted.values(), sum(self._bags.values()) - plant.warehouse_size)
        self._require(*(max(-level, level - plant.silos[silo].size) for silo, level in self._level.items()))
        self._require(*(-level for level in self._bags.values()))

    def _wanted(self, outlet: Outlet) -> float:
        """With what is owed, but without what later locked rows will load."""
        loads, kept, step = self._service.loads[outlet], self._kept, self._step
        if self._plant.grades[outlet[0]].backlog_cost is None:
            return loads[step] - kept.loaded(outlet, step)
        self._owed[outlet] += loads[step] - kept.loaded(outlet, step)
        later = range(step + 1, self._plant.steps) if self._plant.commitments.kept.moves else ()
        return self._owed[outlet] + float(
            np.cumsum([0.0, *(loads[t] - kept.loaded(outlet, t) for t in later)]).min()
        )

    def _move(self, stream: Stream, quantity: float) -> None:
        self._hours[stream.silo is None, stream.silo or stream.resource] -= quantity * outlet_hours(
            self._plant, stream
        )
        self._bags[stream.grade] += quantity * ((stream.kind == "bagging") - (stream.silo is None))
        if stream.silo:
            self._taken.add(stream.silo)
            self._grade[stream.silo], self._last[stream.kind] = stream.grade, stream.silo
            self._level[stream.silo] += stream.sign * quantity

    def _add(self, stream: Stream, quantity: float) -> float:
        if quantity <= self._kept.noise:
            return 0.0
        self._move(stream, quantity)
        self.flows[self._step][stream] += quantity
        return quantity

    def _holding(self, grade: str) -> list[str]:
        return [silo for silo in self._plant.silos if silo in self._taken and self._grade[silo] == grade]

    def _room(self, silo: str) -> float:
        return self._plant.silos[silo].size - self._level[silo] - self._ahead[silo][self._step][1]

    def _fill(self, quantity: float, may_split: bool = True) -> float:
        """It gives what is left over."""
        step, grade = self._step, self._output[self._step]
        ahead = self._output[step : step + max(self._habit.patience, 1)]
        stretch = self._plant.lot * next((at for at, own in enumerate(ahead) if own != grade), len(ahead))

        def rank(silo: str) -> tuple[object, ...]:
            room, is_empty = self._room(silo) + self._kept.noise, silo not in self._taken
            return (
                is_empty and self._habit.is_frugal,
                bool(self._ahead[silo][step][2] - {grade}),
                room < quantity,
                silo != self._last["run"],
                room < stretch,
                is_empty,
                self._grade[silo] != grade,
                -room,
            )

        silos = (*self._holding(grade), *(silo for silo in self._plant.silos if silo not in self._taken))
        for silo in sorted((silo for silo in silos if self._room(silo) > self._kept.noise), key=rank):
            if not may_split and self._room(silo) + self._kept.noise < quantity:
                break  # bagging may yet make room
            quantity -= self._add(
                Stream("run", self._plant.last_reactor, grade, silo), min(quantity, self._room(silo))
            )
        return quantity

    def _outlet_for(self, stream: Stream) -> float:
        """How much can still pass it in this step."""
        hours = outlet_hours(self._plant, stream)
        return self._hours[stream.silo is None, stream.silo or stream.resource] / hours if hours else math.inf

    def _can_draw(self, stream: Stream) -> float:
        silo = stream.silo
        stock = self._level[silo] - self._ahead[silo][self._step][0] if silo else self._bags[stream.grade]
        return max(min(stock, self._outlet_for(stream)), 0.0)

    def _draw(self, stream: Stream, quantity: float) -> float:
        """It gives what was drawn. Trucks keep away from the silo that is bagged from."""

        def rank(silo: str) -> tuple[object, ...]:
            is_bagged_from, level = silo == self._last["bagging"], self._level[silo]
            is_in_the_way = self._room(silo) < 0 or self._ahead[silo][self._step][2] - {stream.grade}
            return (
                not is_in_the_way,
                is_bagged_from != (stream.kind == "bagging"),
                silo == self._last["run"],
                -level if self._habit.spreads else level,
            )

        is_from_bags = stream.kind == "loading" and self._plant.is_bagged(stream.resource)
        silos = sorted(self._holding(stream.grade), key=rank)
        drawn = 0.0
        for own in [stream] if is_from_bags else [stream._replace(silo=silo) for silo in silos]:
            drawn += self._add(own, min(quantity - drawn, self._can_draw(own)))
        return drawn

    def _load(self, wanted: dict[Outlet, float]) -> None:
        for (grade, mode), quantity in wanted.items():
            if quantity > self._kept.noise:
                drawn = self._draw(Stream("loading", mode, grade, None), quantity)
                wanted[grade, mode] -= drawn
                self._owed[grade, mode] -= drawn

    def _bag(self, wanted: dict[Outlet, float]) -> None:
        def available(grade: str) -> float:
            leaving = sum(
                min(own, self._outlet_for(Stream("loading", mode, grade, None)))
                for (other, mode), own in wanted.items()
                if other == grade and self._plant.is_bagged(mode)
            )
            streams = (Stream("bagging", BAGGING, grade, silo) for silo in self._holding(grade))
            return min(
                sum(map(self._can_draw, streams)),
                self._plant.warehouse_size - sum(self._bags.values()) + leaving,
            )

        for grade, quantity in self._bagger.turns(self._step, available):
            self._draw(Stream("bagging", BAGGING, grade, None), quantity)
            self._load(wanted)
