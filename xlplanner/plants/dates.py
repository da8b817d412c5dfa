"""Checks that a plan's times have a date, and that its periods follow each other."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from xlplanner.plants.calendar import UNDATED_START, Calendar
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Entry, Table, Tables

ADD_START = "Add the setting Start to Settings."
_UNDATED = f"no date says when the plan starts, so it is shown from 1 Jan 2001. {ADD_START}"


def lacks_start(settings: Entry[Any]) -> bool:
    return not settings.row.start and "start" not in settings.faulty


def check_start(
    settings: Entry[Any], tables: Tables, moments: Mapping[type[Row], Sequence[str]]
) -> Iterator[Problem]:
    """For a plant without periods. `moments` gives the fields of each sheet that may hold a date."""
    if not lacks_start(settings):
        return
    for declared, fields in moments.items():
        for entry, field in ((entry, field) for entry in tables[declared].entries for field in fields):
            if isinstance(getattr(entry.row, field), datetime):
                yield entry.fault(
                    field, f"this is a date, but nothing says when the plan starts. {ADD_START}"
                )
                return
    yield Problem(settings.sheet, None, "warning", _UNDATED)


def check_horizon(settings: Entry[Any], calendar: Calendar) -> Iterator[Problem]:
    horizon = settings.row.horizon
    if horizon is not None and not settings.faulty & {"horizon", "start"} and calendar.hours(horizon) <= 0:
        cause = f"the Horizon is not after the plan's start, {calendar.say(0)}."
        yield settings.fault("horizon", f"{cause} Enter a later time.")


def calendar_of_periods(start: datetime | None, periods: Table[Any]) -> Calendar:
    dates = (row.start for row in periods.rows if isinstance(row.start, datetime))
    return Calendar(start or min(dates, default=UNDATED_START))


def check_start_of_periods(
    settings: Entry[Any], periods: Table[Any], others: Iterable[Table[Any]], needed_by: str = ""
) -> Iterator[Problem]:
    """`others` are the other sheets with a Start and an End, and `needed_by` one that needs the date."""
    entries = list(periods.sound("start", "end"))
    if not entries or not lacks_start(settings) or calendar_of_periods(None, periods).start != UNDATED_START:
        return
    spans = [*entries, *(entry for table in others for entry in table.sound("start", "end"))]
    dated = [
        (e, name) for e in spans for name in ("start", "end") if isinstance(getattr(e.row, name), datetime)
    ]
    if not dated and needed_by:
        cause = f"no date says when the plan starts, and {needed_by} needs one."
        yield entries[0].problem("start", f"{cause} {ADD_START}")
    elif not dated:
        yield entries[0].problem("start", _UNDATED, "warning")
    elif not any(isinstance(entry.row.start, datetime) for entry in entries):
        cause = "this is a date, but the periods start at hours after no date."
        yield dated[0][0].problem(dated[0][1], f"{cause} {ADD_START}")


def check_periods(
    periods: Table[Any], calendar: Calendar, overtime: Callable[[Any], float] = lambda row: 0.0
) -> Iterator[Problem]:
    yield from _periods_follow_each_other(periods, calendar, overtime)
    yield from _last_days_are_not_lost(periods)


def _periods_follow_each_other(
    periods: Table[Any], calendar: Calendar, overtime: Callable[[Any], float]
) -> Iterator[Problem]:
    hours, latest = calendar.hours, None
    for entry in sorted(periods.sound("start", "end"), key=lambda entry: hours(entry.row.start)):
        row = entry.row
        if hours(row.end) <= hours(row.start):
            yield entry.problem(
                "end", f"{row.period} does not end after its Start. Give End a later date or time."
            )
            continue
        if latest and hours(row.start) < hours(latest.end):
            ends = calendar.say(hours(latest.end))
            overlap = (
                f"{row.period} starts before {latest.period} ends, at {ends}, and periods may not overlap."
            )
            yield entry.problem("start", f"{overlap} Move this Start or that End.")
        elif latest and hours(row.start) < hours(latest.end) + overtime(latest) - 1e-4:
            overlap = f"{row.period} starts before the Overtime of {latest.period} can end."
            yield entry.problem("start", f"{overlap} Move this Start, or allow less Overtime.")
        latest = row if not latest or hours(row.end) > hours(latest.end) else latest


def _last_days_are_not_lost(periods: Table[Any]) -> Iterator[Problem]:
    """January is often given as 1 to 31 January, but a date alone is the day's first moment."""
    entries = list(periods.sound("start", "end"))
    ends = [entry.row.end for entry in entries if isinstance(entry.row.end, datetime)]
    starts = [entry.row.start for entry in entries if isinstance(entry.row.start, datetime)]
    if len(starts) == len(ends) > 1 and all(moment.time() == time() for moment in (*starts, *ends)):
        gaps = {start - end for start, end in zip(sorted(starts)[1:], sorted(ends), strict=False)}
        if gaps == {timedelta(days=1)}:
            cause = "each period ends at 00:00 of this date, so no work is planned on that day."
            yield entries[0].problem(
                "end", f"{cause} To use it, make End the next period's Start.", "warning"
            )
