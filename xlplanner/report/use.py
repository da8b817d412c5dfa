"""How each resource's open hours are spent, as a sheet with a chart."""

from collections.abc import Mapping, Sequence

from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Area, Axis, Chart, Series, Sheet, Value

RUNNING = "#4477AA"
_ROWS_ABOVE_A_CHART = 30  # on one page

Use = tuple[Sequence[Value], Sequence[float]]  # the first cells; the hours of each kind, and then those idle


def share_of(hours: Sequence[float]) -> float:
    """Of hours whose last are the idle ones."""
    return 1 - hours[-1] / sum(hours) if any(hours) else 0.0


def use_listing(first: Sequence[Heading], kinds: Mapping[str, str], uses: Sequence[Use]) -> Listing:
    """`kinds` gives the colour of each kind of work."""
    hours = (Heading(text, look.HOURS_OR_DASH) for text in (*kinds, "Idle"))
    return Listing([*first, *hours, Heading("Use", "0%")], [(*a, *b, share_of(b)) for a, b in uses])


def use_sheet(name: str, first: Sequence[Heading], kinds: Mapping[str, str], uses: Sequence[Use]) -> Sheet:
    listing, last = use_listing(first, kinds, uses), len(uses)
    sheet = listing_sheet(name, listing, filters=False)
    series = [
        Series(kind, Area(1, 0, last, 0), Area(1, column, last, column), colour)
        for column, (kind, colour) in enumerate((*kinds.items(), ("Idle", look.RULE)), len(first))
        if any(row[column] for row in listing.rows)
    ]
    if series:
        title = f"Open hours by {first[0].text.lower()}"
        sheet.charts.append(Chart("stacked columns", title, series, Axis(), Axis("h", "#,##0"), last + 2, 0))
    sheet.frozen = (1, 0)  # a frozen column would cut the chart
    sheet.page.landscape, sheet.page.repeat_rows = False, 0
    sheet.page.breaks += [last + 2] * (last > _ROWS_ABOVE_A_CHART)
    return sheet
