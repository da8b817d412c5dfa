"""Drafts for plants whose lines never stop. A family counts as one product here; the model then shares it out."""

import itertools
from collections.abc import Callable, Iterator
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from xlplanner.plants.lines.data import LEAST_RUN, Plan, Plant, Run, Store
from xlplanner.plants.lines.search.windows import LineTime
from xlplanner.solving.annealing import between, ways

if TYPE_CHECKING:
    from xlplanner.plants.lines.search.compiled.campaign_moves import Furnaces, Rota

_MOVES = 3000  # between two looks at the clock
_HEAT = (0.2, 0.003)  # from start to end, as shares of the usual campaign's cost
_ANEW, _JOINS = 0.25, (0.15, 0.5)  # the others start from the best rota, so far along the schedule
_SPOILT = 300  # a broken rule, in usual campaigns
_FORBIDDEN = 10  # missing a demand that must be on time, or a storage limit, in the dearest other misses
_MOST_IN_A_WINDOW = 6  # campaigns, on average


def never_stops(plant: Plant) -> bool:
    """And each line keeps its set-up from start to end, with no cleanings."""
    times = [LineTime(plant, line) for line in plant.lines]
    return (
        len(plant.sites) == 1
        and not any(line.may_stand_idle or line.max_run_between_cleanings for line in plant.lines.values())
        and all(own.windows and not own.windows[-1].cleans and plant.repertoire[own.line] for own in times)
    )


class Campaigner:
    def __init__(self, plant: Plant) -> None:
        self._plant, self._times = plant, [LineTime(plant, line) for line in plant.lines]
        self._families = list(dict.fromkeys(name for own in plant.repertoire.values() for name in own))
        self._stores: dict[str, list[Store]] = {family: [] for family in self._families}
        for store in plant.stores.values():
            self._stores.get(store.product.family, []).append(store)
        self._furnaces = self._as_arrays()
        self._best: tuple[float, Rota] | None = None

    def draft(self, seconds: float, random: Random) -> Plan:
        from xlplanner.plants.lines.search.compiled.campaign_moves import anneal_rota

        start = self._best[1] if self._best and random.random() > _ANEW else None
        rota, joins = (_copy(start), random.uniform(*_JOINS)) if start else (self._in_turn(), 0.0)
        trial, usual, cost = _copy(rota), self._furnaces.spoilt / _SPOILT, np.inf
        for way in ways(seconds, joins):
            heat = between(*_HEAT, way)
            cost = anneal_rota(self._furnaces, rota, trial, _MOVES, heat * usual, random.randrange(2**31))
        if self._best is None or cost < self._best[0]:
            self._best = cost, rota
        return Plan(tuple(run for line in range(len(self._times)) for run in self._runs(rota, line)))

    def _in_turn(self) -> "Rota":
        """Each line goes round its families, with a window's time for each."""
        from xlplanner.plants.lines.search.compiled.campaign_moves import Rota

        length = _MOST_IN_A_WINDOW * self._furnaces.ends.shape[1]
        families = [np.resize(np.flatnonzero(rates), length) for rates in self._furnaces.rates]
        hours = [np.full(length, max(window.hours for window in own.windows)) for own in self._times]
        return Rota(np.array(families, dtype=np.int64), np.array(hours, dtype=float))

    def _runs(self, rota: "Rota", line: int) -> Iterator[Run]:
        """They tell only which family runs in which window, and in what order."""
        own, furnaces, at, before = self._times[line], self._furnaces, 0.0, -1
        for family, hours in zip(rota.families[line], rota.hours[line], strict=True):
            start = at + furnaces.change_hours[line, before, family]
            at, before = start + max(hours, furnaces.least_hours[line, before, family]), family
            for window, end in zip(own.windows, furnaces.ends[line], strict=False):
                first, last = max(start, end - window.hours), min(at, end)
                for rate in self._plant.rates_of(own.line, self._families[family], 0) if first < last else ():
                    yield Run(own.line, rate.product, window.end + first - end, window.end + last - end, 0.0)

    def _as_arrays(self) -> "Furnaces":
        from xlplanner.plants.lines.search.compiled.campaign_moves import Furnaces

        rates = np.array(
            [[self._rate(line, family) for family in self._families] for line in self._plant.lines]
        )
        steps = np.array([self._steps(own) for own in self._times])
        hours, costs, least = (steps[..., figure].copy() for figure in range(3))
        keeping = self._mean(lambda store, period: store.keeping_cost(period))
        needs, prices, forbidden = self._levels(keeping)
        is_change = np.isfinite(costs) & (costs + hours > 0)
        window = max(own.windows[0].hours for own in self._times)
        usual = (costs[is_change].mean() if is_change.any() else 0.0) + keeping.mean() * rates.max() * window
        spoilt, site = _SPOILT * float(usual or 1.0), self._plant.sites[0]
        return Furnaces(
            *self._windows(),
            rates,
            hours,
            np.minimum(costs, spoilt),
            least,
            self._mean(_unit_cost).mean(axis=0),
            keeping,
            needs,
            prices,
            self._room(site),
            float(self._plant.overflow_costs.get(site, forbidden)),
            spoilt,
            np.zeros(keeping.shape),
            np.zeros(len(self._families), np.int64),
            np.zeros(len(self._times), np.int64),
        )

    def _windows(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        shape = len(self._times), max(len(own.windows) for own in self._times) + 1
        ends, periods, stops = np.full(shape, -1.0), np.zeros(shape, np.int64), np.zeros(shape, np.bool_)
        for line, own in enumerate(own.windows for own in self._times):
            ends[line, : len(own)] = np.cumsum([window.hours for window in own])
            periods[line, : len(own)] = [window.period.number for window in own]
            stops[line, 1 : len(own)] = [
                first.end < second.start for first, second in itertools.pairwise(own)
            ]
        return ends, periods, stops

    def _rate(self, line: str, family: str) -> float:
        """For the mix of products that is in demand."""
        mix = [
            (_weight(store), self._plant.rates[line, store.product.product].rate)
            for store in self._stores[family]
            if (line, store.product.product) in self._plant.rates
        ]
        return sum(weight for weight, _ in mix) / sum(weight / rate for weight, rate in mix) if mix else 0.0

    def _steps(self, own: LineTime) -> list[list[tuple[float, float, float]]]:
        """From each family, and last from the start: hours, cost, and the shortest campaign."""
        repertoire, under_way = self._plant.repertoire[own.line], self._plant.lines[own.line].set_up_for

        def step(source: str | None, name: str, opens: bool) -> tuple[float, float, float]:
            row, family = own.step(source, name), self._plant.families[name]
            goes_on = opens and name == under_way
            least = own.opening_debt() if goes_on else max(family.min_campaign, family.min_run_time)
            is_barred = (own.opening_debt() and not goes_on) if opens else name == source
            if is_barred or name not in repertoire or (row and not row.allowed):
                return 0.0, np.inf, max(least, LEAST_RUN)
            return (row.time if row else 0.0), (row.cost if row else 0.0), max(least, 2 * LEAST_RUN)

        sources = [*((family, False) for family in self._families), (own.opening.family, True)]
        return [[step(source, name, opens) for name in self._families] for source, opens in sources]

    def _mean(self, figure: Callable[[Store, int], float]) -> np.ndarray:
        """By period and family, weighted by demand."""
        periods = range(len(self._plant.periods))
        means = (
            np.average([[figure(store, at) for at in periods] for store in own], 0, list(map(_weight, own)))
            for own in self._stores.values()
        )
        return np.column_stack(list(means))

    def _levels(self, keeping: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        """What each level of stock needs and costs, and the price of what is forbidden."""
        earns, last = self._plant.seeks_profit, len(self._plant.periods) - 1
        needs = np.stack([sum(_needs(store) for store in own) for own in self._stores.values()], axis=1)
        late = self._mean(lambda store, period: _late_cost(store, period, earns, period == last))
        safety = self._mean(lambda store, period: store.terms[period].safety_stock_cost)
        target = self._mean(lambda store, period: store.product.closing_target_cost * (period == last))
        forbidden = _FORBIDDEN * float(
            max(late.max(), safety.max(), target.max(), keeping.sum(axis=0).max(), 1.0)
        )
        late += forbidden * self._mean(lambda store, _: store.must_be_on_time)
        return needs, np.stack([late + keeping - safety, safety, target], axis=2), forbidden

    def _room(self, site: str) -> np.ndarray:
        taken = sum(np.array(store.net_demand) for own in self._stores.values() for store in own)
        return np.asarray(self._plant.storage.get(site, np.inf) + taken, dtype=float)


def _copy(rota: "Rota") -> "Rota":
    return rota._replace(families=rota.families.copy(), hours=rota.hours.copy())


def _weight(store: Store) -> float:
    return sum(store.demand) + 1e-6


def _needs(store: Store) -> np.ndarray:
    levels = [(0.0, terms.safety_stock, store.closing_target) for terms in store.terms]
    return np.asarray(np.maximum(np.array(store.net_demand)[:, None] + levels, 0.0))


def _unit_cost(store: Store, period: int) -> float:
    return store.terms[period].cost_per_unit + store.terms[period].holding_cost * (store.arrivals_held or 0.0)


def _late_cost(store: Store, period: int, earns: bool, is_last: bool) -> float:
    """A sale that would be lost counts as late, at half its loss for each period."""
    terms = store.terms[period]
    if terms.backlog_cost is None:
        return ((terms.shortfall_cost or 0.0) + terms.price * earns) / 2
    return terms.backlog_cost + terms.price * earns * is_last
