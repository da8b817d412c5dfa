"""The line as the model and the search see it: lots that pass all stages, measured at the last."""

import math
import operator
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from xlplanner.plants.flow_line.data import LEAST_RUN, Period, Plan, Plant, Run, Stage

SetUp = str | None  # the last product; None while the stages are as at the start


class Lot(NamedTuple):
    product: str
    quantity: float


Lots = Sequence[Sequence[Lot]]  # in order, for each period


class Route(NamedTuple):
    """By stage, for each unit that leaves the last."""

    hours: Sequence[float]
    outputs: Sequence[float]
    cost: float  # of making that unit
    least: float  # of a lot


class Change(NamedTuple):
    """From one product to the next, on the whole line."""

    hours: Sequence[float]  # by stage
    cost: float
    least: float  # of the lot that it leads to, with the minute that a changeover asks for


class Line:
    def __init__(self, plant: Plant) -> None:
        self.plant, commitments = plant, plant.commitments
        self.routes = {product: _route(plant, product) for product in plant.makes}
        self.stages = [
            replace(stage, stretches=stage.open_between(commitments.free_from(stage.name), math.inf))
            for stage in plant.stages
        ]
        self.locks: list[dict[str, dict[int, Run]]] = [{} for _ in plant.periods]  # by product and stage
        for run in (run for run in commitments.locked if run.product in self.routes):
            own = self.locks[plant.period_of(run).number].setdefault(run.product, {})
            own[plant.place_of[run.stage]] = run
        self._changes: dict[tuple[SetUp, str], Change | None] = {}

    def change(self, source: SetUp, target: str) -> Change | None:
        """None if some stage forbids it."""
        if (source, target) not in self._changes:
            between, route = self.plant.changeovers.between, self.routes[target]
            rows = [between(stage.name, source or stage.set_up_for, target) for stage in self.stages]
            minutes = (LEAST_RUN / hours for row, hours in zip(rows, route.hours, strict=True) if row)
            hours, cost = [row.time if row else 0.0 for row in rows], sum(row.cost for row in rows if row)
            is_allowed = all(row.allowed for row in rows if row)
            self._changes[source, target] = (
                Change(hours, cost, max([route.least, *minutes])) if is_allowed else None
            )
        return self._changes[source, target]

    @cached_property
    def locked(self) -> Sequence[Mapping[str, float]]:
        """The quantities of each period's locked lots, in the order in which their locked rows start."""
        return [{name: self._finished(runs.values()) for name, runs in own.items()} for own in self.locks]

    def locked_lots(self, period: int) -> list[Lot]:
        return [Lot(*own) for own in self.locked[period].items()]

    def _finished(self, runs: Iterable[Run]) -> float:
        at, last = max((self.plant.place_of[run.stage], run) for run in runs)
        return last.quantity / self.routes[last.product].outputs[at]

    @cached_property
    def most(self) -> Mapping[str, Sequence[float]]:
        """Of each product in each period, with the line to itself."""
        longest = [[_longest(stage, period) for stage in self.stages] for period in self.plant.periods]
        return {
            product: [min(map(operator.truediv, own, route.hours)) for own in longest]
            for product, route in self.routes.items()
        }

    def lots_of(self, plan: Plan) -> list[list[Lot]]:
        """A product that the plan has at only some stages counts as a whole lot."""
        runs: dict[tuple[int, str], list[Run]] = defaultdict(list)
        for run in (run for run in plan.runs if run.product in self.routes):
            runs[self.plant.period_of(run).number, run.product].append(run)
        lots: list[list[Lot]] = [[] for _ in self.plant.periods]
        for (period, product), own in sorted(runs.items(), key=lambda pair: _when(pair[1])):
            lots[period].append(Lot(product, self._finished(own)))
        return lots

    def needs(self, product: str, accounts: Iterable[Sequence[float]]) -> list[float]:
        """What must have been made by each period's end, for these demands and the Min stock."""
        needs, so_far = [], self.plant.products[product].min_stock
        for given, *demands in zip(self.plant.given[product], *accounts, strict=True):
            so_far += sum(demands) - given
            needs.append(so_far)
        return needs


def _longest(stage: Stage, period: Period) -> float:
    return max((end - start for start, end in stage.open_between(period.start, period.end)), default=0.0)


def _when(runs: Sequence[Run]) -> tuple[float, float]:
    return min(run.start for run in runs), min(run.end for run in runs)


def _route(plant: Plant, product: str) -> Route:
    rates = [plant.rates[product, stage.name] for stage in plant.stages]
    outputs = [1 / math.prod(later.good_share for later in rates[at + 1 :]) for at in range(len(rates))]
    hours = [output / rate.good_rate for output, rate in zip(outputs, rates, strict=True)]
    row = plant.products[product]
    running = sum(stage.cost_per_hour * own for stage, own in zip(plant.stages, hours, strict=True))
    least = max(
        row.min_run_quantity, *(rate.min_run_time / own for rate, own in zip(rates, hours, strict=True))
    )
    return Route(hours, outputs, row.cost_per_unit + running, least)
