"""What to bag next: one grade for as long as the others can wait."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from xlplanner.plants.grades.data import Plant
from xlplanner.plants.grades.flows import Flows, Kept, Service
from xlplanner.solving.matrix import Floats

Corridor = tuple[Floats, Floats]  # by grade and step: what must, and what may, be bagged by its end


def corridor_for(plant: Plant, kept: Kept, output: Sequence[str], service: Service) -> Corridor:
    """Where there is not enough, demand goes before the safety stocks, and bulk before bags."""
    at = {grade: number for number, grade in enumerate(plant.grades)}
    silos, bags = np.zeros((2, len(at), plant.steps))
    for step in range(kept.first, plant.steps):
        silos[at[output[step]], step] += plant.lot
        for (grade, mode), loads in service.loads.items():
            (bags if plant.is_bagged(mode) else silos)[at[grade], step] -= loads[step]
        for stream, quantity in (pair for pair in kept.flows[step].items() if pair[0].kind == "bagging"):
            silos[at[stream.grade], step] -= quantity
            bags[at[stream.grade], step] += quantity
    silos = silos.cumsum(axis=1) + [[kept.in_silos(grade)] for grade in at]
    bags = bags.cumsum(axis=1) + [[kept.bags[grade]] for grade in at]
    must = np.maximum.accumulate(-bags, axis=1).clip(min=0)
    may = np.minimum.accumulate(silos[:, ::-1], axis=1)[:, ::-1].clip(min=0)
    spare = silos[:, -1] - [service.in_silos[grade] for grade in at]
    may = np.minimum(may, np.maximum(spare, must[:, -1])[:, None])
    must[:, -1] = np.maximum(must[:, -1], [service.in_bags[grade] for grade in at] - bags[:, -1])
    return np.minimum(must, may), may


def corridor_of(plant: Plant, flows: Flows) -> Corridor:
    """That allows just what these flows bag."""
    bagged = [
        [sum(own for s, own in step.items() if s.kind == "bagging" and s.grade == grade) for step in flows]
        for grade in plant.grades
    ]
    return np.cumsum(bagged, axis=1), np.cumsum(bagged, axis=1)


class Bagger:
    def __init__(self, plant: Plant, kept: Kept, corridor: Corridor, patience: int, is_eager: bool) -> None:
        """It waits until it can run for `patience` steps. If eager, it bags all that the silos can spare."""
        self._grades, self._noise, self._patience = list(plant.grades), kept.noise, patience
        self._must, self._may = corridor
        self._goal = (self._may if is_eager else self._must)[:, -1]
        self._capacity = np.array([kept.free("bagging", step) for step in range(plant.steps)])
        self._done, self._current = np.zeros(len(self._grades)), -1

    def turns(self, step: int, available: Callable[[str], float]) -> Iterator[tuple[str, float]]:
        """Each grade and quantity is to be bagged before the next is asked for."""
        left, was, self._current = float(self._capacity[step]), self._current, -1
        for _ in range(2 * len(self._grades)):
            wanted = np.minimum(np.minimum(self._goal, self._may[:, step]) - self._done, left)
            can = {
                at: min(own, available(self._grades[at]))
                for at, own in enumerate(wanted)
                if own > self._noise
            }
            turn = self._next(step, {at: own for at, own in can.items() if own > self._noise}, left, was)
            if turn is None:
                return
            self._current, quantity = turn
            self._done[self._current] += quantity
            left -= quantity
            yield self._grades[self._current], float(quantity)

    def _next(self, step: int, can: dict[int, float], left: float, was: int) -> tuple[int, float] | None:
        by_urgency = sorted(can, key=lambda at: self._deadline(at, step))
        for at in ([was] if was in can else []) + [at for at in by_urgency if self._can_run_long(at, step)]:
            if self._is_in_time(step, left, at, can[at]):
                return at, can[at]
        if not can or self._is_in_time(step, left=0.0):
            return None
        at = by_urgency[0]
        if self._is_in_time(step, left, at, can[at]) or (deadline := self._deadline(at, step)) >= len(
            self._capacity
        ):
            return at, can[at]
        return at, min(can[at], self._must[at, deadline] - self._done[at])

    def _deadline(self, at: int, step: int) -> int:
        return step + int(np.searchsorted(self._must[at, step:], self._done[at] + self._noise))

    def _can_run_long(self, at: int, step: int) -> bool:
        ahead = slice(step, step + self._patience)
        bagged = np.minimum(self._done[at] + self._capacity[ahead].cumsum(), self._goal[at])
        return bool((bagged <= self._may[at, ahead] + self._noise).all())

    def _is_in_time(self, step: int, left: float, at: int = 0, quantity: float = 0.0) -> bool:
        """Whether the machine can still do all that it must, after bagging this much of one grade."""
        done = self._done.copy()
        done[at] += quantity
        needed = (self._must[:, step:] - done[:, None]).clip(min=0).sum(axis=0)
        there = self._capacity[step:].cumsum() - self._capacity[step] + left - quantity
        return bool((needed <= there + self._noise).all())
