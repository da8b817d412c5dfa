"""A network plant and its plans.

Times are whole seconds after the plan's start, since stock depends on what happens at the very same instant.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple

from xlplanner.plants.calendar import Calendar
from xlplanner.plants.settings import Settings

Goal = Literal["makespan", "profit"]
HOUR = 3600
MOST_BATCHES = 2_000


def seconds(hours: float) -> int:
    return round(hours * HOUR)


@dataclass(frozen=True)
class Material:
    name: str
    opening: float  # infinite if there is always enough
    max_stock: float
    price: float
    demand: float  # to be in stock at the end

    @property
    def is_unlimited(self) -> bool:
        return self.opening == math.inf


class Flow(NamedTuple):
    material: str
    is_input: bool
    least: float  # of the batch size
    most: float
    after: int | None  # None: at the batch's end

    @property
    def is_flexible(self) -> bool:
        return self.most > self.least


@dataclass(frozen=True, eq=False)
class Operation:
    """A task on one unit."""

    task: str
    unit: str
    time: int
    cleaning: int  # before another task may follow it
    min_batch: float
    max_batch: float
    cost_per_batch: float
    cost_per_unit: float
    flows: Sequence[Flow]

    def delay(self, flow: Flow) -> int:
        """From the batch's start until that material is taken or given."""
        return 0 if flow.is_input else flow.after or self.time


class Batch(NamedTuple):
    start: int
    end: int
    unit: str
    task: str
    size: float
    shares: tuple[float, ...]  # one for each of the task's flows

    @property
    def slot(self) -> tuple[int, str, str]:
        return self.start, self.unit, self.task

    def time_of(self, flow: Flow) -> int:
        """When it takes or gives that material."""
        if flow.is_input:
            return self.start
        return self.end if flow.after is None else min(self.start + flow.after, self.end)


@dataclass(frozen=True)
class Plan:
    batches: tuple[Batch, ...] = ()


class Transfer(NamedTuple):
    """A delivery, or a demand with a due time."""

    time: int
    material: str
    quantity: float
    row: int  # its position in its sheet


@dataclass(frozen=True)
class Commitments:
    earlier: Plan | None = None
    locked: tuple[Batch, ...] = ()  # by the planner or the freeze
    marked: frozenset[Batch] = frozenset()  # by the planner
    frozen_until: int = 0


@dataclass(frozen=True)
class Plant:
    settings: Settings
    calendar: Calendar
    goal: Goal
    horizon: int | None
    step: int | None  # to which durations were rounded up, and on which batches start
    materials: Mapping[str, Material]
    recipes: Mapping[str, Sequence[Flow]]  # by task
    operations: Mapping[tuple[str, str], Operation]  # by task and unit
    deliveries: Sequence[Transfer]
    dues: Sequence[Transfer]
    downtime: Mapping[str, Sequence[tuple[int, int]]]  # for every unit
    under_way: Sequence[Batch]
    is_rounded: bool = False  # some duration is longer than in the workbook
    commitments: Commitments = field(default_factory=Commitments)

    @cached_property
    def units(self) -> list[str]:
        return list(dict.fromkeys(unit for _, unit in self.operations))

    @cached_property
    def ways(self) -> dict[str, list[Operation]]:
        """For each task, the quickest first."""
        ways: dict[str, list[Operation]] = {task: [] for task in self.recipes}
        for operation in sorted(self.operations.values(), key=lambda own: own.time):
            ways[operation.task].append(operation)
        return ways

    @cached_property
    def makers(self) -> dict[str, list[str]]:
        return self._tasks_with(is_input=False)

    @cached_property
    def takers(self) -> dict[str, list[str]]:
        return self._tasks_with(is_input=True)

    @property
    def change_cost(self) -> float:
        return self.settings.change_cost if self.commitments.earlier else 0.0

    def date(self, time: int) -> datetime:
        return self.calendar.date(time / HOUR)

    def say(self, time: int) -> str:
        return self.calendar.say(time / HOUR)

    def _tasks_with(self, is_input: bool) -> dict[str, list[str]]:
        tasks: dict[str, list[str]] = {name: [] for name in self.materials}
        for task, flows in self.recipes.items():
            for flow in flows:
                tasks[flow.material] += [task] * (flow.is_input == is_input and flow.most > 0)
        return tasks
