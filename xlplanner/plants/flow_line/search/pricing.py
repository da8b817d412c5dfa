"""A quick guess at what a change of sequences saves, with the line's hours at their present prices.

It is on the hopeful side, so a change that it rejects is not worth a solve.
"""

import math
import operator
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.flow_line.search.line import Line
from xlplanner.plants.flow_line.search.sizing import Sizer, Stint

Prices = Sequence[float]  # of an hour at each stage


class _Wants(NamedTuple):
    """An account's demand that stock and locked lots do not cover, from the last period back."""

    demand: Sequence[float]
    backlog_cost: float
    never: float  # beyond the backlog, for a unit that is still owed at the end
    lost: float


def _wants(line: Line, product: str, breach_cost: float) -> list[_Wants]:
    plant = line.plant
    accounts = sorted(plant.accounts[product], key=lambda own: -own.terms.loss(1))
    demands = [list(account.demand) for account in accounts]
    spare = -plant.products[product].min_stock
    for at, given in enumerate(plant.given[product]):
        spare += given + line.locked[at].get(product, 0.0)
        for demand in demands:
            taken = min(max(spare, 0.0), demand[at])
            demand[at], spare = demand[at] - taken, spare - taken
    wants = [_Wants([*[0.0] * (len(plant.periods) - 1), -spare], math.inf, 0.0, breach_cost)] * (spare < 0)
    for (price, backlog_cost, shortfall_cost), demand in zip(
        (a.terms for a in accounts), demands, strict=True
    ):
        lost = breach_cost if shortfall_cost is None else price + shortfall_cost
        wants.append(_Wants(demand[::-1], math.inf if backlog_cost is None else backlog_cost, price, lost))
    return wants


class Pricer:
    def __init__(self, line: Line, sizer: Sizer, breach_cost: float) -> None:
        self._line, self._sizer, self._free = line, sizer, [0.0] * len(line.stages)
        self._wants = {product: _wants(line, product, breach_cost) for product in line.routes}
        self._prices: dict[int, Mapping[str, Prices]] = {}
        self._changeovers: dict[int, float] = {}
        self._supplies: dict[str, tuple[list[float], float]] = {}

    def forget(self) -> None:
        """The draft has changed, and so have the prices."""
        self._prices, self._changeovers, self._supplies = {}, {}, {}

    def guess(self, stints: Mapping[int, Stint], moved: Collection[str]) -> float:
        """The rise in cost. `moved` are the products that come, go or change their place."""
        rise, unit_costs = 0.0, {product: list(self._supply(product)[0]) for product in moved}
        for at, stint in stints.items():
            prices = self._prices_along(at, stint, moved)
            rise += _priced_changes(stint, prices) - self.changeovers(at)
            for product in moved:
                runs = self._is_open(product, at, stint)
                unit_costs[product][at] = self._unit_cost(product, prices[product]) if runs else math.inf
        return rise + sum(
            self._serving(name, own) - self._supply(name)[1] for name, own in unit_costs.items()
        )

    def changeovers(self, at: int) -> float:
        """With the price of their hours."""
        if at not in self._changeovers:
            self._changeovers[at] = _priced_changes(self._sizer.stints[at], self._prices_in(at))
        return self._changeovers[at]

    def _prices_in(self, at: int) -> Mapping[str, Prices]:
        if at not in self._prices:
            self._prices[at] = self._sizer.hour_prices(at)
        return self._prices[at]

    def _prices_along(self, at: int, stint: Stint, moved: Collection[str]) -> Mapping[str, Prices]:
        """A lot that is new to its place pays as the next one does."""
        known, was = self._prices_in(at), self._sizer.stints[at].sequence
        if stint.sequence == was:
            return known
        prices, following = {}, known[was[-1]] if was else self._free
        for product in reversed(stint.sequence):
            prices[product] = following = following if product in moved else known[product]
        return prices

    def _is_open(self, product: str, at: int, stint: Stint) -> bool:
        return product in stint.sequence and product not in self._line.locks[at]

    def _unit_cost(self, product: str, prices: Prices) -> float:
        route = self._line.routes[product]
        return route.cost + math.fsum(map(operator.mul, prices, route.hours))

    def _supply(self, product: str) -> tuple[list[float], float]:
        """What a unit costs from each period, and all demand from the cheapest."""
        if product not in self._supplies:
            unit_costs = [
                self._unit_cost(product, self._prices_in(at)[product])
                if self._is_open(product, at, own)
                else math.inf
                for at, own in enumerate(self._sizer.stints)
            ]
            self._supplies[product] = unit_costs, self._serving(product, unit_costs)
        return self._supplies[product]

    def _serving(self, product: str, unit_costs: Sequence[float]) -> float:
        holding_cost, early, from_stock = self._line.plant.products[product].holding_cost, math.inf, []
        for own in unit_costs:
            early = own if own < early + holding_cost else early + holding_cost
            from_stock.append(early)
        cost = 0.0
        for demands, backlog_cost, late, lost in self._wants[product]:
            for demand, own, early in zip(demands, reversed(unit_costs), reversed(from_stock), strict=True):
                late = own if own < late + backlog_cost else late + backlog_cost
                if demand:
                    cost += demand * min(early, late, lost)
        return cost


def _priced_changes(stint: Stint, prices: Mapping[str, Prices]) -> float:
    each = zip(stint.sequence, stint.changes, strict=True)
    return stint.cost + sum(sum(map(operator.mul, prices[name], change.hours)) for name, change in each)
