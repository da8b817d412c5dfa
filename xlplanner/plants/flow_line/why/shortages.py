"""Why a product is short in a period: what arithmetic on the plan shows."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlplanner.plants.flow_line.audit.findings import Custom, Findings
from xlplanner.plants.flow_line.audit.use import bottleneck, use_of
from xlplanner.plants.flow_line.data import TIME_SLACK, Commitments, Period
from xlplanner.plants.flow_line.search.line import Line, Lot
from xlplanner.plants.flow_line.search.timing import ROUNDING, Timer
from xlplanner.report.look import duration
from xlplanner.tables.words import listing

FULL = "the line is full"


class Reason(NamedTuple):
    finding: str
    cause: str
    cure: str


@dataclass(frozen=True)
class Shortage:
    product: str
    period: Period
    customers: Sequence[Custom]  # that wait, or go without

    @property
    def backlog(self) -> float:
        return sum(own.dealings.backlog[self.period.number] for own in self.customers)

    @property
    def shortfall(self) -> float:
        return sum(own.dealings.shortfall[self.period.number] for own in self.customers)

    @property
    def quantity(self) -> float:
        return self.backlog + self.shortfall

    @property
    def cost(self) -> float:
        return sum(own.penalty(self.period.number) for own in self.customers)


def shortages_of(found: Findings) -> list[Shortage]:
    short = defaultdict(list)
    for period, own in itertools.product(found.plant.periods, found.customers):
        if own.dealings.backlog[period.number] or own.dealings.shortfall[period.number]:
            short[own.product, period].append(own)
    return [Shortage(*key, own) for key, own in short.items()]


class Reasons:
    def __init__(self, found: Findings) -> None:
        self._found, self._plant, self._use = found, found.plant, use_of(found)
        self._line = Line(replace(found.plant, commitments=Commitments()))
        self._lots, self._timer = self._line.lots_of(found.plan), Timer(self._line, ROUNDING)
        self._states = [self._timer.start]  # in which each period begins
        for period, lots in zip(self._plant.periods, self._lots, strict=True):
            self._states.append(self._timer.after(self._states[-1], period, lots) or self._states[-1])

    def of(self, short: Shortage) -> Reason:
        rules = (self._is_kept, self._has_no_rates, self._is_too_dear, self._is_too_much, self._is_past)
        return next(filter(None, (rule(short) for rule in rules)), None) or self._lacks_room(short)

    def _is_kept(self, short: Shortage) -> Reason | None:
        ledger = self._found.ledgers[short.product]
        spare = ledger.stock[short.period.number] - self._plant.products[short.product].min_stock
        cause = (
            f"{self._found.quantity(spare)} are held for later demand that is worth more, or may not wait."
        )
        cure = "If these customers should go first, raise their Backlog cost or Shortfall cost."
        return Reason("is kept for later demand", cause, cure) if spare > ledger.noise else None

    def _has_no_rates(self, short: Shortage) -> Reason | None:
        reason = Reason("cannot be made", f"{short.product} has no rates.", "Add it to Rates.")
        return None if short.product in self._line.routes else reason

    def _is_too_dear(self, short: Shortage) -> Reason | None:
        left, money = len(self._plant.periods) - short.period.number, self._found.money
        cost, loss = (
            self._line.routes[short.product].cost,
            max(own.terms.loss(left) for own in short.customers),
        )
        if cost <= loss:
            return None
        cause = f"A unit costs {money(cost)} to make, and at most {money(loss)} to miss, its price included."
        return Reason("costs more to make than to miss", cause, "Check its Price and its costs.")

    def _is_too_much(self, short: Shortage) -> Reason | None:
        product, at, quantity = short.product, short.period.number, self._found.quantity
        needed = self._line.needs(product, (own.demand for own in self._plant.accounts[product]))[at]
        needed -= sum(sum(own.shortfall[:at]) for own in self._found.ledgers[product].accounts)
        most = sum(self._line.most[product][: at + 1])
        if needed <= most + self._found.ledgers[product].noise:
            return None
        cause = (
            f"{quantity(needed)} are needed by then, and with the line to itself it gets {quantity(most)}."
        )
        return Reason("cannot be made", cause, f"Move {quantity(needed - most)} to later, or add hours.")

    def _is_past(self, short: Shortage) -> Reason | None:
        reason = Reason("is frozen", f"{short.period.name} ends before the freeze does.", "")
        return reason if short.period.end <= self._plant.commitments.frozen_until + TIME_SLACK else None

    def _lacks_room(self, short: Shortage) -> Reason:
        """In the last period by then in which it can run."""
        product, route, found = short.product, self._line.routes[short.product], self._found
        earlier = reversed(self._plant.periods[: short.period.number + 1])
        period = next((own for own in earlier if self._line.most[product][own.number]), short.period)
        ways = sorted(self._ways(product, period, short.quantity))
        if not ways:
            cause = f"A changeover to or from {product} is forbidden at each place in {period.name}."
            return Reason("has no allowed changeover", cause, "Allow one, in Changeovers.")
        state, is_new = self._states[period.number], product not in dict(self._lots[period.number])
        added = next((cost for cost, lots in ways if self._timer.after(state, period, lots)), None)
        if added is None:
            return self._is_full(short, period)
        if is_new and route.least > short.quantity:
            cause = (
                f"There is room in {period.name}, but its smallest run makes {found.quantity(route.least)}."
            )
            return Reason("is less than a run", cause, "Lower its Min run quantity or Min run time.")
        if is_new and added > 0:
            cause = (
                f"There is room in {period.name}, but a run there adds {found.money(added)} of changeovers."
            )
            return Reason(
                "needs another changeover", cause, "To have it made all the same, raise its Backlog cost."
            )
        cause = f"There is room for it in {period.name}, if other runs may shift."
        return Reason(
            "is not planned", cause, "Free any locked rows, lower any Change cost, and solve again."
        )

    def _ways(self, product: str, period: Period, more: float) -> Iterator[tuple[float, list[Lot]]]:
        """To make more in this period, each with what it adds in changeovers."""
        lots, change = self._lots[period.number], self._line.change
        if product in dict(lots):
            yield 0.0, [Lot(name, quantity + more * (name == product)) for name, quantity in lots]
            return
        later = next((own[0].product for own in self._lots[period.number + 1 :] if own), None)
        names = [lot.product for lot in lots]
        for at, (a, b) in enumerate(
            zip([self._states[period.number].set_up, *names], [*names, later], strict=True)
        ):
            into, onward, was = change(a, product), b and change(product, b), b and change(a, b)
            if into and (onward or not b):
                cost = into.cost + (onward.cost if onward else 0.0) - (was.cost if was else 0.0)
                yield cost, [*lots[:at], Lot(product, max(more, into.least)), *lots[at:]]

    def _is_full(self, short: Shortage, period: Period) -> Reason:
        use, hours = self._use[period.number], self._line.routes[short.product].hours
        stage = bottleneck(use) or self._plant.stages[hours.index(max(hours))].name
        needed = duration(short.quantity * hours[self._plant.place_of[stage]])
        cause = f"{self._found.quantity(short.quantity)} more would take {needed} on {stage}, the bottleneck"
        cause += f" in {period.name} at {use[stage].share:.0%} use"
        if others := [lot.product for lot in self._lots[period.number] if lot.product != short.product]:
            cause += f", which runs {listing(others, most=4)}"
        return Reason(
            FULL, f"{cause}.", f"Add hours by the end of {short.period.name}, or move demand to later."
        )
