"""All that can reach the silos, step by step: a network whose paths are the valid runs of grades.

Each changeover stands at the time when its material arrives. So the delays only say how soon one can come.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.grades.data import Change, Plant
from xlplanner.plants.open_hours import TIME_SLACK

Node = tuple[int, str]  # when a step starts, and the grade that the reactors' values then give


class Way(NamedTuple):
    """A changeover between two grades."""

    reactor: str
    value: str
    target: str
    output: tuple[str, ...]  # the grade of each of its steps
    cost: float
    allowed: bool


class Leg(NamedTuple):
    """A step of steady running, or a changeover."""

    source: Node
    target: Node
    output: tuple[str, ...]
    change: Change | None = None  # unless it is under way
    cost: float = 0.0


def ways_from(plant: Plant, grade: str) -> Iterator[Way]:
    for reactor, value, target in plant.neighbours(grade):
        own = plant.transition(reactor.name, plant.values_of[grade][reactor.position], value)
        output = (own.off_spec_grade or (grade if at < own.steps // 2 else target) for at in range(own.steps))
        yield Way(reactor.name, value, target, tuple(output), own.cost, own.allowed)


def hours_between(plant: Plant, source: str) -> dict[str, float]:
    """How soon each grade that can be reached may arrive, if the plant runs steadily at the source."""
    soonest, settled, queue = {source: 0}, set(), [(0, source)]
    while queue:
        now, grade = heapq.heappop(queue)
        for way in (way for way in ways_from(plant, grade) if way.allowed) if grade not in settled else ():
            start = max(now, plant.reactors[way.reactor].delay)
            for at, made in enumerate((*way.output, way.target), start):
                soonest[made] = min(at, soonest.get(made, at))
            heapq.heappush(queue, (start + len(way.output), way.target))
        settled.add(grade)
    return {grade: steps * plant.step for grade, steps in soonest.items()}


class Routes:
    """They keep to the changes that are under way, to the locks and to the freeze."""

    def __init__(self, plant: Plant) -> None:
        self.plant, commitments = plant, plant.commitments
        self._fixed: dict[int, list[Change]] = defaultdict(list)  # by arrival
        for change in (*plant.under_way, *commitments.kept.changes):
            self._fixed[plant.arrival(change)].append(change)
        self._earlier = set(commitments.earlier.changes if commitments.earlier else ())
        self._ways = {grade: list(ways_from(plant, grade)) for grade in plant.values_of}
        self._required = self._grades_of_kept_runs()
        priced = map(plant.arrival, self._earlier if plant.settings.change_cost else ())
        self.start: Node = min([0, *self._fixed]), plant.grade_of[plant.opening]
        self.end = max([plant.steps, *(at + 1 for at in (*self._fixed, *priced))])
        self.base_cost = plant.settings.change_cost * len(self._earlier)  # that of dropping them all
        self.furthest = self.start[0]  # if there is no path, what is fixed in this step is to blame
        self.legs = self._without_dead_ends(list(self._reachable()))

    def _grades_of_kept_runs(self) -> Mapping[int, set[str]]:
        required, step = defaultdict(set), self.plant.step
        for move in (move for move in self.plant.commitments.kept.moves if move.kind == "run"):
            for at in range(int((move.start + TIME_SLACK) / step), int((move.end - TIME_SLACK) / step) + 1):
                required[at].add(move.grade)
        return required

    def _reachable(self) -> Iterator[Leg]:
        reached: dict[int, dict[str, None]] = defaultdict(dict)
        reached[self.start[0]][self.start[1]] = None
        for now in range(self.start[0], self.end):
            for leg in (leg for grade in reached[now] for leg in self._legs_from(now, grade)):
                clash = next(
                    (at for at, made in enumerate(leg.output, now) if self._clashes(leg, at, made)), None
                )
                self.furthest = max(self.furthest, leg.target[0] if clash is None else clash)
                if clash is None:
                    reached[leg.target[0]][leg.target[1]] = None
                    yield leg

    def _clashes(self, leg: Leg, at: int, made: str) -> bool:
        return (at > leg.source[0] and at in self._fixed) or bool(self._required.get(at, {made}) - {made})

    def _legs_from(self, now: int, grade: str) -> Iterator[Leg]:
        plant, fixed = self.plant, self._fixed.get(now)
        if not fixed:
            yield Leg((now, grade), (now + 1, grade), (grade,))
        for way in self._ways[grade]:
            change = Change(way.reactor, way.value, now - plant.reactors[way.reactor].delay)
            leg = Leg((now, grade), (now + len(way.output), way.target), way.output)
            is_free = not fixed and change.step >= plant.commitments.frozen_steps
            if fixed == [change] and change in plant.under_way:
                yield leg
            elif way.allowed and (is_free or fixed == [change]):
                steadiness = plant.settings.change_cost * (-1 if change in self._earlier else 1)
                cost = way.cost + steadiness * (plant.commitments.earlier is not None)
                yield leg._replace(change=fixed[0] if fixed else change, cost=cost)

    def _without_dead_ends(self, legs: Sequence[Leg]) -> list[Leg]:
        alive, kept = set(), []
        for leg in reversed(legs):
            if leg.target[0] >= self.end or leg.target in alive:
                alive.add(leg.source)
                kept.append(leg)
        return kept[::-1]

    def steps_of(self, leg: Leg) -> Iterator[tuple[int, str]]:
        """Those within the plan, each with its grade."""
        return ((at, made) for at, made in enumerate(leg.output, leg.source[0]) if 0 <= at < self.plant.steps)

    def output_of(self, path: Iterable[Leg]) -> list[str]:
        return [made for leg in path for _, made in self.steps_of(leg)]

    def path_of(self, changes: Iterable[Change]) -> list[Leg] | None:
        """None if no path has just these changes."""
        wanted = {self.plant.arrival(change): change for change in changes}
        node, path = self.start, []
        for leg in self.legs:
            if leg.source == node and leg.change == wanted.get(node[0]):
                path.append(leg)
                node = leg.target
        return path if node[0] >= self.end else None
