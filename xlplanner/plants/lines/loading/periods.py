"""The plan's start, and its periods in order of time."""

from xlplanner.plants.calendar import Calendar
from xlplanner.plants.dates import calendar_of_periods
from xlplanner.plants.lines import sheets
from xlplanner.plants.lines.data import Period
from xlplanner.tables.table import Tables


def calendar_of(tables: Tables) -> Calendar:
    return calendar_of_periods(tables[sheets.Settings].rows[0].start, tables[sheets.Period])


def periods_of(tables: Tables, calendar: Calendar) -> list[Period]:
    rows = sorted(tables[sheets.Period].rows, key=lambda row: calendar.hours(row.start))
    return [
        Period(
            number=number,
            name=row.period,
            start=calendar.hours(row.start),
            end=calendar.hours(row.end),
            closed=row.closed,
            opening_cost=row.opening_cost,
            overtime=0.0 if row.closed else calendar.hours(row.overtime),
            overtime_cost=row.overtime_cost,
        )
        for number, row in enumerate(rows)
    ]
