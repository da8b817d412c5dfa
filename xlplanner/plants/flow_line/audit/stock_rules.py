"""The rules on stock and demand. A plan that breaks only these can be run, and tells why there is no valid one."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import Period
from xlplanner.plants.verdict import Fault


class Miss(NamedTuple):
    limit: Literal["demand", "min_stock", "max_stock"]
    product: str
    period: Period
    quantity: float


def misses(found: Findings) -> Iterator[Miss]:
    plant = found.plant
    for product, ledger in found.ledgers.items():
        row, accounts = plant.products[product], zip(plant.accounts[product], ledger.accounts, strict=True)
        strict = [dealings for account, dealings in accounts if account.terms.must_be_on_time]
        for period, stock in zip(plant.periods, ledger.stock, strict=True):
            if short := sum(dealings.shortfall[period.number] for dealings in strict):
                yield Miss("demand", product, period, short)
            if row.min_stock - stock > ledger.noise:
                yield Miss("min_stock", product, period, row.min_stock - stock)
            if row.max_stock is not None and stock - row.max_stock > ledger.noise:
                yield Miss("max_stock", product, period, stock - row.max_stock)


def _faults(found: Findings, limit: str, how: str) -> Iterator[Fault]:
    for miss in (miss for miss in misses(found) if miss.limit == limit):
        yield (
            miss,
            f"{miss.product} is {found.quantity(miss.quantity)} {how} at the end of {miss.period.name}.",
        )


def demand_that_may_not_wait_is_met(found: Findings) -> Iterator[Fault]:
    return _faults(found, "demand", "short")


def stock_keeps_to_its_minimum(found: Findings) -> Iterator[Fault]:
    return _faults(found, "min_stock", "below its Min stock")


def stock_keeps_to_its_maximum(found: Findings) -> Iterator[Fault]:
    return _faults(found, "max_stock", "above its Max stock")


RULES = (demand_that_may_not_wait_is_met, stock_keeps_to_its_minimum, stock_keeps_to_its_maximum)
