"""What follows from a plan's runs: the changeovers, each product's way down the line, and its sales."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from xlplanner.plants.changeovers import Changeover
from xlplanner.plants.flow_line.audit.sales import Dealings, Ledger, by_customer, ledger_of
from xlplanner.plants.flow_line.data import TIME_SLACK, Period, Plan, Plant, Run, Stage, Terms
from xlplanner.tables.words import amount


@dataclass(frozen=True)
class Visit:
    """A run, in its place at its stage."""

    run: Run
    period: Period
    before: Run | None
    source: str | None  # the product that the stage is set up for
    changeover: Changeover | None
    changes_at: float | None  # the latest start of the changeover; None if there is no room for it

    @property
    def hours(self) -> float:
        return self.run.end - self.run.start

    @property
    def begins(self) -> float:
        return self.run.start if self.changes_at is None else self.changes_at

    @property
    def changeover_time(self) -> float:
        return self.changeover.time if self.changeover else 0.0


class Custom(NamedTuple):
    """What one customer wants and gets of one product."""

    product: str
    customer: str
    terms: Terms
    dealings: Dealings

    def penalty(self, period: int) -> float:
        """For what is owed at its end, or lost in it."""
        late, lost = self.dealings.backlog[period], self.dealings.shortfall[period]
        return (self.terms.backlog_cost or 0.0) * late + (self.terms.shortfall_cost or 0.0) * lost


class Findings:
    def __init__(self, plant: Plant, plan: Plan) -> None:
        self.plant, self.plan = plant, plan
        at_stage = defaultdict(list)
        for run in sorted(plan.runs, key=lambda run: run.start + run.end):
            if (run.product, run.stage) in plant.rates:
                at_stage[run.stage].append(run)
        self.lanes = {own.name: list(self._visits(own, at_stage[own.name])) for own in plant.stages}
        self.visits = [visit for lane in self.lanes.values() for visit in lane]
        self.lots: dict[tuple[str, Period], dict[str, Run]] = {}  # a product's runs in a period, by stage
        for visit in self.visits:
            self.lots.setdefault((visit.run.product, visit.period), {}).setdefault(visit.run.stage, visit.run)

    def _visits(self, stage: Stage, runs: Iterable[Run]) -> Iterator[Visit]:
        before, source, free = None, stage.set_up_for, stage.ready
        for run in runs:
            row = self.plant.changeovers.between(stage.name, source, run.product)
            start = _latest_start(stage, row.time, free, run.start) if row and row.time else run.start
            yield Visit(run, self.plant.period_of(run), before, source, row, start)
            before, source, free = run, run.product, max(free, run.end)

    @cached_property
    def made(self) -> Mapping[str, Sequence[float]]:
        """What leaves the last stage, by product and period."""
        made = {product: [0.0] * len(self.plant.periods) for product in self.plant.products}
        for visit in self.lanes[self.plant.stages[-1].name]:
            made[visit.run.product][visit.period.number] += visit.run.quantity
        return made

    @cached_property
    def ledgers(self) -> Mapping[str, Ledger]:
        return {product: ledger_of(self.plant, product, made) for product, made in self.made.items()}

    @cached_property
    def customers(self) -> Sequence[Custom]:
        return [
            Custom(product, customer, account.terms, own)
            for product, ledger in self.ledgers.items()
            for account, dealings in zip(self.plant.accounts[product], ledger.accounts, strict=True)
            for customer, own in by_customer(account, dealings, ledger.noise).items()
        ]

    def the_run(self, run: Run) -> str:
        return f"The run of {run.product} on {run.stage} at {self.when(run.start)}"

    def when(self, hours: float) -> str:
        return self.plant.calendar.say(hours)

    def quantity(self, quantity: float) -> str:
        return amount(quantity, self.plant.settings.unit)

    def money(self, money: float) -> str:
        return amount(money, self.plant.settings.currency)


def _latest_start(stage: Stage, hours: float, since: float, until: float) -> float | None:
    for start, end in reversed(stage.open_between(since - TIME_SLACK, until)):
        if end - max(start, since) >= hours - TIME_SLACK:
            return end - hours
    return None
