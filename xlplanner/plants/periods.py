"""The Periods sheet, which means the same in every plant type that has one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, TypeVar

from xlplanner.plants.calendar import Calendar
from xlplanner.tables.kinds import Moment, Ref, Text, YesNo
from xlplanner.tables.schema import Row, column

PeriodName = Annotated[str, Ref("Periods", "period", dates="within")]
DuePeriod = Annotated[str, Ref("Periods", "period", dates="due")]
REPEATED = "All periods have passed, so they are repeated with later dates. Fill in their Demand."


class Period(Row, sheet="Periods", needed=True, key=("period",), dated_by=("start", "end")):
    """The days or weeks to plan. They may differ in length and need not touch."""

    period: Text = column("A name, such as Mon or W1.")
    start: Moment = column("When work may start.")
    end: Moment = column("When it must stop. Demand is due then.")
    closed: YesNo = column("Yes: nothing is made, but stock and demand go on.", default=False)


P = TypeVar("P", bound=Period)


def periods_from(rows: Sequence[P], calendar: Calendar, at: float) -> Iterator[P]:
    """For a plan that starts then: those that are left or, at the end, the same again in whole days or weeks."""
    hours, date = calendar.hours, calendar.date
    rows = sorted(rows, key=lambda row: hours(row.start))
    left, shift = [row for row in rows if hours(row.end) > at], 0.0
    if not left:
        left, span = list(rows), at - hours(rows[0].start)
        step = 168 if span > 96 else 24
        shift = step * math.ceil(span / step - 1e-9)
    for row in left:
        yield replace(row, start=date(max(hours(row.start) + shift, at)), end=date(hours(row.end) + shift))
