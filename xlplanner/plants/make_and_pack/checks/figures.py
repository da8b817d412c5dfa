"""Figures that contradict each other, that are almost surely in the wrong unit, or that make a plant too large."""

import statistics
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.dates import check_start
from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.loading import calendar_of, demand_of, lines_of, rates_of, roles_of
from xlplanner.plants.spans import check_spans
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Table, Tables
from xlplanner.tables.words import amount

MOST_PRODUCTS, MOST_BATCHES, MOST_HOURS = 100, 1_000, 10_000
MOST_ROWS: dict[Any, int] = {sheets.Line: 20, sheets.Vessel: 100, sheets.Downtime: 500}
_MOMENTS: dict[Any, tuple[str, ...]] = {
    sheets.Settings: ("horizon",),
    sheets.Line: ("ready",),
    sheets.Vessel: ("filled",),
    sheets.Downtime: ("start", "end"),
}
_CHANGES = ((sheets.Changeover, "time"), (sheets.ChangeoverRule, "time"), (sheets.Line, "cleaning_time"))
_SURELY_MINUTES = 15  # hours


def the_sheets_are_not_too_long(tables: Tables) -> Iterator[Problem]:
    for declared, most in MOST_ROWS.items():
        table: Table[Any] = tables[declared]
        if len(entries := table.entries) > most:
            cause = f"there are {len(entries):,} rows, and {most} is the most."
            yield entries[most].problem("", f"{cause} Plan a part of the plant, or a shorter time.")
    if (products := sum(map(bool, demand_of(tables).values()))) > MOST_PRODUCTS:
        cause = f"{products:,} products are wanted, and {MOST_PRODUCTS} is the most."
        yield tables[sheets.Demand].entries[-1].problem("product", f"{cause} Plan a shorter time.")


def _the_batches_are_not_too_many(tables: Tables) -> Iterator[Problem]:
    demand, rates = demand_of(tables), rates_of(tables)
    vessels = [
        (e.row.size, lines_of(tables, e.row)) for e in tables[sheets.Vessel].sound("size", "packing_line")
    ]
    counts = {
        name: -(-quantity // min(sizes))
        for name, quantity in demand.items()
        if (sizes := [size for size, lines in vessels if not rates[name].keys().isdisjoint(lines)])
    }
    if sum(counts.values()) > MOST_BATCHES:
        entry = max(
            tables[sheets.Demand].sound("product", "quantity"), key=lambda e: counts.get(e.row.product, 0)
        )
        cause = f"in the smallest vessels, the demand makes {sum(counts.values()):,.0f} batches"
        cure = "Check that Quantity and Size have the same unit, or plan a shorter time."
        yield entry.fault("quantity", f"{cause}, and {MOST_BATCHES:,} is the most. {cure}")


def _durations_are_possible(tables: Tables) -> Iterator[Problem]:
    for declared, field in (*_CHANGES, (sheets.Product, "min_ageing_time")):
        table: Table[Any] = tables[declared]
        for entry in table.sound(field):
            if (hours := getattr(entry.row, field)) > MOST_HOURS / 10:
                cause = f"this is read as {amount(hours, 'h')}, and the most is {MOST_HOURS // 10:,} h."
                yield entry.fault(
                    field, f"{cause} Correct it, or name its unit in the header, as in Time (min)."
                )
    demand = demand_of(tables)
    for rate in tables[sheets.Rate].sound("product", "rate"):
        if (hours := demand[rate.row.product] / rate.row.rate) > MOST_HOURS:
            cause = f"at this rate the demand takes {amount(hours, 'h')}, and the most is {MOST_HOURS:,} h."
            yield rate.fault("rate", f"{cause} Check that Rate and Quantity have the same unit.")


def _changeovers_are_in_hours(tables: Tables) -> Iterator[Problem]:
    for declared, field in _CHANGES:
        table: Table[Any] = tables[declared]
        entries = [entry for entry in table.sound(field) if getattr(entry.row, field)]
        hours, header = [getattr(entry.row, field) for entry in entries], declared.columns[field].header
        if hours and statistics.median(hours) >= _SURELY_MINUTES and all(own % 5 == 0 for own in hours):
            cure = f'If minutes are meant, head the column "{header} (min)".'
            yield entries[0].problem(field, f"{header} is read as {amount(hours[0], 'h')}. {cure}", "warning")


def _times_have_their_dates(tables: Tables) -> Iterator[Problem]:
    settings, calendar = tables[sheets.Settings].entries[0], calendar_of(tables)
    if tables[sheets.Demand].entries:
        yield from check_start(settings, tables, _MOMENTS)
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar)
    horizon = settings.row.horizon
    if horizon is not None and "horizon" not in settings.faulty and calendar.hours(horizon) <= 0:
        yield settings.problem(
            "horizon", "the Horizon is not after the Start. Give a later time, or clear it."
        )


def _a_mix_can_age(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Product].sound("min_ageing_time", "max_time_in_vessel"):
        least, most = entry.row.min_ageing_time, entry.row.max_time_in_vessel
        if most is not None and most < least:
            cause = f"this is less than the Min ageing time, {amount(least, 'h')}, which it includes."
            yield entry.fault("max_time_in_vessel", f"{cause} Correct one of the two.")


def _vessels_can_hold_their_batches(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Vessel].sound("size", "holds", "quantity", "filled"):
        row = entry.row
        if row.holds is None and (row.quantity or row.filled is not None):
            field = "quantity" if row.quantity else "filled"
            yield entry.problem(
                field, "Holds is blank, so the vessel is taken as empty. Name the product.", "warning"
            )
        elif (row.quantity or 0.0) > row.size:
            yield entry.fault(
                "quantity", f"this is more than the Size, {amount(row.size)}. Correct one of the two."
            )


def _held_batches_are_not_too_old(tables: Tables) -> Iterator[Problem]:
    products = tables[sheets.Product].sound("product", "max_time_in_vessel")
    longest = {entry.row.product: entry.row.max_time_in_vessel for entry in products}
    going = {row.set_up_for for row in tables[sheets.Line].rows if row.campaign_goes_on}
    for entry in tables[sheets.Vessel].sound("holds", "filled"):
        most, filled = longest.get(entry.row.holds or ""), entry.row.filled
        if most is None or filled is None or entry.row.holds in going:
            continue
        if calendar_of(tables).exact_hours(filled) + most < -1e-6:
            cause = f"by the plan's start, {entry.row.holds} has passed its Max time in vessel, {amount(most, 'h')}."
            yield entry.problem(
                "filled", f"{cause} Correct the time, or clear Holds if the mix is thrown away."
            )


def _only_packing_has_campaigns(tables: Tables) -> Iterator[Problem]:
    going: dict[str, str] = {}
    for entry in tables[sheets.Line].sound("line", "role", "set_up_for", "campaign_goes_on"):
        row = entry.row
        if row.campaign_goes_on and (row.role == "process" or row.set_up_for is None):
            cause = "only a packing line that is Set up for a product can go on with its campaign."
            yield entry.fault("campaign_goes_on", f"{cause} Clear this cell, or name the product.")
        elif row.campaign_goes_on and (other := going.setdefault(row.set_up_for or "", row.line)) != row.line:
            cause = f"the campaign of {row.set_up_for} already goes on on {other}, and keeps to one line."
            yield entry.fault("campaign_goes_on", f"{cause} Clear one of the two cells.")
    packing = {None, "packing", *(line for line, role in roles_of(tables).items() if role == "packing")}
    for stop in tables[sheets.Downtime].sound("resource", "pauses_campaign"):
        if stop.row.pauses_campaign and stop.row.resource not in packing:
            cause = "only a packing line's downtime can pause a campaign, so this has no effect."
            yield stop.problem("pauses_campaign", f"{cause} Add a row for the packing line.", "warning")


CHECKS = (
    *(
        _the_batches_are_not_too_many,
        _durations_are_possible,
        _changeovers_are_in_hours,
        _times_have_their_dates,
    ),
    *(
        _a_mix_can_age,
        _vessels_can_hold_their_batches,
        _held_batches_are_not_too_old,
        _only_packing_has_campaigns,
    ),
)
