"""Checks on periods, downtime and the runs that are under way."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.dates import check_periods, check_start_of_periods
from xlplanner.plants.flow_line import sheets
from xlplanner.plants.flow_line.loading import calendar_of
from xlplanner.plants.spans import check_spans
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Table, Tables


def times_make_sense(tables: Tables) -> Iterator[Problem]:
    calendar, periods = calendar_of(tables), tables[sheets.Period]
    spanning: list[Table[Any]] = [tables[sheets.Downtime], tables[sheets.UnderWay]]
    yield from check_periods(periods, calendar)
    yield from check_start_of_periods(tables[sheets.Settings].entries[0], periods, spanning)
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar)
    yield from check_spans(tables[sheets.UnderWay], "run", calendar)


CHECKS = (times_make_sense,)
