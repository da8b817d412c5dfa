"""Stock, and what each account is owed."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.flow_line.data import Account, Plant
from xlplanner.solving.model import Expression, Model, Variable, total

_REACH = 3  # periods before and after a demand, within which it is traced to a lot


class _Dealings(NamedTuple):
    account: Account
    delivered: Sequence[Expression]
    owed: Sequence[Expression]
    lost: Sequence[Expression]


def sell(
    model: Model, plant: Plant, product: str, made: Sequence[Expression], runs: Sequence[Variable] = ()
) -> None:
    """`made` and `runs` are by period. With `runs` (None where it cannot), demand is traced to its lots."""
    row, accounts = plant.products[product], [_deal(model, own) for own in plant.accounts[product]]
    stock: list[Expression] = []
    for at, given in enumerate(plant.given[product]):
        held = model.amount()
        model.require(
            held == total([*stock[-1:], given, made[at]]) - total(own.delivered[at] for own in accounts)
        )
        model.charge(row.holding_cost, held)
        if row.min_stock:
            model.require(held + model.breach() >= row.min_stock)
        if row.max_stock is not None:
            model.require(held - model.breach() <= row.max_stock)
        stock.append(held)
    if runs:
        tracer = _Tracer(model, plant.given[product], runs)
        for own in accounts:
            tracer.trace(own)
        tracer.close(made, stock)


def _deal(model: Model, account: Account) -> _Dealings:
    terms, delivered, owed, lost = account.terms, [], list[Expression](), []
    for due, so_far in zip(account.demand, itertools.accumulate(account.demand), strict=True):
        before = total(owed[-1:])
        delivered.append(model.amount() if so_far else 0)
        owed.append(model.amount() if so_far and terms.backlog_cost is not None else 0)
        if due and terms.must_be_on_time:
            lost.append(model.breach(due))
        else:
            lost.append(model.amount(due) if due and terms.shortfall_cost is not None else 0)
        if so_far:
            model.require(delivered[-1] + owed[-1] + lost[-1] == before + due)
    model.charge(-terms.price, total(delivered))
    model.charge(terms.backlog_cost or 0.0, total(owed))
    model.charge(terms.shortfall_cost or 0.0, total(lost))
    return _Dealings(account, delivered, owed, lost)


class _Tracer:
    """A lot that runs by a fraction serves only that fraction of a demand (Van Vyve and Wolsey 2006).

    It changes no plan, but brings the relaxation close to the best one.
    """

    def __init__(self, model: Model, given: Sequence[float], runs: Sequence[Variable]) -> None:
        self._model, self._given, self._runs = model, given, runs
        self._from_lot, self._from_given, self._held = (
            defaultdict[int, list[Variable]](list) for _ in range(3)
        )

    def trace(self, dealings: _Dealings) -> None:
        account, owed = dealings.account, defaultdict[int, list[Variable]](list)
        for due, demand in ((due, demand) for due, demand in enumerate(account.demand) if demand):
            sources = list(self._sources(due, demand, may_wait=account.terms.backlog_cost is not None))
            self._model.require(total(share for _, share in sources) + dealings.lost[due] == demand)
            for at, share in sources:
                for period in range(min(at, due), max(at, due)):
                    (self._held if at < due else owed)[period].append(share)
        self._cover(dealings.owed, owed)

    def _sources(self, due: int, demand: float, may_wait: bool) -> Iterator[tuple[int, Variable]]:
        """Each period in reach, and one that stands for all before them and one for all after."""
        model = self._model
        first, last = max(due - _REACH, 0), min(due + _REACH * may_wait, len(self._given) - 1)
        yield from ((at, model.amount()) for at in [first - 1] * bool(first) + [last + 1] * may_wait)
        for at in range(first, last + 1):
            if self._runs[at] is not None:
                self._from_lot[at].append(share := model.amount())
                model.require(share <= demand * self._runs[at])
                yield at, share
            if self._given[at]:
                self._from_given[at].append(share := model.amount())
                yield at, share

    def close(self, made: Sequence[Expression], stock: Sequence[Expression]) -> None:
        self._cover(stock, self._held)
        self._cover(made, self._from_lot)
        self._cover(self._given, self._from_given)

    def _cover(self, amounts: Sequence[Expression], shares: Mapping[int, Sequence[Variable]]) -> None:
        for period, own in shares.items():
            self._model.require(total(own) <= amounts[period])
