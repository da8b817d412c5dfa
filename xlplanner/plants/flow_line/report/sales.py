"""Sales, Deliveries, Backlog and Shortages: what each customer gets, and what it waits for."""

from collections.abc import Iterable, Mapping, Sequence

from xlplanner.plants.flow_line.audit.findings import Custom, Findings
from xlplanner.plants.flow_line.report.use import faster
from xlplanner.plants.flow_line.why.shortages import FULL, Reasons, shortages_of
from xlplanner.report import look
from xlplanner.report.by_product import Amounts, by_product
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value
from xlplanner.tables.words import listing

_NAMELESS = "(no name)"


def service_level(customers: Sequence[Custom]) -> float:
    if not any(any(own.dealings.backlog) or any(own.dealings.shortfall) for own in customers):
        return 1.0
    return sum(own.dealings.on_time for own in customers) / sum(sum(own.dealings.demand) for own in customers)


def _by_customer(found: Findings) -> dict[str, list[Custom]]:
    grouped: dict[str, list[Custom]] = {name: [] for name in found.plant.customers}
    for own in found.customers:
        grouped[own.customer].append(own)
    return {name or _NAMELESS: own for name, own in grouped.items() if own}


def _totals(customers: Sequence[Custom]) -> Sequence[float]:
    dealings = [own.dealings for own in customers]
    return (
        sum(sum(own.demand) for own in dealings),
        sum(sum(own.delivered) for own in dealings),
        sum(own.backlog[-1] for own in dealings),
        sum(sum(own.shortfall) for own in dealings),
        sum(own.terms.price * sum(own.dealings.delivered) for own in customers),
        sum(own.penalty(period) for own in customers for period in range(len(own.dealings.demand))),
        service_level(customers),
    )


def sales_sheet(found: Findings) -> Sheet:
    labels, totals = (
        found.plant.settings.labels,
        {name: _totals(own) for name, own in _by_customer(found).items()},
    )
    quantity = labels.quantity(figure for own in totals.values() for figure in own[:4])
    money = labels.money(own[4] for own in totals.values())
    headings = [
        Heading("Customer"),
        *(Heading(text, quantity) for text in ("Demand", "Delivered", "Still owed", "Shortfall")),
        *(Heading("Sales", money), Heading("Cost of shortages", money), Heading("On time", look.PERCENT)),
    ]
    rows: list[Sequence[Value]] = [(name, *own) for name, own in totals.items()]
    return listing_sheet("Sales", Listing(headings, rows, total=("Total", *_totals(found.customers))))


def deliveries_sheet(found: Findings) -> Sheet:
    each = ((name, own.product, own.dealings.delivered) for name, own in _pairs(found))
    amounts = {(name, product): [*delivered, sum(delivered)] for name, product, delivered in each}
    return _by_period(found, "Deliveries", amounts, ["Total"])


def backlog_sheet(found: Findings) -> Sheet:
    amounts = {(name, own.product): own.dealings.backlog for name, own in _pairs(found)}
    return _by_period(found, "Backlog", {key: own for key, own in amounts.items() if any(own)}, [])


def _pairs(found: Findings) -> Iterable[tuple[str, Custom]]:
    return ((name, own) for name, customs in _by_customer(found).items() for own in customs)


def _by_period(found: Findings, name: str, amounts: Amounts, more: Sequence[str]) -> Sheet:
    columns, labels = [*(period.name for period in found.plant.periods), *more], found.plant.settings.labels
    return by_product(name, "Customer", columns, amounts, labels, named=any(found.plant.customers))


def shortages_sheet(found: Findings, gains: Mapping[str, float]) -> Sheet:
    labels, shortages, reasons = found.plant.settings.labels, shortages_of(found), Reasons(found)
    stage = max(gains, key=lambda name: (bool(name and gains[name] > 1e-4), gains[name]), default="")
    rows: list[Sequence[Value]] = []
    for short in shortages:
        finding, cause, cure = reasons.of(short)
        if finding == FULL and gains.get(stage, 0.0) > 1e-4:
            cure += f" With {faster(stage)}, the whole plan earns {found.money(gains[stage])} more."
        customers = listing([own.customer or _NAMELESS for own in short.customers], most=4)
        figures = short.backlog, short.shortfall, short.cost
        rows.append((short.product, short.period.name, customers, *figures, finding, cause, cure or None))
    quantity = labels.quantity(short.quantity for short in shortages)
    headings = [
        *(Heading("Product"), Heading("Period"), Heading("Customers", wrap_at=20)),
        *(Heading("Backlog", quantity), Heading("Shortfall", quantity)),
        Heading("Cost", labels.money(short.cost for short in shortages)),
        *(Heading("Finding", wrap_at=18), Heading("Cause", wrap_at=52), Heading("Cure", wrap_at=44)),
    ]
    return listing_sheet("Shortages", Listing(headings, rows), if_empty="All demand is met on time.")
