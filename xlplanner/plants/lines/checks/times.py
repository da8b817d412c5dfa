"""Periods follow each other, and every time has a date."""

from collections.abc import Iterator

from xlplanner.plants.dates import check_periods, check_start_of_periods
from xlplanner.plants.lines import sheets
from xlplanner.plants.lines.loading.periods import calendar_of
from xlplanner.plants.spans import check_spans
from xlplanner.tables import words
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables


def _periods_follow_each_other(tables: Tables) -> Iterator[Problem]:
    return check_periods(
        tables[sheets.Period], calendar_of(tables), lambda row: row.overtime * (not row.closed)
    )


def _spans_end_after_their_start(tables: Tables) -> Iterator[Problem]:
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar_of(tables))
    yield from check_spans(tables[sheets.Absence], "absence", calendar_of(tables))


def _lines_have_time_to_work(tables: Tables) -> Iterator[Problem]:
    hours = calendar_of(tables).hours
    lengths = (
        hours(entry.row.end) - hours(entry.row.start) for entry in tables[sheets.Period].sound("start", "end")
    )
    longest = max(lengths, default=0.0)
    for entry in tables[sheets.Line].sound("startup_time", "closing_time"):
        if entry.row.startup_time + entry.row.closing_time >= longest > 0:
            lost = f"Start-up time and Closing time leave nothing of the longest period, {words.amount(longest, 'h')}."
            yield entry.problem("startup_time", f"{lost} They are in hours: shorten them.")


def _dates_are_known(tables: Tables) -> Iterator[Problem]:
    others = tables[sheets.Downtime], tables[sheets.Absence]
    needed_by = "Shifts" if tables[sheets.Shift].entries else ""
    return check_start_of_periods(
        tables[sheets.Settings].entries[0], tables[sheets.Period], others, needed_by
    )


CHECKS = (
    _periods_follow_each_other,
    _spans_end_after_their_start,
    _dates_are_known,
    _lines_have_time_to_work,
)
