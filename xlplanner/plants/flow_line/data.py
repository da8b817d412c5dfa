"""A flow line and a plan for it. Times are hours after the plan's start."""

import bisect
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from xlplanner.plants.calendar import Calendar
from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.flow_line.sheets import Product, Rate, Settings
from xlplanner.plants.spans import Span

LEAST_RUN = 1 / 60  # hours, after a changeover
TIME_SLACK = 1e-4  # hours; wider than for batches, as lengths follow from the quantities that a solver rounds


class Run(NamedTuple):
    """One product at one stage. The quantity is that stage's good output."""

    stage: str
    product: str
    start: float
    end: float
    quantity: float


@dataclass(frozen=True)
class Plan:
    runs: tuple[Run, ...] = ()


class Period(NamedTuple):
    number: int
    name: str
    start: float
    end: float
    closed: bool


@dataclass(frozen=True)
class Stage:
    name: str
    cost_per_hour: float
    set_up_for: str | None
    ready: float  # after what is under way
    downtime: Sequence[Span]
    stretches: Sequence[Span]  # in which it can work; one goes on through periods that touch

    def open_between(self, since: float, until: float) -> list[Span]:
        first = bisect.bisect_right(self.stretches, since, key=lambda span: span[1])
        last = bisect.bisect_left(self.stretches, until, key=lambda span: span[0])
        cut = ((max(start, since), min(end, until)) for start, end in self.stretches[first:last])
        return [(start, end) for start, end in cut if start < end]


class Terms(NamedTuple):
    price: float
    backlog_cost: float | None
    shortfall_cost: float | None

    @property
    def must_be_on_time(self) -> bool:
        return self.backlog_cost is None and self.shortfall_cost is None

    def loss(self, periods: int) -> float:
        """On a unit that is never made, and is due so many periods' ends before the plan is over."""
        late = math.inf if self.backlog_cost is None else periods * self.backlog_cost
        return self.price + min(late, math.inf if self.shortfall_cost is None else self.shortfall_cost)


@dataclass(frozen=True)
class Account:
    """A product's customers who have the same terms. For the profit, they are as one."""

    terms: Terms
    customers: Mapping[str, Sequence[float]]  # the demand of each, by period; "" has no name

    @cached_property
    def demand(self) -> Sequence[float]:
        return [sum(own) for own in zip(*self.customers.values(), strict=True)]


@dataclass(frozen=True)
class Commitments:
    """What binds a new plan to the one in the workbook."""

    frozen_until: float = -math.inf
    earlier: Plan | None = None
    marked: frozenset[Run] = frozenset()  # locked by the planner
    past: frozenset[Run] = frozenset()  # kept by the freeze

    @cached_property
    def locked(self) -> Sequence[Run]:
        return sorted(self.marked | self.past, key=lambda run: (run.start, run))

    def free_from(self, stage: str) -> float:
        """Before this, the stage takes up nothing but its past runs."""
        return max([self.frozen_until, *(run.end for run in self.past if run.stage == stage)])


@dataclass(frozen=True)
class Plant:
    settings: Settings
    calendar: Calendar
    periods: Sequence[Period]
    stages: Sequence[Stage]
    products: Mapping[str, Product]
    rates: Mapping[tuple[str, str], Rate]  # by product and stage
    changeovers: Changeovers
    accounts: Mapping[str, Sequence[Account]]  # by product
    customers: Sequence[str]  # as they are listed
    under_way: Sequence[Run] = ()
    commitments: Commitments = field(default_factory=Commitments)

    @cached_property
    def makes(self) -> Sequence[str]:
        """The products that have rates. The others can only be sold from stock."""
        return [name for name in self.products if (name, self.stages[0].name) in self.rates]

    @cached_property
    def place_of(self) -> Mapping[str, int]:
        return {stage.name: place for place, stage in enumerate(self.stages)}

    @cached_property
    def given(self) -> Mapping[str, Sequence[float]]:
        """What reaches stock in each period whatever the plan: the opening stock, and what is under way."""
        rest = [0.0] * (len(self.periods) - 1)
        given = {name: [row.opening_stock, *rest] for name, row in self.products.items()}
        for run in (run for run in self.under_way if run.stage == self.stages[-1].name):
            at = bisect.bisect_left(self.periods, run.end - TIME_SLACK, key=lambda period: period.end)
            if at < len(self.periods):
                given[run.product][at] += run.quantity
        return given

    def period_of(self, run: Run) -> Period:
        """The one that it lies in, or else the nearest before."""
        at = bisect.bisect_right(self.periods, (run.start + run.end) / 2, key=lambda period: period.start)
        return self.periods[max(at - 1, 0)]
