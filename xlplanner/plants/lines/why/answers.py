"""A plan's shortages, and for each its cause and best cure, in words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from xlplanner.plants.lines.audit import Audit
from xlplanner.plants.lines.data import Period
from xlplanner.plants.lines.why.arithmetic import Lack, certain_lack
from xlplanner.plants.lines.why.bottlenecks import how_busy
from xlplanner.plants.lines.why.cures import Cure
from xlplanner.plants.lines.why.supply import Supply
from xlplanner.tables.words import amount

Key = tuple[str, str, int]  # place, product and period


@dataclass(frozen=True)
class Shortage:
    supply: Supply
    period: Period
    quantity: float
    cost: float
    lack: Lack | None

    @property
    def key(self) -> Key:
        return self.supply.store.place, self.supply.name, self.period.number


@dataclass(frozen=True)
class Answer:
    finding: str
    cause: str
    cure: str = "none was tried"
    saves: float | None = None


def missed_in(verdict: Audit) -> dict[Key, float]:
    return {
        (store.place, store.product.product, period): ledger.backlog + ledger.shortfall
        for store, ledgers in verdict.found.ledgers.items()
        for period, ledger in enumerate(ledgers)
        if ledger.backlog or ledger.shortfall
    }


def shortages_of(verdict: Audit) -> Iterator[Shortage]:
    plant = verdict.found.plant
    for store, ledgers in verdict.found.ledgers.items():
        supply = (
            Supply(plant, store) if any(ledger.backlog or ledger.shortfall for ledger in ledgers) else None
        )
        for period, ledger, terms in zip(plant.periods, ledgers, store.terms, strict=True) if supply else ():
            if supply and (ledger.backlog or ledger.shortfall):
                cost = (terms.backlog_cost or 0) * ledger.backlog + (
                    terms.shortfall_cost or 0
                ) * ledger.shortfall
                yield Shortage(
                    supply, period, ledger.backlog + ledger.shortfall, cost, certain_lack(supply, period)
                )


def answers_by_arithmetic(verdict: Audit) -> dict[Key, Answer]:
    return {shortage.key: _cause(verdict, shortage, [], {}) for shortage in shortages_of(verdict)}


def answer_for(
    verdict: Audit,
    shortage: Shortage,
    outcomes: Sequence[tuple[Cure | None, Audit]],
    missed: Mapping[Key, float],
) -> Answer:
    def gained(tried: Audit) -> float:
        return shortage.quantity - missed_in(tried).get(shortage.key, 0.0)

    answer = _cause(
        verdict, shortage, [(tried, gained(tried)) for cure, tried in outcomes if cure is None], missed
    )
    helping = [
        (cure, tried)
        for cure, tried in outcomes
        if cure and cure.words(tried) and gained(tried) > 1e-3 * shortage.quantity
    ]
    for cure, tried in sorted(helping, key=lambda pair: pair[1].cost)[:1]:
        if tried.cost < verdict.cost:
            share = (
                "it"
                if gained(tried) > 0.999 * shortage.quantity
                else f"{verdict.found.quantity(gained(tried))} of it"
            )
            return replace(
                answer,
                cure=f"{cure.words(tried)} would cover {share}",
                saves=round(verdict.cost - tried.cost, 2),
            )
    return replace(answer, cure="none that was tried pays") if any(cure for cure, _ in outcomes) else answer


def _cause(
    verdict: Audit, shortage: Shortage, tries: Sequence[tuple[Audit, float]], missed: Mapping[Key, float]
) -> Answer:
    found, currency = verdict.found, verdict.found.plant.settings.currency
    if shortage.lack:
        return Answer(
            "cannot be made" if shortage.supply.store.is_site else "cannot be delivered", shortage.lack.cause
        )
    store = shortage.supply.store
    if (kept := found.ledgers[store][shortage.period.number].stock) and (why := _kept_for(shortage)):
        return Answer("costs more to deliver than to miss", f"{found.quantity(kept)} is kept back, as {why}")
    if dearer := _dearer_by_the_unit(shortage):
        return Answer("costs more to make than to miss", dearer)
    busy = how_busy(found, shortage.supply, shortage.period)
    for tried, gained in tries:
        if gained <= 1e-3 * shortage.quantity:
            return Answer(
                "no room was found", f"{busy}; solving again for it alone found no way to make more"
            )
        displaced = sum(
            max(quantity - missed.get(key, 0.0), 0.0) for key, quantity in missed_in(tried).items()
        )
        price = f", with {found.quantity(displaced)} of other demand missed instead" * (displaced > 1e-3)
        extra = round(tried.cost - verdict.cost, 2)
        more = f"making what its family misses costs {amount(extra, currency) if extra > 0 else 'no'} more"
        finding = (
            "cannot be made beside other demand"
            if displaced > gained / 2
            else "costs more to make than to miss"
        )
        return Answer(finding, f"{busy}; {more}{price}")
    return Answer("not examined", f"{busy}; it was not solved again to find out more")


def _kept_for(shortage: Shortage) -> str | None:
    """Why stock is there, and yet not delivered."""
    store, period = shortage.supply.store, shortage.period.number
    if store.terms[period].safety_stock:
        return "its Safety stock cost adds up to more than the shortage's"
    if shortage.supply.plant.seeks_profit and any(
        max(later.price, later.surplus_price or 0.0) > store.terms[period].price
        for later in store.terms[period + 1 :]
    ):
        return "it earns more in a later period"
    return "its Closing target cost is more than the shortage's" if store.closing_target else None


def _dearer_by_the_unit(shortage: Shortage) -> str | None:
    supply, plant = shortage.supply, shortage.supply.plant
    terms = supply.store.terms[shortage.period.number]
    costs = [
        plant.products.during(period, supply.name).cost_per_unit
        + plant.lines.during(period, line).cost_per_hour / rate
        for period in supply.periods_for(shortage.period.number)
        for line in supply.lines
        if (rate := plant.rates.during(period, (line, supply.name)).rate)
    ]
    making = min(costs, default=0.0) + min((lane.cost_per_unit for lane in supply.lanes), default=0.0)
    missing = (terms.shortfall_cost or 0.0) + terms.price * plant.seeks_profit
    if terms.backlog_cost is not None or making <= missing:
        return None
    currency = plant.settings.currency
    return (
        f"a unit costs at least {amount(making, currency)} to supply, and {amount(missing, currency)} to miss"
    )
