"""The settings that every plant type has."""

import math
from typing import Annotated, Any

from xlplanner.plants.calendar import Calendar
from xlplanner.report.aim import COST, Aim
from xlplanner.report.look import Labels
from xlplanner.tables.habits import Habits
from xlplanner.tables.kinds import Amount, Choice, Count, Date, Duration, Moment, Share, Text
from xlplanner.tables.schema import Row, column

_CODE_PAGES = (
    *map(str, range(1250, 1259)),
    "437",
    "850",
    "852",
    "866",
    "874",
    "932",
    "936",
    "949",
    "950",
    "10000",
)
Seconds = Annotated[float, Duration(above_zero=True, unit="seconds")]


class Settings(Row, sheet="Settings"):
    """What kind of plant this is, what to aim for, and how long to search."""

    plant_type: Text | None = column("Which kind of plant the workbook describes.", default=None)
    start: Date | None = column(
        "Times that are given as hours count from here. Blank: from the first period's Start.", default=None
    )
    time_limit: Seconds = column("How long a solve may take, reading and writing included.", default=60.0)
    good_enough_gap: Share = column(
        "Stop as soon as no plan can be better by more than this, such as 0.5%.", default=0.0
    )
    freeze_until: Moment | None = column(
        "A new plan keeps all that started before this time, and adds nothing before it.", default=None
    )
    change_cost: Amount = column(
        "Counted for each change to the plan in the workbook, to keep it steady.", default=0.0
    )
    scenario: Text | None = column(
        "Plan this one of the Scenarios, not the data as they stand.", default=None
    )
    unit: Text = column("The label for quantities, such as kg.", default="")
    currency: Text = column("The label for money, such as EUR.", default="")
    solver: Text = column("HiGHS, CBC, or another installed solver that PuLP drives.", default="HiGHS")
    seed: Count = column("Another seed sends the search along another path.", default=0)
    decimal_mark: Annotated[str, Choice(("point", "comma"))] | None = column(
        "Settles text such as 1,234 where nothing else does.", default=None
    )
    date_order: Annotated[str, Choice(("day first", "month first"))] | None = column(
        "Settles text such as 03/04/2027 where nothing else does.", default=None
    )
    code_page: Annotated[str, Choice(_CODE_PAGES)] | None = column(
        "That of CSV files that are not in Unicode. Blank: 1252, Western European.", default=None
    )
    combine_changeover_rules: Annotated[str, Choice(("longest", "sum"))] = column(
        "Where several Changeover rules apply: the longest counts, or they add up.", default="longest"
    )

    def __init_subclass__(cls, **options: Any) -> None:
        """In a template, what describes the plant comes before what steers the search."""
        super().__init_subclass__(**options)
        own = [field for field in cls.columns if field not in Settings.columns]
        first = dict.fromkeys(("plant_type", "goal", "start", *own, "unit", "currency"))
        cls.columns = {field: cls.columns[field] for field in first if field in cls.columns} | cls.columns

    def frozen_until(self, calendar: Calendar) -> float:
        """In hours. Without a freeze it lies before all else."""
        return -math.inf if self.freeze_until is None else calendar.hours(self.freeze_until)

    @property
    def aim(self) -> Aim:
        return COST

    @property
    def sign(self) -> int:
        """The objective is the cost times this: -1 for a profit."""
        return self.aim.sign

    @property
    def labels(self) -> Labels:
        return Labels(self.unit, self.currency)

    @property
    def habits(self) -> Habits:
        mark = {"point": ".", "comma": ","}.get(self.decimal_mark or "")
        day_first = {"day first": True, "month first": False}.get(self.date_order or "")
        return Habits(mark, day_first, (self.unit, self.currency), self.start)
