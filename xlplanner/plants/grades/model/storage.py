"""Silos, bagging, the warehouse and demand.

Silos come in pools, of which the model only counts how many hold each grade. With a pool for each silo it is
exact. With less detail it is far quicker, and allows all that the plant does and a little more.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import Enum, auto

from xlplanner.plants.grades.data import BAGGING, Outlet, Plant, is_strict
from xlplanner.plants.grades.flows import Flows, Kept, Service, Stream, outlet_hours
from xlplanner.solving.model import Expression, Model, Solution, Variable, total, weighted

Pool = tuple[str, ...]  # it goes by the name of its first silo
Streams = Sequence[tuple[Stream, Expression]]

_MOST_POOLS = 2


class Detail(Enum):
    SHARED = auto()  # one pool, in which a grade may take part of a silo
    COUNTED = auto()  # whole silos, pooled by size
    SINGLE = auto()


def _pools_of(plant: Plant, detail: Detail) -> list[Pool]:
    by_size = defaultdict(list)
    for name, silo in plant.silos.items():
        by_size[name if detail is Detail.SINGLE else silo.size].append(name)
    is_one = detail is Detail.SHARED or (detail is Detail.COUNTED and len(by_size) > _MOST_POOLS)
    return [tuple(plant.silos)] if is_one else list(map(tuple, by_size.values()))


class Storage:
    def __init__(
        self,
        model: Model,
        plant: Plant,
        kept: Kept,
        made: Mapping[tuple[str, int], Expression],
        detail: Detail,
    ) -> None:
        self._model, self._plant, self._kept, self._pools = model, plant, kept, _pools_of(plant, detail)
        self._count = model.amount if detail is Detail.SHARED else model.count
        self._steps = range(kept.first, plant.steps)
        self.flows: list[dict[Stream, Variable]] = [{} for _ in range(plant.steps)]
        self.held: dict[tuple[Pool, str], list[Variable]] = defaultdict(list)
        self.misses: list[Variable] = []
        self.short: dict[str, list[Variable]] = defaultdict(list)  # all that a grade may end up lacking
        self._loads: dict[Outlet, list[Expression]] = {}
        self._place_all_output(made)
        self._bag_within_the_rate()
        for outlet in plant.demand:
            self._meet_demand(outlet)
        closing = [self._keep_silos(pool) for pool in self._pools]
        bags = self._keep_the_warehouse()
        self._below = {
            name: (
                self._reach(name, total(levels[name] for levels in closing), grade.safety_stock_in_silos),
                self._reach(name, bags[name], grade.safety_stock_in_bags),
            )
            for name, grade in plant.grades.items()
        }

    def _from_each_pool(self, step: int, stream: Stream) -> Expression:
        flows = {stream._replace(silo=pool[0]): self._model.amount() for pool in self._pools}
        self.flows[step] |= flows
        return total(flows.values())

    def _place_all_output(self, made: Mapping[tuple[str, int], Expression]) -> None:
        for (grade, step), share in made.items():
            if free := self._kept.free("run", step):
                filled = self._from_each_pool(step, Stream("run", self._plant.last_reactor, grade, None))
                self._model.require(filled + self._model.breach() == free * share)

    def _bag_within_the_rate(self) -> None:
        for step in self._steps:
            if most := self._kept.free("bagging", step):
                streams = (Stream("bagging", BAGGING, grade, None) for grade in self._plant.grades)
                self._model.require(total(self._from_each_pool(step, own) for own in streams) <= most)

    def _load(self, outlet: Outlet, step: int) -> Expression:
        stream = Stream("loading", outlet[1], outlet[0], None)
        if not self._plant.is_bagged(outlet[1]):
            return self._from_each_pool(step, stream)
        self.flows[step][stream] = self._model.amount()
        return self.flows[step][stream]

    def _miss(self, grade: str | None, cost: float | None, most: float | None = None) -> Variable:
        """Without a cost, it is a breach. With a `grade`, that much of it need not be made."""
        miss = self._model.breach(most) if cost is None else self._model.amount(most)
        self._model.charge(cost or 0.0, miss)
        self.misses.append(miss)
        if grade:
            self.short[grade].append(miss)
        return miss

    def _meet_demand(self, outlet: Outlet) -> None:
        plant, grade, owed = self._plant, self._plant.grades[outlet[0]], None
        self._loads[outlet] = []
        for step, wanted in enumerate(plant.demand[outlet]):
            loaded = self._kept.loaded(outlet, step)
            if wanted or owed is not None:
                loaded = min(loaded, wanted) if grade.backlog_cost is None else loaded
                loaded += self._load(outlet, step) if step in self._steps else 0.0
                rest = total([wanted, -loaded, 0.0 if owed is None else owed])
                if wanted and (is_strict(grade) or grade.shortfall_cost is not None):
                    rest -= self._miss(grade.grade, grade.shortfall_cost, wanted)
                if grade.backlog_cost is not None:
                    owed = self._miss(outlet[0] * (step == plant.steps - 1), grade.backlog_cost * plant.step)
                    rest -= owed
                self._model.require(rest == 0)
            self._loads[outlet].append(loaded)

    def _streams(self, step: int) -> Streams:
        return [*self.flows[step].items(), *self._kept.flows[step].items()]

    def _keep_silos(self, pool: Pool) -> Mapping[str, Expression]:
        """A silo holds one grade for a whole step. It gives the closing levels."""
        model, plant, sizes = self._model, self._plant, [self._plant.silos[silo].size for silo in pool]
        opening = [self._kept.silos[silo] for silo in pool]
        levels: dict[str, Expression] = {
            g: sum(own for holds, own in opening if holds == g) for g in plant.grades
        }
        for step in self._steps:
            by_grade = defaultdict(list)
            for stream, flow in (pair for pair in self._streams(step) if pair[0].silo in pool):
                by_grade[stream.grade].append((stream, flow))
            for grade, before in levels.items():
                held, levels[grade] = self._count(len(pool)), model.amount()
                self.held[pool, grade].append(held)
                model.require(
                    total([before, *(s.sign * flow for s, flow in by_grade[grade])]) == levels[grade]
                )
                self._hold(held, sizes, levels[grade], *[before] * (step > self._kept.first))
                self._use_only_what_is_held(held, by_grade[grade])
                if busy := self._known_to_hold(pool, grade, step):
                    model.require(held >= busy)
            model.require(total(self.held[pool, grade][-1] for grade in levels) <= len(pool))
            if len(set(sizes)) > 1:
                model.require(total(levels.values()) <= sum(sizes))
        return levels

    def _hold(self, held: Variable, sizes: Sequence[float], *levels: Variable) -> None:
        """So many silos hold no more than the largest so many."""
        for size, level in itertools.product(sorted(set(sizes)), levels):
            more = sum(other - size for other in sizes if other > size)
            self._model.require(weighted(((level, 1.0), (held, -size))) <= more)

    def _use_only_what_is_held(self, held: Variable, streams: Streams) -> None:
        plant = self._plant
        if filled := [flow for stream, flow in streams if stream.kind == "run"]:
            self._model.require(total(filled) <= plant.lot * held)
        if hours := [flow * own for stream, flow in streams if (own := outlet_hours(plant, stream))]:
            self._model.require(total(hours) <= plant.step * held)

    def _known_to_hold(self, pool: Pool, grade: str, step: int) -> int:
        silos = {stream.silo for stream in self._kept.flows[step] if stream.grade == grade}
        if step == self._kept.first:
            silos |= {silo for silo, (holds, level) in self._kept.silos.items() if holds == grade and level}
        return len(silos.intersection(pool))

    def _keep_the_warehouse(self) -> Mapping[str, Expression]:
        model, plant = self._model, self._plant
        bags: dict[str, Expression] = dict(self._kept.bags)
        for step in self._steps:
            gains, hours = defaultdict(list), defaultdict(list)
            for stream, flow in self._streams(step):
                if stream.kind == "bagging" or stream.silo is None:
                    gains[stream.grade].append(flow if stream.silo else -flow)
                if stream.silo is None and outlet_hours(plant, stream):
                    hours[stream.resource].append(flow * outlet_hours(plant, stream))
            for grade, own in gains.items():
                before, bags[grade] = bags[grade], model.amount()
                model.require(total([before, *own]) == bags[grade])
            for own in hours.values():
                model.require(total(own) <= plant.step)
            if gains and math.isfinite(plant.warehouse_size):
                model.require(total(bags.values()) <= plant.warehouse_size)
        return bags

    def _reach(self, grade: str, closing: Expression, safety_stock: float) -> Expression:
        if not safety_stock:
            return 0.0
        below = self._miss(grade, self._plant.grades[grade].safety_stock_cost, safety_stock)
        self._model.require(closing + below >= safety_stock)
        return below

    def flows_in(self, solution: Solution) -> Flows:
        return [{stream: solution[flow] for stream, flow in flows.items()} for flows in self.flows]

    def service_in(self, solution: Solution) -> Service:
        grades = self._plant.grades
        return Service(
            {outlet: [solution[load] for load in loads] for outlet, loads in self._loads.items()},
            {
                name: grades[name].safety_stock_in_silos - solution[own[0]]
                for name, own in self._below.items()
            },
            {name: grades[name].safety_stock_in_bags - solution[own[1]] for name, own in self._below.items()},
        )
