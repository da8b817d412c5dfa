"""What becomes of the materials: their levels over time, their totals, and each movement."""

import math
from collections.abc import Iterator, Sequence

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.ledger import Account, Kind, Movement
from xlplanner.plants.network.data import HOUR, Batch
from xlplanner.report import look
from xlplanner.report.levels import Levels, levels_sheet, stepped
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value

_KINDS: tuple[Kind, ...] = ("delivered", "made", "used", "shipped")
_MOST_PRODUCTS = 12  # in Summary


def levels_of(found: Findings) -> Sheet:
    """But for unlimited materials, and those that cannot be stored and never are."""
    plant = found.plant
    shown = [
        own
        for own in found.accounts.values()
        if own.highest < math.inf and (own.highest or own.material.max_stock)
    ]
    end = plant.date(max([found.end, HOUR, *(own.levels[-1][0] for own in shown)]))
    charts = []
    for account in shown:
        material, points = account.material, [(plant.date(time), level) for time, level in account.levels]
        opening = [(plant.date(0), material.opening)] * (material.opening != points[0][1])
        limits = {"Max stock": material.max_stock, "Demand": material.demand or math.inf}
        limits = {name: limit for name, limit in limits.items() if limit < math.inf}
        charts.append(Levels(material.name, {"Stock": [*opening, *stepped(points, end)]}, limits))
    return levels_sheet("Levels", charts, plant.settings.labels, "No material is stored.")


def stock_sheet(found: Findings) -> Sheet:
    rows = [_totals(account) for account in found.accounts.values()]
    shape = found.plant.settings.labels.quantity(v for row in rows for v in row if isinstance(v, float))
    figures = ("Opening", *map(str.capitalize, _KINDS), "Closing", "Demand", "Highest")
    limit = Heading("Max stock", shape.rpartition(";")[0])  # a zero is no dash here
    sheet = listing_sheet(
        "Stock", Listing([Heading("Material"), *(Heading(t, shape) for t in figures), limit], rows)
    )
    short = {miss.material for miss in found.missed}
    for row, (name, account) in enumerate(found.accounts.items(), 1):
        if name in short or account.shortages:
            sheet.restyle(row, 6, fill=look.BAD)
        if account.overflows or account.is_ever_full:
            sheet.restyle(row, 8, fill=look.BAD if account.overflows else look.DOUBTFUL)
    return sheet


def _totals(account: Account) -> Sequence[Value]:
    material, totals = account.material, [round(account.total(kind), 6) for kind in _KINDS]
    if material.is_unlimited:
        return material.name, "unlimited", *totals, None, None, None, None
    limit = material.max_stock if material.max_stock < math.inf else None
    levels = round(account.closing, 6), material.demand, round(account.highest, 6), limit
    return material.name, material.opening, *totals, *levels


def movements_sheet(found: Findings) -> Sheet:
    rows = [row for account in found.accounts.values() for row in _movements(found, account)]
    rows.sort(key=lambda row: row[0] or 0)
    shape = found.plant.settings.labels.quantity(v for row in rows for v in row[5:] if isinstance(v, float))
    headings = [
        Heading("Time", "ddd d mmm hh:mm"),
        *map(Heading, ("Material", "Movement", "Task", "Unit")),
        *(Heading("Quantity", shape), Heading("Stock after", shape)),
    ]
    return listing_sheet("Movements", Listing(headings, rows), if_empty="Nothing moves.")


def _movements(found: Findings, account: Account) -> Iterator[Sequence[Value]]:
    """The stock is that after all movements of the instant."""
    levels = {time: round(level, 6) for time, level in account.levels if level < math.inf}
    for own in account.movements:
        yield (
            found.plant.date(own.time),
            own.material,
            own.kind,
            *_cause(own),
            round(own.change, 6),
            levels.get(own.time),
        )


def _cause(movement: Movement) -> Sequence[Value]:
    return (movement.cause.task, movement.cause.unit) if isinstance(movement.cause, Batch) else (None, None)


def products_listing(found: Findings) -> Listing:
    """Those with demand, or else those that are made to be sold."""
    rows: list[Sequence[Value]] = []
    for name, account in found.accounts.items():
        demand = account.material.demand + account.total("shipped")
        is_sold = found.plant.goal == "profit" and account.material.price > 0 and account.total("made")
        if (demand or is_sold) and not account.material.is_unlimited:
            rows.append((name, demand, round(account.total("made"), 6), round(account.closing, 6)))
    shape = found.plant.settings.labels.quantity(v for row in rows for v in row if isinstance(v, float))
    headings = [Heading("Material"), *(Heading(text, shape) for text in ("Demand", "Made", "Closing"))]
    more = [(f"and {len(rows) - _MOST_PRODUCTS} more in Stock", None, None, None)] * (
        len(rows) > _MOST_PRODUCTS
    )
    return Listing(headings, [*rows[:_MOST_PRODUCTS], *more])
