"""A plant that is too large to plan."""

from collections.abc import Iterator
from typing import Any

from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.checks.times import is_timed, on_setting
from xlplanner.plants.grades.loading import steps_of
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Table, Tables

MOST_ROWS: dict[type[Row], int] = {sheets.Reactor: 6, sheets.Grade: 30, sheets.Silo: 40, sheets.Mode: 10}
MOST_STEPS, MOST_CELLS = 750, 40_000  # the latter of steps times grades times silos
MOST_STEPS_OF_A_DURATION = 200
_LONGEST_STEP = 744  # hours


def _sheets_are_not_too_long(tables: Tables) -> Iterator[Problem]:
    for declared, most in MOST_ROWS.items():
        table: Table[Any] = tables[declared]
        if len(table.entries) > most:
            cause = f"there are {len(table.entries):,} rows, and {most} is the most."
            yield table.entries[most].problem(
                declared.key[0], f"{cause} Leave out those that the plan can do without."
            )


def _the_steps_are_not_too_many(tables: Tables) -> Iterator[Problem]:
    if not is_timed(tables):
        return
    steps, grades, silos = (
        steps_of(tables),
        len(tables[sheets.Grade].entries),
        len(tables[sheets.Silo].entries),
    )
    most = min(MOST_STEPS, MOST_CELLS // max(grades * silos, 1))
    if tables[sheets.Settings].rows[0].time_step > _LONGEST_STEP:
        cure = "If minutes are meant, name the setting Time step (min)."
        yield on_setting(tables, "time_step", f"the Time step is longer than a month. {cure}")
    elif steps > most and not any(_sheets_are_not_too_long(tables)):
        cause = f"the Horizon has {steps:,} time steps, and with these grades and silos the most is {most:,}."
        yield on_setting(tables, "horizon", f"{cause} Shorten it, or lengthen the Time step.")


def _durations_are_not_too_long(tables: Tables) -> Iterator[Problem]:
    step = tables[sheets.Settings].rows[0].time_step
    for declared, field in (
        ((sheets.Reactor, "delay"), (sheets.Changeover, "time")) if is_timed(tables) else ()
    ):
        table: Table[Any] = tables[declared]
        for entry in table.sound(field):
            if getattr(entry.row, field) > MOST_STEPS_OF_A_DURATION * step:
                header = declared.columns[field].header
                cure = f'Lengthen the Time step or, if minutes are meant, head the column "{header} (min)".'
                yield entry.fault(field, f"this is over {MOST_STEPS_OF_A_DURATION} time steps. {cure}")


CHECKS = (_sheets_are_not_too_long, _the_steps_are_not_too_many, _durations_are_not_too_long)
