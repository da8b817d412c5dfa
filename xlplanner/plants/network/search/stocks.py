"""Each material's stock from now on, as a plan by rule adds batches."""

import math
from collections import defaultdict

from xlplanner.plants.network.data import Batch
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.needs import NOTHING


class Stocks:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._materials = frame, frame.plant.materials
        self.level = {name: own.opening for name, own in self._materials.items()}  # before now
        self.changes = {name: defaultdict(float, own) for name, own in frame.changes.items()}  # from now on
        self.made = dict.fromkeys(self.level, 0.0)  # by the new batches, less what they take
        self.is_sound = True  # so far, every stock has kept to its limits
        for own in self.changes.values():
            own[0] += 0.0  # the Opening stock is counted too

    def advance(self, now: float) -> None:
        for name, changes in self.changes.items():
            for time in sorted(time for time in changes if time < now):
                self.level[name] += changes.pop(time)
                self.is_sound &= -1e-6 <= self.level[name] <= self._materials[name].max_stock + 1e-6

    def book(self, batch: Batch, sign: int) -> None:
        for name, time, change in self._frame.changes_by(batch):
            self.changes[name][time] += sign * change
            self.made[name] += sign * change

    def levels(self, name: str, since: int) -> list[float]:
        level, levels = self.level[name], [self.level[name]]
        for time, change in sorted(self.changes[name].items()):
            level += change
            levels[0 if time <= since else len(levels) :] = [level]
        return levels

    def spare(self, name: str, time: int) -> float:
        """What can be taken then without leaving a later batch short."""
        return max(min(self.levels(name, time)), 0.0)

    def room(self, name: str, time: int) -> float:
        limit = self._materials[name].max_stock
        return limit if limit == math.inf else max(limit - max(self.levels(name, time)), 0.0)

    def overflow(self, name: str) -> tuple[int, float] | None:
        """When the stock first passes its limit, and by how much."""
        level, limit = self.level[name], self._materials[name].max_stock
        for time, change in sorted(self.changes[name].items()) if limit < math.inf else ():
            if (level := level + change) > limit + NOTHING:
                return time, level - limit
        return None
