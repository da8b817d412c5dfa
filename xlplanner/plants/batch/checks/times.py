"""Every time has a date, and what begins also ends."""

from collections.abc import Iterator

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.loading import calendar_of
from xlplanner.plants.dates import ADD_START, check_start
from xlplanner.plants.spans import check_spans
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables

_MOMENTS = {
    sheets.Unit: ("ready",),
    sheets.Order: ("release", "due"),
    sheets.Downtime: ("start", "end"),
    sheets.UnderWay: ("start", "end"),
}


def _the_start_is_known(tables: Tables) -> Iterator[Problem]:
    if not tables[sheets.Order].entries:
        return
    for problem in check_start(tables[sheets.Settings].entries[0], tables, _MOMENTS):
        if problem.severity == "warning" and (hours := tables[sheets.WorkingHours].entries):
            yield hours[0].fault(
                "start", f"working hours need the date on which the plan starts. {ADD_START}"
            )
        else:
            yield problem


def _spans_end_after_their_start(tables: Tables) -> Iterator[Problem]:
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar_of(tables))
    yield from check_spans(tables[sheets.UnderWay], "step", calendar_of(tables))


CHECKS = (_the_start_is_known, _spans_end_after_their_start)
