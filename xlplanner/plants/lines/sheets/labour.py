"""Who works when, and who is needed."""

from xlplanner.plants.lines.sheets.names import FamilyName, LineName
from xlplanner.plants.periods import PeriodName
from xlplanner.tables.kinds import Amount, Count, Days, Moment, Text, TimeOfDay
from xlplanner.tables.schema import Row, column

_KIND = "The kind of worker, such as packer. Blank: those that Workers in Families counts."


class Crew(Row, sheet="Crews", key=("period", "site", "kind")):
    """How many workers there are in a period. Without a row here or in Shifts there is no limit."""

    workers: Amount = column("The most that can work on a site's lines at one time.")
    site: Text | None = column("Blank: each site that has no row of its own.", default=None)
    period: PeriodName | None = column("Blank: every period that has no row of its own.", default=None)
    kind: Text | None = column(_KIND, default=None)
    temporary_limit: Count = column("How many more may be hired for a period.", default=0)
    temporary_cost: Amount = column("Paid for each of them, for the whole period.", default=0.0)


class Shift(Row, sheet="Shifts"):
    """The crew by weekday and time of day, in place of Crews. Outside its shifts, a kind has no workers."""

    shift: Text = column("A name, such as Early.")
    days: Days = column(
        "The days on which it starts, such as Mon-Fri. Blank: every day.", default=(*range(7),)
    )
    start: TimeOfDay = column("When it starts, such as 06:00.")
    end: TimeOfDay = column("When it ends, which may be on the next day.")
    workers: Amount = column("How many work in it.")
    site: Text | None = column("Blank: each site.", default=None)
    kind: Text | None = column(_KIND, default=None)
    temporary_limit: Count = column("How many more may be hired for one shift.", default=0)
    temporary_cost: Amount = column("Paid for each of them, for the whole shift.", default=0.0)

    @property
    def span(self) -> tuple[float, float]:
        """In hours after the midnight before its start."""
        return self.start, self.end if self.end > self.start else self.end + 24


class Absence(Row, sheet="Absences"):
    """Workers who are away. They are taken off the crew or the shift."""

    start: Moment = column("From when.")
    end: Moment = column("Until when.")
    workers: Amount = column("How many are away.", default=1.0)
    site: Text | None = column("It may be blank if there is one site.", default=None)
    kind: Text | None = column(_KIND, default=None)


class StaffNeed(Row, sheet="Staff needs", key=("kind", "family", "line")):
    """The kinds of worker that a family or a line needs while it is set up and run. Rows add up."""

    kind: Text | None = column(_KIND, default=None)
    workers: Amount = column("How many are needed.")
    family: FamilyName | None = column("Blank: any family.", default=None)
    line: LineName | None = column("Blank: any line.", default=None)
