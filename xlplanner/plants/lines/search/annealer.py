"""Annealing a sketch of the plant, for drafts whose quantities and times the model then works out."""

from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from xlplanner.plants.lines.data import Plan, Plant
from xlplanner.plants.lines.search.campaigning import Campaigner, never_stops
from xlplanner.plants.lines.search.compiled.records import MOST, Move, Sketch
from xlplanner.plants.lines.search.queueing import makes_whole_windows, queued
from xlplanner.plants.lines.search.sketching import FORBIDDEN, Sketcher, used
from xlplanner.solving.annealing import between, ways
from xlplanner.solving.compiling.cache import Cache

CACHE = Cache("xlplanner.plants.lines.search.compiled")
_LEAST_LOTS = 100  # with fewer, the solver is done by the time that the compiled code is loaded
_MOVES_A_ROUND = 10  # for each lot, between two changes of the windows' prices
_PRICE_STEP = 0.2
_ANEW = 0.3  # the share of drafts that start from nothing
_JOINS = (0.1, 0.6)  # how far along the schedule the others start
_MISSING = 30  # a demand that must be on time, missed, in lots' worth
_FIRST_SECONDS_A_LOT, _LEAST_SECONDS, _GROWTH, _MOST_GROWN = 4e-4, 0.3, 1.25, 4.0
_FIRST_SECONDS_FOR_CAMPAIGNS = 1.0


class _Schedule(NamedTuple):
    """From start to end. Temperatures are shares of the largest and of the smallest usual fixed cost."""

    heat: tuple[float, float]
    stiffness: tuple[float, float]
    mix: dict[Move, float]


_MANY_LOTS = _Schedule(
    (0.3, 0.05), (0.3, 30.0), dict(zip(Move, (15, 6, 2, 12, 15, 5, 10, 8, 3, 1), strict=True))
)
# A small plant gets many drafts, so each may overfill its windows more boldly: the model sorts out the failures.
_FEW_LOTS, _FEW = _MANY_LOTS._replace(heat=(0.3, 0.015), stiffness=(0.1, 2.0)), 300
# Where one lot fills its window, a lot can move only by pushing others along.
_FULL_WINDOWS = _Schedule(
    (0.5, 0.5), (100.0, 300.0), {Move.TOGGLE: 1, Move.RELOCATE: 2, Move.PUSH: 5, Move.PUSH_CAMPAIGN: 10}
)


def suits(plant: Plant) -> bool:
    """False where rules that a sketch does not know would spoil most drafts."""
    bound, lines = plant.commitments, plant.lines.values()
    if plant.lanes or plant.change_cost or bound.locked.runs or bound.frozen_until > 0:
        return False
    if any(not line.may_stand_idle or plant.has_campaigns(line.line) for line in lines):
        return never_stops(plant) and len(plant.rates) * len(plant.periods) >= _LEAST_LOTS
    windows = len(plant.periods) + max(map(len, plant.downtime.values()), default=0)
    steps = sum(
        (len(families) + 2) ** 2
        for line, families in plant.repertoire.items()
        if plant.changeovers.cover(line)
    )
    largest = max(len(plant.rates), len(plant.stores), len(lines)) * windows
    return len(plant.rates) * len(plant.periods) >= _LEAST_LOTS and max(largest, steps) <= MOST


@dataclass(frozen=True)
class _Scales:
    """What is usual in this plant, so that one schedule suits all units and sizes."""

    demands: np.ndarray  # by store
    hours: float  # of a lot
    lot_cost: float  # with its hours
    large_cost: float
    small_cost: float


def _scales(sketch: Sketch, periods: int, steps: np.ndarray) -> _Scales:
    lots, cells = used(sketch, "lot"), used(sketch, "cell")
    wanted = np.maximum(cells["wanted"].reshape(-1, periods), 0.0)
    demands = wanted.sum(axis=1) / np.maximum((wanted > 0).sum(axis=1), 1)
    hours = np.maximum(demands[lots["store"]] * lots["pace"], lots["least_hours"]).mean()
    hour = max(lots["margin"].mean(), (cells["holding_cost"][lots["cell"]] / lots["pace"]).mean(), 1e-3)
    steps = steps[(steps["cost"] + steps["time"] > 0) & (steps["cost"] < FORBIDDEN)]
    set_up = (lots["setup_cost"] + lots["setup_time"] * hour).mean()
    changeover = (steps["cost"] + steps["time"] * hour).mean() if len(steps) else 0.0
    large = max(set_up, changeover) or hour * hours
    return _Scales(demands, hours, large + hour * hours, large, set_up or large / 8)


class Annealer:
    def __init__(self, plant: Plant) -> None:
        self._plant, self._drafts = plant, 0
        CACHE.fill_beside()

    @cached_property
    def _sketcher(self) -> Sketcher:
        return Sketcher(self._plant)

    @cached_property
    def _campaigner(self) -> Campaigner:
        return Campaigner(self._plant)

    @cached_property
    def _scales(self) -> _Scales:
        sketcher, periods = self._sketcher, len(self._plant.periods)
        scales = _scales(sketcher.sketch, periods, sketcher.sketch["steps"][: len(sketcher.steps)])
        sketcher.price_empty(_MISSING * scales.lot_cost / np.maximum(scales.demands, 1e-3))
        return scales

    def draft(self, best: Plan | None, seconds_left: float, random: Random) -> Plan | None:
        """None while the search is being compiled. Later drafts take longer, and most start from the best plan."""
        if not CACHE.is_filled:
            return None
        if not any(line.may_stand_idle for line in self._plant.lines.values()):
            self._drafts += 1
            return self._campaigner.draft(self._seconds(_FIRST_SECONDS_FOR_CAMPAIGNS, seconds_left), random)
        if not (lots := self._sketcher.sketch["lot_count"]):
            return None
        seconds = self._seconds(max(lots * _FIRST_SECONDS_A_LOT, _LEAST_SECONDS), seconds_left)
        is_anew = not self._drafts or random.random() < _ANEW
        self._drafts += 1
        if makes_whole_windows(self._plant):
            return queued(self._plant, seconds, random)
        return self.anneal(None if is_anew else best, seconds, random)

    def _seconds(self, first: float, seconds_left: float) -> float:
        return min(first * min(_GROWTH**self._drafts, _MOST_GROWN), 0.4 * seconds_left)

    def anneal(self, start: Plan | None, seconds: float, random: Random) -> Plan:
        """From a plan, it joins the schedule somewhere on its way, so that much of the plan survives."""
        from xlplanner.plants.lines.search.compiled.moves import anneal, set_lots

        sketcher, scales, windows = self._sketcher, self._scales, used(self._sketcher.sketch, "window")
        schedule = _FEW_LOTS if sketcher.sketch["lot_count"] < _FEW else _MANY_LOTS
        if scales.hours >= windows["hours"].mean() / 2:
            schedule = _FULL_WINDOWS
        mix = np.cumsum([schedule.mix.get(move, 0) for move in Move]) / sum(schedule.mix.values())
        set_lots(sketcher.sketches, *sketcher.lots_of(start or Plan()))
        joins = 0.0 if start is None else random.uniform(*_JOINS)
        moves = int(_MOVES_A_ROUND * sketcher.sketch["lot_count"])
        for way in ways(seconds, joins):
            heat = between(schedule.heat[0] * scales.large_cost, schedule.heat[1] * scales.small_cost, way)
            stiffness = between(*schedule.stiffness, way) * scales.lot_cost / scales.hours**2
            sketcher.sketch["stiffness"] = stiffness
            anneal(sketcher.sketches, moves, heat, random.randrange(2**31), mix)
            windows["price"] = np.maximum(windows["price"] + _PRICE_STEP * stiffness * windows["excess"], 0.0)
        return sketcher.draft()
