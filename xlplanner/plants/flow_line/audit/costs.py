"""Every cost of a plan, by kind and period. Earnings are negative costs."""

import math
from collections.abc import Iterator

from xlplanner.plants.flow_line.audit.findings import Findings

KINDS = ("Production", "Running", "Changeovers", "Holding", "Backlog", "Shortfall")
SALES = "Sales"
Charge = tuple[str, int, float]  # kind, period number, amount


def costs_of(found: Findings) -> dict[str, list[float]]:
    kinds = (*KINDS, *["Changes"] * bool(found.plant.settings.change_cost), SALES)
    costs = {kind: [0.0] * len(found.plant.periods) for kind in kinds}
    for charges in (_of_runs, _of_stock, _of_customers, _of_changes):
        for kind, period, amount in charges(found):
            costs[kind][period] += amount
    return costs


def _of_runs(found: Findings) -> Iterator[Charge]:
    for stage in found.plant.stages:
        for visit in found.lanes[stage.name]:
            yield "Running", visit.period.number, stage.cost_per_hour * visit.hours
            if visit.changeover:
                yield "Changeovers", visit.period.number, visit.changeover.cost


def _of_stock(found: Findings) -> Iterator[Charge]:
    for name, product in found.plant.products.items():
        for period, (made, stock) in enumerate(zip(found.made[name], found.ledgers[name].stock, strict=True)):
            yield "Production", period, product.cost_per_unit * made
            yield "Holding", period, product.holding_cost * stock


def _of_customers(found: Findings) -> Iterator[Charge]:
    for product, ledger in found.ledgers.items():
        for account, own in zip(found.plant.accounts[product], ledger.accounts, strict=True):
            for period in range(len(own.demand)):
                yield SALES, period, -account.terms.price * own.delivered[period]
                yield "Backlog", period, (account.terms.backlog_cost or 0.0) * own.backlog[period]
                yield "Shortfall", period, (account.terms.shortfall_cost or 0.0) * own.shortfall[period]


def _of_changes(found: Findings) -> Iterator[Charge]:
    plant = found.plant
    if plant.settings.change_cost and (earlier := plant.commitments.earlier):
        for product, was in Findings(plant, earlier).made.items():
            for period, pair in enumerate(zip(was, found.made[product], strict=True)):
                if not math.isclose(*pair, rel_tol=1e-6, abs_tol=1e-5):
                    yield "Changes", period, plant.settings.change_cost
