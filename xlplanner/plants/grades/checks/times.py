"""The plan has a start, an end and a rate, and its durations fit the time step."""

from collections.abc import Callable, Iterator
from math import ceil
from typing import Any

from xlplanner.plants.dates import check_start
from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.loading import calendar_of, nearest, steps_of
from xlplanner.tables.problems import Problem, Severity
from xlplanner.tables.table import Table, Tables
from xlplanner.tables.words import amount

_MOMENTS = {sheets.Settings: ("horizon",), sheets.Demand: ("due",), sheets.UnderWay: ("start",)}


def on_setting(tables: Tables, field: str, message: str, severity: Severity = "error") -> Problem:
    """At its cell, if it has one."""
    entry = tables[sheets.Settings].entries[0]
    return Problem(entry.sheet, entry.cell(field) if field in entry.places else None, severity, message)


def is_timed(tables: Tables) -> bool:
    return any(tables[sheets.Settings].sound("start", "horizon", "time_step"))


def _the_start_is_known(tables: Tables) -> Iterator[Problem]:
    if tables[sheets.Reactor].entries:
        yield from check_start(tables[sheets.Settings].entries[0], tables, _MOMENTS)


def _the_rate_is_known(tables: Tables) -> Iterator[Problem]:
    if tables[sheets.Reactor].entries and any(
        e.row.rate is None for e in tables[sheets.Settings].sound("rate")
    ):
        yield on_setting(tables, "rate", "the Rate is missing. Add it: what the plant makes in an hour.")


def _the_horizon_follows_the_start(tables: Tables) -> Iterator[Problem]:
    if is_timed(tables) and steps_of(tables) < 1:
        yield on_setting(tables, "horizon", "the Horizon is not after the Start. Enter a later time.")


def _durations_fit_the_step(tables: Tables) -> Iterator[Problem]:
    if not is_timed(tables):
        return
    settings = tables[sheets.Settings].rows[0]
    step = settings.time_step

    def rounded(hours: float, whole: Callable[[float], int]) -> str:
        if abs(hours / step - round(hours / step)) < 1e-6:
            return ""
        cause = f"{amount(hours, 'h')} is no multiple of the Time step, {amount(step, 'h')}"
        return f"{cause}, so it counts as {amount(whole(hours / step) * step, 'h')}. Use a step that fits."

    if text := rounded(max(calendar_of(tables).hours(settings.horizon), 0.0), ceil):
        yield on_setting(tables, "horizon", f"the Horizon of {text}", "warning")
    for declared, field, whole in ((sheets.Reactor, "delay", nearest), (sheets.Changeover, "time", ceil)):
        table: Table[Any] = tables[declared]
        for entry in table.sound(field):
            if text := rounded(getattr(entry.row, field), whole):
                yield entry.problem(field, text, "warning")


def _demand_is_not_past(tables: Tables) -> Iterator[Problem]:
    hours = calendar_of(tables).hours
    past = [
        e for e in tables[sheets.Demand].sound("due", "quantity") if hours(e.row.due) < 0 < e.row.quantity
    ]
    if past and is_timed(tables):
        rows = f"this and {len(past) - 1:,} more rows are" if len(past) > 1 else "this is"
        cause = f"{rows} due before the plan starts, and so wanted in its first time step."
        yield past[0].problem("due", f"{cause} Delete what has been loaded.", "warning")


def _what_is_under_way_has_begun(tables: Tables) -> Iterator[Problem]:
    start = tables[sheets.Settings].rows[0].start
    for entry in tables[sheets.UnderWay].sound("start"):
        if start and entry.row.start > start:
            cure = "Correct the time, or enter it in Schedule and lock it."
            yield entry.fault("start", f"this changeover begins after the plan's Start. {cure}")


CHECKS = (
    _the_start_is_known,
    _the_rate_is_known,
    _the_horizon_follows_the_start,
    _durations_fit_the_step,
    _demand_is_not_past,
    _what_is_under_way_has_begun,
)
