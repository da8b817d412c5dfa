"""The Schedule sheet, which is the plan itself, and the same in every plant type."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Area, Sheet, Value


@dataclass(frozen=True)
class Step:
    resource: str
    activity: str
    product: str | None
    start: datetime
    end: datetime
    quantity: float | None = None
    order: str | None = None
    locked: bool = False
    more: Mapping[str, Value] = field(default_factory=dict)  # by the heading of a plant type's own column


def schedule_sheet(steps: Sequence[Step], labels: look.Labels, more: Sequence[Heading] = ()) -> Sheet:
    """The plant type's own columns, such as Batch or Vessel, stand after Order."""
    quantity = labels.quantity(step.quantity or 0.0 for step in steps)
    headings = [
        *map(Heading, ("Resource", "Activity", "Product", "Order")),
        *more,
        Heading("Start", look.MOMENT),
        Heading("End", look.MOMENT),
        Heading("Quantity", quantity),
        Heading("Locked"),
    ]
    rows: list[Sequence[Value]] = [
        (
            *(s.resource, s.activity, s.product, s.order, *(s.more.get(own.text) for own in more)),
            *(s.start, s.end, s.quantity, "yes" if s.locked else None),
        )
        for s in steps
    ]
    sheet = plan_sheet("Schedule", Listing(headings, rows))
    for row, step in enumerate(steps, 1):
        for column in range(len(headings)) if step.activity != "run" else ():
            sheet.restyle(row, column, colour=look.FAINT, fill=look.PAPER)
    return sheet


def plan_sheet(name: str, listing: Listing) -> Sheet:
    """An Excel table with its header in row 1."""
    sheet = listing_sheet(name, listing, filters=False)
    sheet.table = Area(0, 0, max(len(listing.rows), 1), len(listing.headings) - 1)
    sheet.page.landscape = False
    return sheet
