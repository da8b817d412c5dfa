"""The sheets of a `network` workbook."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

from xlplanner.plants import settings
from xlplanner.plants.network.data import Goal
from xlplanner.plants.scenarios import Change
from xlplanner.report.aim import MAKESPAN, PROFIT, Aim
from xlplanner.tables.kinds import (
    Amount,
    Choice,
    Date,
    Duration,
    Hours,
    Moment,
    Number,
    Positive,
    Ref,
    Text,
    text_of,
)
from xlplanner.tables.notation import Notation
from xlplanner.tables.schema import Row, column
from xlplanner.tables.words import same


@dataclass(frozen=True)
class _Stock(Number):
    @property
    def holds(self) -> str:
        return "a number, or unlimited"

    def read(self, cell: object, notation: Notation, scale: float = 1.0) -> float:
        readings = map(same, notation.glossary.readings(text_of(cell)))
        is_endless = not {"unlimited", "infinite", "inf", "∞"}.isdisjoint(readings)
        return math.inf if is_endless else super().read(cell, notation, scale)


@dataclass(frozen=True)
class _Signed(Number):
    @property
    def holds(self) -> str:
        return "a number, which may be negative"

    def read(self, cell: object, notation: Notation, scale: float = 1.0) -> float:
        value = self.measure(cell, notation, scale)
        return -super().read(-value, notation) if value and value < 0 else super().read(cell, notation, scale)


@dataclass(frozen=True)
class _Part(Number):
    """Unlike other percentages, it may be 1 or more."""

    is_share: ClassVar[bool] = True

    @property
    def holds(self) -> str:
        return "a number or a percentage"

    def scale(self, unit: str) -> tuple[float, Sequence[str]]:
        return (0.01, ()) if unit == "%" else super().scale(unit)

    def measure(self, cell: object, notation: Notation, scale: float) -> float | None:
        return super().measure(cell, notation, 1.0 if text_of(cell).endswith("%") else scale)


Stock = Annotated[float, _Stock()]
Part = Annotated[float, _Part()]
Time = Annotated[float, Duration(above_zero=True)]
MaterialName = Annotated[str, Ref("Materials", "material")]
TaskName = Annotated[str, Ref("Tasks", "task", checked=False)]
UnitName = Annotated[str, Ref("Tasks", "unit", checked=False)]

_AIMS = {
    "makespan": replace(MAKESPAN, remark="until all demand is in stock and all batches have ended"),
    "profit": replace(PROFIT, remark="the worth of the stock at the Horizon and of shipments, less costs"),
}
SHARES_HELP = "For a task with a Max share, such as: Light 40%; Heavy 60%. Blank: midway between the limits."


class Settings(settings.Settings, sheet="Settings", without=("combine_changeover_rules",)):
    """What kind of plant this is, what to aim for, and how long to search."""

    start: Date | None = column(
        "When the plan starts. Times that are given as hours count from here.", default=None
    )
    change_cost: Amount = column(
        "Counted for each batch that is new, or has another unit or start. For makespan it is in hours.",
        default=0.0,
    )
    goal: Annotated[Goal, Choice(tuple(_AIMS))] = column(
        "Have all demand in stock soonest, or earn most by the Horizon.", default="makespan"
    )
    horizon: Moment | None = column(
        "All batches end by then. The goal profit needs it; makespan does not.", default=None
    )
    time_step: Time | None = column(
        "Batches start on this grid, and their times are rounded up to it. Blank: as the data need.",
        default=None,
    )

    @property
    def aim(self) -> Aim:
        return _AIMS[self.goal]


class Material(Row, sheet="Materials", needed=True, key=("material",)):
    """Raw materials, intermediates and products."""

    material: Text = column("The material's name or code.")
    opening_stock: Stock = column("At the plan's start. Unlimited: there is always enough.", default=0.0)
    max_stock: Stock | None = column(
        "With 0 it cannot be stored, so the next task starts at once. Blank: no limit.", default=None
    )
    price: Annotated[float, _Signed()] = column(
        "For the goal profit: what a unit is worth at the Horizon. Negative if leftovers cost money.",
        default=0.0,
    )
    demand: Amount = column("To be in stock at the end, besides what the sheet Demand ships.", default=0.0)


class Task(Row, sheet="Tasks", needed=True, key=("task", "unit")):
    """A row for each unit that can do a task."""

    task: Annotated[str, Ref("Tasks", "task", checked=False, defines=True)] = column("The task's name.")
    unit: Annotated[str, Ref("Tasks", "unit", checked=False, defines=True)] = column("A unit that can do it.")
    time: Time = column("For one batch, whatever its size.")
    max_batch: Positive = column("The largest batch.")
    min_batch: Amount = column("The smallest batch.", default=0.0)
    cost_per_batch: Amount = column("Counts for the goal profit.", default=0.0)
    cost_per_unit: Amount = column(
        "For each unit of the batch size. Counts for the goal profit.", default=0.0
    )
    cleaning_time: Hours = column("Needed after this task, before the unit does another one.", default=0.0)


class Flow(Row, sheet="Flows", needed=True, key=("task", "direction", "material")):
    """What each task takes and gives."""

    task: TaskName = column("A task, as named in Tasks.")
    direction: Annotated[Literal["in", "out"], Choice(("in", "out"))] = column(
        "In is taken at the batch's start; out is given."
    )
    material: MaterialName = column("What is taken or given.")
    share: Part = column("Of the batch size, such as 0.4 or 40%. With a Max share it is the least.")
    max_share: Part | None = column(
        "The plan chooses the share, and the task's shares in this Direction add up to 1.", default=None
    )
    after: Time | None = column(
        "When an output comes, from the batch's start. Blank: at its end.", default=None
    )


class Delivery(Row, sheet="Deliveries"):
    """Material that comes into stock from outside."""

    material: MaterialName = column("What comes.")
    arrival: Moment = column("When it comes. It needs room from then on.")
    quantity: Amount = column("How much.")


class Demand(Row, sheet="Demand"):
    """Material that is shipped at a given time. It must be in stock by then."""

    material: MaterialName = column("What is shipped.")
    due: Moment = column("When it leaves the stock.")
    quantity: Amount = column("How much.")


class Downtime(Row, sheet="Downtime"):
    """When units cannot run batches. No batch is interrupted for it, but cleaning goes on."""

    resource: UnitName | None = column("A unit. Blank: every unit.", default=None)
    start: Moment = column("When it stops.")
    end: Moment = column("When it can work again.")


class UnderWay(Row, sheet="Under way"):
    """Batches that began before the plan's start. One that has ended still tells whether its unit must be
    cleaned. Rolling forward writes this sheet."""

    task: TaskName = column("The task. Its inputs are gone from the Opening stock.")
    unit: UnitName = column("Where it runs, or ran.")
    start: Date = column("When it started.")
    end: Moment | None = column("When it ends, or ended. Blank: after the task's Time.", default=None)
    quantity: Amount = column("The batch size. What it gave up to the plan's start is in the Opening stock.")
    shares: Text | None = column(SHARES_HELP, default=None)


# In reading order: a sheet that defines names comes before those that use them.
SHEETS = (Material, Task, Flow, Delivery, Demand, Downtime, UnderWay, Change)
