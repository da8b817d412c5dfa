"""Deliveries against demand."""

from collections.abc import Iterable, Mapping, Sequence

from xlplanner.plants.lines.audit.findings import Findings
from xlplanner.plants.lines.audit.ledger import Ledger, deliveries_of
from xlplanner.plants.lines.why.answers import Answer, Key
from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet, put_listing
from xlplanner.report.sheet import Sheet, Value


def service_level(ledgers: Iterable[Ledger]) -> float:
    wanted = [ledger for ledger in ledgers if ledger.demand]
    return (
        sum(ledger.on_time for ledger in wanted) / sum(ledger.demand for ledger in wanted) if wanted else 1.0
    )


def shortages_sheet(found: Findings, labels: look.Labels, answers: Mapping[Key, Answer]) -> Sheet:
    named, names, figures, whys = len(found.plant.places) > 1, [], [], []
    for store, ledgers in found.ledgers.items():
        each = zip(found.plant.periods, ledgers, deliveries_of(ledgers), store.terms, strict=True)
        for period, ledger, delivered, terms in each:
            if ledger.backlog or ledger.shortfall:
                cost = (terms.backlog_cost or 0) * ledger.backlog + (
                    terms.shortfall_cost or 0
                ) * ledger.shortfall
                names.append((store.product.product, *[store.place] * named, period.name))
                whys.append(answers[store.place, store.product.product, period.number])
                figures.append((ledger.demand, round(delivered, 9), ledger.backlog, ledger.shortfall, cost))
    quantity = labels.quantity(amount for row in figures for amount in row[:-1])
    headings = [
        *map(Heading, ("Product", *["Location"] * named, "Period")),
        *(Heading(text, quantity) for text in ("Demand", "Delivered", "Backlog", "Shortfall")),
        Heading("Cost", labels.money(row[-1] for row in figures)),
        Heading("Finding", wrap_at=18),
        Heading("Cause", wrap_at=52),
        Heading("Cure", wrap_at=34),
        Heading("Saves", labels.money(why.saves or 0.0 for why in whys)),
    ]
    rows: list[Sequence[Value]] = [
        (*name, *row, *_why(why)) for name, row, why in zip(names, figures, whys, strict=True)
    ]
    sheet = listing_sheet("Shortages", Listing(headings, rows), if_empty="All demand is met on time.")
    if named:
        sheet.put(max(len(rows), 1) + 2, 0, "All deliveries", look.HEADING)
        put_listing(sheet, max(len(rows), 1) + 3, _by_place(found, labels))
    return sheet


def _why(answer: Answer) -> Sequence[Value]:
    return answer.finding, answer.cause, answer.cure or None, answer.saves


def _by_place(found: Findings, labels: look.Labels) -> Listing:
    """In the same columns as the shortages above it."""
    rows = []
    for place in found.plant.places:
        accounts = [own for store, own in found.ledgers.items() if store.place == place]
        ledgers = [ledger for own in accounts for ledger in own]
        demand, owed = sum(ledger.demand for ledger in ledgers), sum(own[-1].backlog for own in accounts)
        short = sum(ledger.shortfall for ledger in ledgers)
        if demand:
            rows.append(
                ("All", place, "All", demand, demand - short - owed, owed, short, service_level(ledgers))
            )
    quantity = labels.quantity(row[3] for row in rows)
    figures = (Heading(text, quantity) for text in ("Demand", "Delivered", "Still owed", "Shortfall"))
    return Listing(
        [*map(Heading, ("Product", "Location", "Period")), *figures, Heading("On time", look.PERCENT)], rows
    )
