"""The best quantities for given sequences: one small linear program, which each change of sequence only nudges.

It has no times. A period's lots are limited by the paths that were seen to overrun it.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from xlplanner.plants.flow_line.data import TIME_SLACK
from xlplanner.plants.flow_line.model.stock import sell
from xlplanner.plants.flow_line.search.line import Change, Line, Lot, SetUp
from xlplanner.plants.flow_line.search.paths import LEAD, Link, Path, Paths
from xlplanner.solving.highs import loaded
from xlplanner.solving.model import Model

_MOST_ROUNDS, _MOST_NEW_ROWS = 40, 200
_OVERRUN = TIME_SLACK / 10
_OPTIONS = {"presolve": "off", "simplex_dual_edge_weight_strategy": 1, "simplex_scale_strategy": 0}


@dataclass(eq=False)
class _Limit:
    row: int
    path: Path
    price: float = 0.0  # of an hour more on it


@dataclass(frozen=True)
class Stint:
    """One period of a draft."""

    set_up: SetUp
    sequence: tuple[str, ...]
    changes: Sequence[Change]  # that lead to each lot
    cost: float  # of these, and of lots that come or go against the earlier plan


class Sizer:
    def __init__(self, line: Line, breach_cost: float) -> None:
        self._line, periods, model = line, line.plant.periods, Model()
        self._place = {product: place for place, product in enumerate(line.routes)}
        self._width = len(self._place) + len(line.stages)  # a period's columns: quantities, then leads
        columns = [[model.amount(0) for _ in range(self._width)] for _ in periods]
        for product in line.plant.products:
            made = [own[self._place[product]] if product in self._place else 0 for own in columns]
            sell(model, line.plant, product, made)
            for quantity in made if product in self._place else ():
                model.charge(line.routes[product].cost, quantity)
        for breach in model.breaches:
            model.charge(breach_cost, breach)
        model.breaches.clear()  # so that they are not held at 0
        self._highs = loaded(model.matrix, False, **_OPTIONS)
        self._paths = [Paths(line, period) for period in periods]
        self._limits: list[list[_Limit]] = [[] for _ in periods]
        self._first_row = self._tidied = self._rows = len(model.constraints)
        self.stints = [Stint(None, (), (), 0.0) for _ in periods]
        self._values = np.zeros((len(periods), self._width))
        self.cost = math.inf

    def lots(self) -> list[list[Lot]]:
        each = enumerate(self.stints)
        return [
            [Lot(name, float(self._values[at, self._place[name]])) for name in own.sequence]
            for at, own in each
        ]

    def hour_prices(self, period: int) -> dict[str, list[float]]:
        """For each lot, what an hour more of it costs at each stage."""
        prices = {product: [0.0] * len(self._line.stages) for product in self.stints[period].sequence}
        for limit in self._limits[period]:
            if limit.price:
                for product, at, sign in limit.path.links:
                    if product != LEAD:
                        prices[product][at] += sign * limit.price
        return prices

    def adopt(self, stints: Mapping[int, Stint], moved: Collection[str], ceiling: float) -> bool:
        """These periods, if the whole then costs less than the ceiling. Only `moved` products change places."""
        was = {at: (self.stints[at], {own: own.path for own in self._limits[at]}) for at in stints}
        for at, stint in stints.items():
            paths, (old, limits) = self._paths[at], was[at]
            if stint.sequence != old.sequence:
                each = limits.items() if paths.can_reroute and stint.sequence else ()
                limits = {
                    own: paths.rerouted(path, stint.sequence, stint.changes, moved) for own, path in each
                }
            self._set(at, stint, limits, moved)
            for path in () if limits else paths.straight(stint.sequence, stint.changes):
                self._add(at, path)
        if self._solve(set(stints), ceiling):
            self._tidy()
            return True
        for at, (stint, limits) in was.items():
            self._set(at, stint, limits, moved)
        return False

    def _set(self, at: int, stint: Stint, limits: Mapping[_Limit, Path], moved: Collection[str]) -> None:
        self._bound_quantities(at, stint)
        for limit in (own for own in self._limits[at] if own not in limits):
            self._highs.changeRowBounds(limit.row, -math.inf, math.inf)
        for limit, path in limits.items():
            limit.path = path
            self._highs.changeRowBounds(limit.row, -math.inf, path.hours)
            for column, weight in self._weights(
                at, (link for link in path.links if link[0] in moved)
            ).items():
                self._highs.changeCoeff(limit.row, column, weight)
        self.stints[at], self._limits[at] = stint, list(limits)

    def _bound_quantities(self, at: int, stint: Stint) -> None:
        lower, upper = np.zeros(self._width), np.zeros(self._width)
        for product, change in zip(stint.sequence, stint.changes, strict=True):
            place, locked = self._place[product], self._line.locked[at].get(product)
            lower[place] = change.least if locked is None else locked
            upper[place] = self._line.most[product][at] if locked is None else locked
        if stint.sequence:
            lower[len(self._place) :] = upper[len(self._place) :] = stint.changes[0].hours
        columns = np.arange(at * self._width, (at + 1) * self._width, dtype=np.int32)
        self._highs.changeColsBounds(self._width, columns, lower, upper)

    def _weights(self, at: int, links: Iterable[Link]) -> dict[int, float]:
        weights: dict[int, float] = defaultdict(float)
        for product, stage, sign in links:
            if product == LEAD:
                weights[at * self._width + len(self._place) + stage] += 1.0
            else:
                weights[at * self._width + self._place[product]] += (
                    sign * self._line.routes[product].hours[stage]
                )
        return weights

    def _add(self, at: int, path: Path) -> None:
        weights = self._weights(at, path.links)
        columns = np.fromiter(weights, dtype=np.int32)
        self._highs.addRow(
            -math.inf, path.hours, len(columns), columns, np.fromiter(weights.values(), dtype=float)
        )
        self._limits[at].append(_Limit(self._rows, path))
        self._rows += 1

    def _solve(self, doubtful: set[int], ceiling: float) -> bool:
        highs, checked = self._highs, self._values
        fixed = sum(stint.cost for stint in self.stints)
        highs.setOptionValue("objective_bound", ceiling - fixed)
        for _ in range(_MOST_ROUNDS):
            highs.run()
            cost = highs.getObjectiveValue() + fixed
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or cost >= ceiling:
                return False
            solution = highs.getSolution()
            values = np.array(solution.col_value[: checked.size]).reshape(checked.shape)
            doubtful |= set(np.flatnonzero((abs(values - checked) > 1e-9).any(axis=1)).tolist())
            doubtful, checked = {at for at in doubtful if self._cuts_off(at, values[at].tolist())}, values
            if not doubtful:
                self._values, self.cost, duals = values, cost, solution.row_dual
                for limit in itertools.chain(*self._limits):
                    limit.price = -duals[limit.row]
                return True
        return False

    def _cuts_off(self, at: int, values: Sequence[float]) -> bool:
        stint = self.stints[at]
        if not stint.sequence:
            return False
        quantities = {product: values[self._place[product]] for product in stint.sequence}
        path = self._paths[at].longest(stint.sequence, stint.changes, quantities)
        if path.overrun > _OVERRUN:
            self._add(at, path)
        return path.overrun > _OVERRUN

    def _tidy(self) -> None:
        """Paths that no longer bind only slow the solver down, but for the first few of each period."""
        if self._rows > self._tidied + _MOST_NEW_ROWS:
            stages = len(self._line.stages)
            self._limits = [
                [*own[:stages], *(other for other in own[stages:] if other.price)] for own in self._limits
            ]
            used = {limit.row: limit for limit in itertools.chain(*self._limits)}
            gone = np.array(
                [row for row in range(self._first_row, self._rows) if row not in used], dtype=np.int32
            )
            self._highs.deleteRows(len(gone), gone)
            for row, was in enumerate(sorted(used), self._first_row):
                used[was].row = row
            self._tidied = self._rows = self._first_row + len(used)
