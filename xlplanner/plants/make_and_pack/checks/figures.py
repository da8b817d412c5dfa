"""Figures and times that contradict each other."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.dates import check_horizon, check_start
from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.loading import calendar_of, roles_of
from xlplanner.plants.spans import check_spans
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import amount

_MOMENTS: dict[Any, tuple[str, ...]] = {
    sheets.Settings: ("horizon",),
    sheets.Line: ("ready",),
    sheets.Vessel: ("filled",),
    sheets.Downtime: ("start", "end"),
}


def _times_have_their_dates(tables: Tables) -> Iterator[Problem]:
    settings, calendar = tables[sheets.Settings].entries[0], calendar_of(tables)
    if tables[sheets.Demand].entries:
        yield from check_start(settings, tables, _MOMENTS)
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar)
    yield from check_horizon(settings, calendar)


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
    _times_have_their_dates,
    _a_mix_can_age,
    _vessels_can_hold_their_batches,
    _held_batches_are_not_too_old,
    _only_packing_has_campaigns,
)
