"""What follows from a plan's rows: the grade in each step, the levels, and what is late or lost."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlplanner.plants.grades.data import Change, Kind, Move, Outlet, Plan, Plant, Transition, Values
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.tables.words import amount

Part = tuple[Move, float]  # a row, and how much of it falls into one step


@dataclass(frozen=True)
class Passage:
    """A changeover, as its material reaches the silos."""

    change: Change
    is_under_way: bool
    arrival: int
    source: str  # the reactor's value
    before: Values
    after: Values
    transition: Transition

    @property
    def end(self) -> int:
        return self.arrival + self.transition.steps


class Account(NamedTuple):
    """One grade's demand by one mode, in each step."""

    demand: Sequence[float]
    loaded: Sequence[float]
    lost: Sequence[float]
    owed: Sequence[float]  # at the step's end
    excess: Sequence[float]  # loaded before it is due, or never due

    @property
    def missed(self) -> list[float]:
        """Of each step's own demand, what is not loaded in that step. What is owed is loaded first."""
        return [min(d, lost + owed) for d, lost, owed in zip(self.demand, self.lost, self.owed, strict=True)]


class Findings:
    def __init__(self, plant: Plant, plan: Plan) -> None:
        self.plant, self.plan = plant, plan
        self.slack = 10 * TIME_SLACK * max(plant.rate, plant.bagging_rate)  # a quantity too small to count
        self.passages = list(self._passages())
        self.output = self._output()
        self.parts: list[list[Part]] = [[] for _ in range(plant.steps)]
        for move in plan.moves:
            for step, quantity in self._spread(move):
                self.parts[step].append((move, quantity))
        self.silos, self.bags = self._levels()
        self.accounts = {outlet: self._account(outlet, own) for outlet, own in self._loaded().items()}

    def _passages(self) -> Iterator[Passage]:
        plant, values = self.plant, self.plant.opening
        every = [*((own, True) for own in plant.under_way), *((own, False) for own in self.plan.changes)]
        for change, is_under_way in sorted(every, key=lambda pair: plant.arrival(pair[0])):
            at = plant.reactors[change.reactor].position
            after = (*values[:at], change.value, *values[at + 1 :])
            transition = plant.transition(change.reactor, values[at], change.value)
            yield Passage(change, is_under_way, plant.arrival(change), values[at], values, after, transition)
            values = after

    def _output(self) -> list[str | None]:
        """The grade that reaches the silos in each step, if it is one."""
        grade_of, steps = self.plant.grade_of.get, self.plant.steps
        output = [grade_of(self.plant.opening)] * steps
        for own in self.passages:
            for step in range(max(own.arrival, 0), steps):
                is_early = step - own.arrival < own.transition.steps // 2
                off_spec = own.transition.off_spec_grade if step < own.end else None
                output[step] = off_spec or grade_of(own.before if is_early else own.after)
        return output

    def _spread(self, move: Move) -> Iterator[tuple[int, float]]:
        length = self.plant.step
        first = min(math.floor((move.start + 1e-9) / length), self.plant.steps - 1)
        for step in range(max(first, 0), min(math.ceil((move.end - 1e-9) / length), self.plant.steps)):
            hours = min(move.end, (step + 1) * length) - max(move.start, step * length)
            yield step, move.quantity * hours / (move.end - move.start)

    def _levels(self) -> tuple[Mapping[str, Sequence[Mapping[str, float]]], Sequence[Mapping[str, float]]]:
        """By grade, at the start and at each step's end: in each silo, and in the warehouse."""
        plant = self.plant
        silos = {name: [{s.holds: s.opening_stock} if s.holds else {}] for name, s in plant.silos.items()}
        bags = [{name: grade.opening_stock_in_bags for name, grade in plant.grades.items()}]
        for parts in self.parts:
            for levels in (*silos.values(), bags):
                levels.append(dict(levels[-1]))
            for move, quantity in parts:
                place = silos[move.silo][-1] if move.silo else bags[-1]
                place[move.grade] = place.get(move.grade, 0.0) + (
                    quantity if move.kind == "run" else -quantity
                )
                bags[-1][move.grade] += quantity * (move.kind == "bagging")
        return silos, bags

    def _loaded(self) -> Mapping[Outlet, Sequence[float]]:
        loaded: dict[Outlet, list[float]] = defaultdict(lambda: [0.0] * self.plant.steps)
        loaded |= {outlet: [0.0] * self.plant.steps for outlet in self.plant.demand}
        for step, parts in enumerate(self.parts):
            for move, quantity in (part for part in parts if part[0].kind == "loading"):
                loaded[move.grade, move.resource][step] += quantity
        return loaded

    def _account(self, outlet: Outlet, loaded: Sequence[float]) -> Account:
        """What is never loaded counts as lost where that costs less than owing it to the end."""
        plant, grade = self.plant, self.plant.grades[outlet[0]]
        demand, waiting, excess = plant.demand.get(outlet, [0.0] * plant.steps), [0.0], []
        for wanted, given in zip(demand, loaded, strict=True):
            rest = wanted - given + (0.0 if grade.backlog_cost is None else waiting[-1])
            waiting.append(self.counted(rest))
            excess.append(self.counted(-rest))
        if grade.backlog_cost is None:
            return Account(demand, loaded, waiting[1:], [0.0] * plant.steps, excess)
        never = list(itertools.accumulate(reversed(waiting[1:]), min))[::-1]
        lost, owed, gone = [], [], 0.0
        for step, (wanted, rest) in enumerate(zip(demand, waiting[1:], strict=True)):
            owing = grade.backlog_cost * (plant.steps - step) * plant.step
            is_cheaper = grade.shortfall_cost is not None and grade.shortfall_cost <= owing
            lost.append(self.counted(min(wanted, never[step] - gone)) if is_cheaper else 0.0)
            gone += lost[-1]
            owed.append(self.counted(rest - gone))
        return Account(demand, loaded, lost, owed, excess)

    def counted(self, quantity: float) -> float:
        """0 unless it is above rounding noise."""
        return quantity if quantity > self.slack else 0.0

    def moves(self, kind: Kind) -> list[Move]:
        return sorted((move for move in self.plan.moves if move.kind == kind), key=lambda move: move.start)

    def in_silos(self, grade: str, steps: int) -> float:
        """After so many steps."""
        return sum(levels[steps].get(grade, 0.0) for levels in self.silos.values())

    def below_safety(self, grade: str) -> tuple[float, float]:
        """In silos and in bags."""
        row = self.plant.grades[grade]
        return (
            self.counted(row.safety_stock_in_silos - max(self.in_silos(grade, -1), 0.0)),
            self.counted(row.safety_stock_in_bags - max(self.bags[-1][grade], 0.0)),
        )

    def quantity(self, quantity: float) -> str:
        return amount(quantity, self.plant.settings.unit)

    def when(self, hours: float) -> str:
        return self.plant.calendar.say(hours)
