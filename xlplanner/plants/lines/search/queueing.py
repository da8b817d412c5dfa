"""Drafts for lines that make one lot of a fixed size in each window, such as one batch in a shift."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from xlplanner.plants.lines.data import Plan, Plant, Run
from xlplanner.plants.lines.search.sketching import FORBIDDEN
from xlplanner.plants.lines.search.windows import LineTime
from xlplanner.plants.lines.sheets import Rate
from xlplanner.solving.annealing import between, ways

if TYPE_CHECKING:
    from xlplanner.plants.lines.search.compiled.queue_moves import Queue

_MOVES = 5000  # between two looks at the clock
_HEAT = (0.35, 0.06)  # from start to end, as shares of the usual changeover's cost
_LATENESS = 3.0  # likewise


def makes_whole_windows(plant: Plant) -> bool:
    """And each product has one line, so that nothing is left to choose but each line's order."""
    if max(Counter(product for _, product in plant.rates).values(), default=0) != 1 or plant.rates.own:
        return False
    longest = {
        line: max((w.hours for w in LineTime(plant, line).windows), default=0.0) for line in plant.lines
    }
    return all(
        0 < longest[rate.line] <= rate.setup_time + _hours(plant, rate) + 1e-9
        for rate in plant.rates.values()
    )


def _hours(plant: Plant, rate: Rate) -> float:
    product = plant.products[rate.product]
    return max(
        rate.min_run_time, plant.families[product.family].min_run_time, product.min_run_quantity / rate.rate
    )


def queued(plant: Plant, seconds: float, random: Random) -> Plan:
    lines = (_Line(plant, line) for line in plant.lines)
    return Plan(tuple(run for line in lines for run in line.runs(seconds / len(plant.lines), random)))


class _Line:
    def __init__(self, plant: Plant, line: str) -> None:
        self._plant, self._line, self._windows = plant, line, LineTime(plant, line).windows
        self._rates = [rate for rate in plant.rates.values() if rate.line == line]
        self._stores = [plant.stores[plant.site_of(line), rate.product] for rate in self._rates]
        self._sizes = [rate.rate * _hours(plant, rate) for rate in self._rates]

    def runs(self, seconds: float, random: Random) -> Iterator[Run]:
        from xlplanner.plants.lines.search.compiled.queue_moves import anneal_queue

        queue = self._queue()
        for way in ways(max(seconds, 1e-3)) if len(queue.order) else ():
            heat = between(*_HEAT, way) * queue.lateness / _LATENESS
            anneal_queue(queue, _MOVES, heat, random.randrange(2**31))
        for product, number in zip(queue.order, queue.windows, strict=True):
            if number >= 0:
                rate, window = self._rates[product], self._windows[number]
                yield Run(
                    self._line, rate.product, window.start + rate.setup_time, window.end, self._sizes[product]
                )

    def _queue(self) -> "Queue":
        from xlplanner.plants.lines.search.compiled.queue_moves import Queue

        dues = [self._dues(product) for product in range(len(self._rates))]
        products = np.repeat(np.arange(len(dues)), [len(own) for own in dues])
        flat = np.array([due for own in dues for due in own], dtype=np.int64)
        order, (costs, gaps) = products[np.argsort(flat, kind="stable")], self._changeovers()
        usual = costs[(costs > 0) & (costs < FORBIDDEN)]
        holding = np.array([store.product.holding_cost for store in self._stores]) * self._sizes
        ends = np.cumsum([len(own) for own in dues], dtype=np.int64)
        lateness = _LATENESS * float(usual.mean() if len(usual) else holding.sum())
        return Queue(
            order,
            order.copy(),
            np.full_like(order, -1),
            flat,
            ends,
            ends.copy(),
            holding,
            costs,
            gaps,
            lateness,
        )

    def _dues(self, product: int) -> Sequence[int]:
        """For each lot that is needed, the last window that is in time."""
        store, periods = self._stores[product], [window.period.number for window in self._windows]
        needed = np.array(store.net_demand)
        lots = np.maximum.accumulate(np.ceil(needed / self._sizes[product] - 1e-9))
        due = (
            np.searchsorted(lots, np.arange(1, min(lots[-1], len(periods)) + 1))
            - store.product.release_periods
        )
        return list(np.maximum(np.searchsorted(periods, due, side="right") - 1, 0))

    def _changeovers(self) -> tuple[np.ndarray, np.ndarray]:
        families = [store.product.family for store in self._stores]
        sources = [*families, self._plant.lines[self._line].set_up_for]
        costs = np.zeros((len(sources), len(families)))
        gaps, hours = np.zeros(costs.shape, dtype=np.int64), max(window.hours for window in self._windows)
        for source, target in np.ndindex(costs.shape):
            if row := self._plant.changeovers.between(self._line, sources[source], families[target]):
                costs[source, target] = row.cost if row.allowed else FORBIDDEN
                gaps[source, target] = math.ceil(row.time / hours - 1e-9)
        return costs, gaps
