"""Quantities with the products down, and the periods across."""

from collections.abc import Mapping, Sequence

from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value

Amounts = Mapping[tuple[str, str], Sequence[float]]  # by place and product


def by_product(
    name: str, where: str, columns: Sequence[str], amounts: Amounts, labels: look.Labels, named: bool = False
) -> Sheet:
    """The place is named, under the heading `where`, if there are several."""
    named = named or len({place for place, _ in amounts}) > 1
    quantity = labels.quantity(amount for own in amounts.values() for amount in own)
    rows: list[Sequence[Value]] = [
        (product, *[place] * named, *own) for (place, product), own in amounts.items()
    ]
    headings = [
        Heading("Product"),
        *[Heading(where)] * named,
        *(Heading(column, quantity) for column in columns),
    ]
    total = ("Total", *[None] * named, *map(sum, zip(*amounts.values(), strict=True))) if rows else None
    return listing_sheet(name, Listing(headings, rows, total=total), if_empty="Nothing.")
