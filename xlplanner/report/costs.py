"""The Costs sheet: by kind and period, with a chart."""

from collections.abc import Mapping, Sequence

from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Area, Axis, Chart, Series, Sheet, Value

ByKind = Mapping[str, Sequence[float]]


def costs_sheet(periods: Sequence[str], costs: ByKind, earnings: ByKind, labels: look.Labels) -> Sheet:
    """Earnings are positive here. Kinds that come to nothing are left out."""
    costs = {kind: amounts for kind, amounts in costs.items() if any(amounts)}
    colours = dict(zip(costs, look.SERIES * 2, strict=False))
    table = {**costs, "Total cost": _sums(costs, len(periods))}
    if earnings:
        table |= {kind: amounts for kind, amounts in earnings.items() if any(amounts)}
        table["Profit"] = [
            a - b for a, b in zip(_sums(earnings, len(periods)), table["Total cost"], strict=True)
        ]
    rows: list[Sequence[Value]] = [(kind, *amounts, sum(amounts)) for kind, amounts in table.items()]
    money = labels.money(sum(amounts) for amounts in table.values())
    headings = [Heading("Kind"), *(Heading(period, money) for period in periods), Heading("Total", money)]
    sheet = listing_sheet(
        "Costs", Listing(headings, rows, stressed={len(costs), len(rows) - 1}), filters=False
    )
    sheet.page.landscape = True
    series = [
        Series(kind, Area(0, 1, 0, len(periods)), Area(row, 1, row, len(periods)), colours[kind])
        for row, kind in enumerate(costs, 1)
    ]
    if series:
        y, corner = Axis(labels.currency, "#,##0"), (len(rows) + 2, sheet.page.repeat_columns)
        sheet.charts.append(Chart("stacked columns", "Costs by period", series, Axis(), y, *corner))
        sheet.frozen = (1, 0)  # a frozen column would cut the chart
    return sheet


def _sums(by_kind: ByKind, periods: int) -> list[float]:
    return [sum(amounts[period] for amounts in by_kind.values()) for period in range(periods)]
