"""A plant that makes grades, and a plan for it. Times are hours, or time steps, after the plan's start."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from xlplanner.plants.calendar import Calendar
from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.grades import sheets
from xlplanner.plants.open_hours import TIME_SLACK

BAGGING = "Bagging"  # the bagging machine, as a Resource in Schedule

Values = tuple[str, ...]  # one for each reactor
Outlet = tuple[str, str]  # a grade and a mode
Kind = Literal["run", "bagging", "loading"]


@dataclass(frozen=True)
class Reactor:
    name: str
    position: int
    sets: str | None
    delay: int  # steps


class Transition(NamedTuple):
    """What a changeover takes."""

    steps: int
    cost: float
    allowed: bool
    off_spec_grade: str | None
    is_instant: bool  # nothing is off-spec, though no other change may follow within the step


@dataclass(frozen=True)
class Change:
    """A reactor begins to change over."""

    reactor: str
    value: str
    step: int
    locked: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Move:
    """Material goes into a silo, or out of one or of the warehouse, at an even pace."""

    kind: Kind
    resource: str  # the last reactor, the bagging machine, or the mode
    grade: str
    silo: str | None
    start: float
    end: float
    quantity: float
    locked: bool = False

    def within(self, since: float, until: float) -> "Move | None":
        start = since if self.start < since - TIME_SLACK else self.start
        end = until if self.end > until + TIME_SLACK else self.end
        if (start, end) == (self.start, self.end):
            return self
        quantity = self.quantity * (end - start) / (self.end - self.start)
        return replace(self, start=start, end=end, quantity=quantity) if end > start + TIME_SLACK else None


@dataclass(frozen=True)
class Plan:
    changes: tuple[Change, ...] = ()
    moves: tuple[Move, ...] = ()


@dataclass(frozen=True)
class Commitments:
    """What binds a new plan to the one in the workbook."""

    earlier: Plan | None = None
    kept: Plan = Plan()  # its locked rows, and its past
    frozen_steps: int = 0


@dataclass(frozen=True)
class Plant:
    settings: sheets.Settings
    calendar: Calendar
    steps: int
    reactors: Mapping[str, Reactor]
    grades: Mapping[str, sheets.Grade]
    grade_of: Mapping[Values, str]
    changeovers: Changeovers
    silos: Mapping[str, sheets.Silo]
    modes: Mapping[str, sheets.Mode]
    demand: Mapping[Outlet, Sequence[float]]  # in each step
    history: Sequence[sheets.History]
    opening: Values  # before the changes that are under way
    under_way: Sequence[Change]
    commitments: Commitments = Commitments()

    @property
    def step(self) -> float:
        return self.settings.time_step

    @property
    def horizon(self) -> float:
        return self.steps * self.step

    @property
    def rate(self) -> float:
        return self.settings.rate or 0.0

    @property
    def lot(self) -> float:
        """The output of one step."""
        return self.rate * self.step

    @property
    def bagging_rate(self) -> float:
        return self.settings.bagging_rate or 0.0

    @property
    def warehouse_size(self) -> float:
        return math.inf if self.settings.warehouse_size is None else self.settings.warehouse_size

    @property
    def last_reactor(self) -> str:
        return list(self.reactors)[-1]

    @cached_property
    def values_of(self) -> Mapping[str, Values]:
        return {grade: values for values, grade in self.grade_of.items()}

    def is_bagged(self, mode: str) -> bool:
        return self.modes[mode].source == "warehouse"

    def opening_in_silos(self, grade: str) -> float:
        return sum(silo.opening_stock for silo in self.silos.values() if silo.holds == grade)

    def arrival(self, change: Change) -> int:
        """The step in which its first material reaches the silos."""
        return change.step + self.reactors[change.reactor].delay

    def transition(self, reactor: str, source: str, target: str) -> Transition:
        row = self.changeovers.between(reactor, source, target)
        if not isinstance(row, sheets.Changeover):
            return Transition(1, 0.0, True, None, True)
        steps = math.ceil(row.time / self.step - 1e-6)
        return Transition(
            max(steps, 1), row.cost, row.allowed, row.off_spec_grade if steps else None, not steps
        )

    def neighbours(self, grade: str) -> Iterator[tuple[Reactor, str, str]]:
        """Each reactor and value that gives another grade, and that grade."""
        own = self.values_of[grade]
        for values, other in self.grade_of.items():
            differing = [r for r in self.reactors.values() if own[r.position] != values[r.position]]
            if len(differing) == 1:
                yield differing[0], values[differing[0].position], other

    def say(self, step: float) -> str:
        """When a step starts, for a sentence."""
        return self.calendar.say(step * self.step)


def is_strict(grade: sheets.Grade) -> bool:
    return grade.backlog_cost is None and grade.shortfall_cost is None
