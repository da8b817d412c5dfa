"""Finishes: each order against its due date, and why it is late."""

from collections import Counter
from collections.abc import Mapping, Sequence

from xlplanner.plants.batch.audit.costs import hours_late
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Order
from xlplanner.plants.batch.why.late import Reason
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value

_TIME = "ddd d mmm hh:mm"


def lateness(found: Findings) -> dict[str, float]:
    """The hours, for each order that is late."""
    hours = {name: hours_late(found.plant.orders[name], finish) for name, finish in found.finishes.items()}
    return {name: late for name, late in hours.items() if late > TIME_SLACK}


def on_time(found: Findings) -> float | None:
    """The share of the orders that have a due date, if any has."""
    dated = {order.name for order in found.plant.orders.values() if order.due is not None}
    return len(dated & found.finishes.keys() - lateness(found).keys()) / len(dated) if dated else None


def finishes_sheet(found: Findings, why: Mapping[str, Reason]) -> Sheet:
    plant, date = found.plant, found.plant.calendar.date
    starts = {step.order: step.start for step in sorted(found.steps, key=lambda step: -step.start)}
    for step in found.under_way:  # its first step may no longer be known
        starts.pop(step.order, None)
    batches = Counter(batch.order for batch in plant.batches)
    rows: list[Sequence[Value]] = [
        (
            order.name,
            order.product,
            batches[order.name],
            *(
                None if at is None else date(at)
                for at in (starts.get(name), found.finishes.get(name), order.due)
            ),
            *_against_due(order, found.finishes.get(name)),
            *why.get(name, (None if name in found.finishes else "is not planned", None)),
        )
        for name, order in plant.orders.items()
    ]
    money = plant.settings.labels.money(cost for row in rows if isinstance(cost := row[8], float))
    headings = [
        *(Heading("Order"), Heading("Product"), Heading("Batches", "0")),
        *(Heading(text, _TIME) for text in ("Start", "Finish", "Due")),
        *(Heading("Early", look.HOURS_OR_DASH), Heading("Late", look.HOURS_OR_DASH), Heading("Cost", money)),
        *(Heading("Finding"), Heading("Why", wrap_at=75 if why else 10)),
    ]
    sheet = listing_sheet("Finishes", Listing(headings, rows))
    for row in (row for row, name in enumerate(plant.orders, 1) if name in why):
        sheet.restyle(row, 7, fill=look.BAD)
    return sheet


def _against_due(order: Order, finish: float | None) -> Sequence[Value]:
    if finish is None or order.due is None:
        return None, None, None
    hours = hours_late(order, finish) if abs(hours_late(order, finish)) > TIME_SLACK else 0.0
    early, late = max(0.0, -hours), max(0.0, hours)
    return early, late, early * order.earliness_cost + late * order.lateness_cost
