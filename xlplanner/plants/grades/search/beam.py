"""Promising runs of grades without a solver: a beam search that only knows each grade's total stock."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from xlplanner.plants.grades.flows import Kept
from xlplanner.plants.grades.routes import Leg, Node, Routes
from xlplanner.solving.matrix import Floats, Indices

_KINDS = 5  # at each node, so many different numbers of changes are kept
_USUAL_LEGS = 1500  # with more, the beam gets narrower
_LOOKS = 12  # at later steps
_COST, _CHANGES, _LEG, _PARENT, _STOCK = range(5)  # the columns of a beam


class _Prices(NamedTuple):
    demand: Floats
    closing: Floats


class Beam:
    def __init__(self, routes: Routes, kept: Kept, width: int) -> None:
        """`width` is how many runs are kept at each node, for each number of changes."""
        plant = routes.plant
        self._routes, self._plant, self._first = routes, plant, kept.first
        self._at = {grade: number for number, grade in enumerate(plant.grades)}
        self._width = max(width * _USUAL_LEGS // max(len(routes.legs), _USUAL_LEGS), 2)
        self._needs, self._closing = kept.needs()
        self._prices = self._prices_of_misses()
        self._opening = np.array([[0.0] * _STOCK + [kept.in_silos(grade) for grade in plant.grades]])

    def _prices_of_misses(self) -> _Prices:
        plant, grades = self._plant, self._plant.grades.values()
        late = [None if g.backlog_cost is None else g.backlog_cost * plant.horizon / 3 for g in grades]
        demand = [
            min((own for own in pair if own is not None), default=None)
            for pair in zip(late, (grade.shortfall_cost for grade in grades), strict=True)
        ]
        closing = [grade.safety_stock_cost for grade in grades]
        dearest = max(1.0, *(own or 0.0 for own in (*demand, *closing)))
        strict = 1000 * max([dearest, *(leg.cost / plant.lot for leg in self._routes.legs)])
        return _Prices(
            *(np.array([strict if own is None else own for own in each]) for each in (demand, closing))
        )

    def paths(self, most: int) -> list[list[Leg]]:
        """The best first. They differ in their last grade or in their number of changes."""
        routes, beams = self._routes, dict[Node, Floats]()
        arriving: dict[Node, list[Floats]] = defaultdict(list, {routes.start: [self._opening]})
        for number, leg in enumerate(routes.legs):
            if leg.source not in beams:
                beams[leg.source] = self._thinned(
                    np.vstack(arriving.pop(leg.source)), leg.source[0], self._width
                )
            end = min(leg.target[0], routes.end), leg.target[1]
            arriving[end].append(self._after(beams[leg.source], leg, number))
        ends = (run for own in arriving.values() for run in self._thinned(np.vstack(own), routes.end, 1))
        paths = []
        for run in sorted(ends, key=lambda run: (*self._outlook(run[None], routes.end)[0], run[_CHANGES]))[
            :most
        ]:
            path = [routes.legs[int(run[_LEG])]]
            while path[-1].source != routes.start:
                run = beams[path[-1].source][int(run[_PARENT])]
                path.append(routes.legs[int(run[_LEG])])
            paths.append(path[::-1])
        return paths

    def _after(self, beam: Floats, leg: Leg, number: int) -> Floats:
        after = beam.copy()
        after[:, :_STOCK] += (leg.cost, leg.change is not None, 0, 0)
        after[:, _LEG], after[:, _PARENT] = number, np.arange(len(beam))
        gain, lowest = np.zeros((2, len(self._at)))
        for step, grade in self._routes.steps_of(leg):
            gain += self._needs[step] - self._needs[step + 1]
            gain[self._at[grade]] += self._plant.lot * (step >= self._first)
            lowest = np.minimum(lowest, gain)
        missed = (-beam[:, _STOCK:] - lowest).clip(min=0)
        after[:, _STOCK:] += gain + missed
        after[:, _COST] += missed @ self._prices.demand
        return after

    def _outlook(self, beam: Floats, now: int) -> tuple[Floats, Floats]:
        """The cost with what can no longer be made in time, and how much is still to be made."""
        steps, lot = self._plant.steps, self._plant.lot
        now = min(max(now, 0), steps)
        later = np.linspace(now, steps, _LOOKS).round().astype(int)
        lacks = self._needs[later] - self._needs[now] - beam[:, None, _STOCK:]
        too_late = (lacks.clip(min=0).sum(axis=2) - lot * (later - now)).max(axis=1).clip(min=0)
        closing = (lacks[:, -1] + self._closing).clip(min=0)
        to_make = closing.sum(axis=1)
        below = (closing @ self._prices.closing) * (1 - lot * (steps - now) / to_make.clip(min=1e-9)).clip(
            min=0
        )
        return (beam[:, _COST] + np.maximum(too_late * self._prices.demand.min(), below)).round(6), to_make

    def _thinned(self, beam: Floats, now: int, width: int) -> Floats:
        cost, to_make = self._outlook(beam, now)
        ranked: Indices = np.lexsort((beam[:, _CHANGES], to_make.round(6), cost)).astype(np.int32)
        kinds: dict[float, dict[bytes, int]] = {}
        for at, changes, stock in zip(
            ranked, beam[ranked, _CHANGES], beam[ranked, _STOCK:].round(6), strict=True
        ):
            if (changes in kinds or len(kinds) < _KINDS) and len(
                own := kinds.setdefault(changes, {})
            ) < width:
                own.setdefault(stock.tobytes(), at)
        return beam[[at for own in kinds.values() for at in own.values()]]
