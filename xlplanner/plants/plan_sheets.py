"""Reading a plan back from its sheets, where the planner may have edited it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Annotated, Any, Generic, TypeVar

from xlplanner.plants.calendar import Calendar
from xlplanner.tables.kinds import Amount, PointInTime, Text, YesNo, text_of
from xlplanner.tables.names import Names, resolve
from xlplanner.tables.notation import BadCell, Notation, date_in
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row, column
from xlplanner.tables.table import Entry, Table
from xlplanner.tables.words import same_label, suggestion

P = TypeVar("P")
MINUTE = 1 / 60  # a typed time that misses a rule by less is taken as meant


@dataclass(frozen=True)
class _Exact(PointInTime):
    """A plan's times are not rounded to seconds, as typed times are."""

    def read(self, cell: object, notation: Notation, scale: float = 1.0) -> datetime | float:
        if isinstance(cell, time | timedelta) or re.fullmatch(
            r"\d\d?:\d\d(:\d\d)?( ?[apAP][mM])?", text_of(cell)
        ):
            raise BadCell(
                f'"{text_of(cell)}" is a time without its day. Add the date, as in 2027-01-04 06:00.'
            )
        rounded = super().read(cell, notation, scale)
        if isinstance(cell, float) and isinstance(rounded, datetime):
            return notation.epoch + timedelta(days=cell)
        exact = date_in(cell.strip(), notation) if isinstance(cell, str) else cell
        return (
            exact.replace(tzinfo=None)
            if isinstance(exact, datetime) and isinstance(rounded, datetime)
            else rounded
        )


ExactMoment = Annotated[datetime | float, _Exact()]


class Step(Row, sheet="Schedule"):
    """The plan. Only its runs are read, and the changeovers that need workers; the rest follows from them."""

    resource: Text = column("The line or unit.")
    activity: Text = column("Blank means run.", default="run")
    product: Text | None = column("What it makes.", default=None)
    order: Text | None = column("The order, where the plant has orders.", default=None)
    start: ExactMoment = column("When the run starts, after its set-up.")
    end: ExactMoment | None = column("Blank: as the Quantity takes at full speed.", default=None)
    quantity: Amount | None = column("Blank: what the time gives at full speed.", default=None)
    locked: YesNo = column("Yes: a new plan keeps this row exactly.", default=False)

    def is_a(self, activity: str) -> bool:
        return same_label(self.activity) == same_label(activity)


S = TypeVar("S", bound=Step)


def check_activities(steps: Table[S], activities: Sequence[str]) -> Iterator[Problem]:
    for entry in steps.sound("activity"):
        if not any(map(entry.row.is_a, activities)):
            hint = suggestion(entry.row.activity, activities)
            yield entry.fault(
                "activity", f'"{entry.row.activity}" is no activity.{hint} Enter run, or delete the row.'
            )


def runs_in(steps: Table[S]) -> Table[S]:
    return Table(steps.name, [entry for entry in steps.sound("activity") if entry.row.is_a("run")])


def check_ends(runs: Table[S], calendar: Calendar) -> Iterator[Problem]:
    for entry in runs.sound("start", "end"):
        start, end = entry.row.start, entry.row.end
        if end is not None and calendar.exact_hours(end) < calendar.exact_hours(start):
            yield entry.fault("end", "the run ends before its Start. Correct End, or leave it blank.")


def checked_runs(
    rows: Table[S], activities: Sequence[str], calendar: Calendar, **names: Names
) -> tuple[Table[S], list[Problem]]:
    """The rows that are runs, with each field's names in their defining spelling."""
    problems, runs = [*check_activities(rows, activities)], runs_in(rows)
    for field, known in names.items():
        problems += resolve(runs, field, known)
    return runs, [*problems, *check_ends(runs, calendar)]


def is_typed(hours: float) -> bool:
    """A plan's own times rarely fall on a whole minute."""
    return abs(hours * 60 - round(hours * 60)) < 1e-3


def spoils_locks(*tables: Table[Any]) -> bool:
    entries = (entry for table in tables for entry in table.entries)
    return any(entry.faulty and (entry.row.locked or "locked" in entry.faulty) for entry in entries)


@dataclass(frozen=True)
class Written(Generic[P]):
    """A plan as it stands in the book. Rows that could not be read are left out."""

    plan: P
    entries: Mapping[object, Entry[Any]]  # by the part of the plan that each gave
    problems: Sequence[Problem]
    spoils_locks: bool  # one of the rows that could not be read is locked
    current: P | None  # without what lies outside today's periods; None if that is all of it
    notes: Sequence[Problem] = ()  # on which sheet was read, and which rows were passed over

    def blame(self, about: object, message: str) -> Problem:
        entry = self.entries.get(about)
        if entry is None:
            return Problem(None, None, "error", message)
        return entry.problem("start" if "start" in entry.places else "quantity", message)
