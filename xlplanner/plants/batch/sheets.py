"""The sheets of a `batch` workbook."""

from dataclasses import replace
from typing import Annotated, Literal

from xlplanner.plants import changeover_rules, changeovers, settings
from xlplanner.plants.batch.data import Goal
from xlplanner.plants.scenarios import Change
from xlplanner.report.aim import COST, MAKESPAN, Aim
from xlplanner.tables.kinds import (
    Amount,
    Choice,
    Count,
    Date,
    Days,
    Duration,
    Hourly,
    Hours,
    Moment,
    Positive,
    Ref,
    Text,
    TimeOfDay,
    YesNo,
)
from xlplanner.tables.schema import Row, column

UnitName = Annotated[str, Ref("Units", "unit")]
OrderName = Annotated[str, Ref("Orders", "order")]
UnitOrStage = Annotated[str, Ref("Units", "unit", checked=False)]
ProductName = Annotated[str, Ref("Processing", "product", checked=False)]
SetUp = Annotated[str, Ref("Processing", "product", checked=False, blanks=("clean", "none"))]
Storage = Annotated[Literal["unlimited", "zero wait", "none"], Choice(("unlimited", "zero wait", "none"))]

_AIMS = {
    "makespan": MAKESPAN,
    "lateness": replace(COST, remark="of finishing orders early and late"),
    "cost": replace(COST, remark="of the hours until all is done, and of changeovers"),
}
_WHERE = "A unit, or a stage for all its units. Blank: every unit."
_CREW = ("workers", "kind")  # a batch plant has no crews


class Settings(settings.Settings, sheet="Settings"):
    """What kind of plant this is, what to aim for, and how long to search."""

    start: Date | None = column(
        "When the plan starts. Times that are given as hours count from here.", default=None
    )
    change_cost: Amount = column(
        "Counted for each step that changes its unit or the batch before it. For makespan it is in hours.",
        default=0.0,
    )
    goal: Annotated[Goal, Choice(tuple(_AIMS))] = column(
        "End soonest, pay least for early and late orders, or pay least for hours and changeovers.",
        default="makespan",
    )
    cost_per_hour: Hourly = column("For the goal cost: paid for each hour until all is done.", default=0.0)
    storage: Storage = column(
        "Between stages, unless Stages says otherwise. With none, a batch waits in its unit.",
        default="unlimited",
    )
    same_order: YesNo = column("Yes: all stages keep one sequence of the orders.", default=False)

    @property
    def aim(self) -> Aim:
        return _AIMS[self.goal]


class Unit(Row, sheet="Units", needed=True, key=("unit",)):
    """The reactors, mixers, presses and the like. Orders pass the stages as this sheet first names them."""

    unit: Text = column("The unit's name.")
    stage: Text = column("What it does, such as Mixing. The units of a stage work side by side.")
    setup_time: Hours = column("Needed before every batch, after any changeover.", default=0.0)
    ready: Moment | None = column(
        "It can do nothing before this time. Blank: the plan's start.", default=None
    )
    set_up_for: SetUp | None = column("Its last product before the plan. Blank: clean.", default=None)


class Order(Row, sheet="Orders", needed=True, key=("order",)):
    """What is to be made. An order is one batch, unless a Batch size splits its Quantity."""

    order: Text = column("The order's name or number.")
    product: ProductName = column("A product that Processing has times for.")
    quantity: Positive | None = column("How much. It does not change the time of a batch.", default=None)
    batch_size: Positive | None = column("The most in one batch. Blank: as in Products.", default=None)
    release: Moment | None = column("It cannot start before this time.", default=None)
    due: Moment | None = column("When its last batch should be finished.", default=None)
    earliness_cost: Hourly = column("For each hour that it finishes before Due.", default=0.0)
    lateness_cost: Hourly = column("For each hour that it finishes after Due.", default=0.0)


class Processing(Row, sheet="Processing", needed=True, key=("product", "unit"), across=("unit", "time")):
    """How long a batch takes on each unit that suits it. A product skips a stage where it has no time.
    The units may stand across the top instead."""

    product: Annotated[str, Ref("Processing", "product", checked=False, defines=True)] = column(
        "The product's name or code."
    )
    unit: UnitName = column("A unit that can process it.")
    time: Annotated[float, Duration(above_zero=True)] = column("For one batch, without set-up or changeover.")


class Product(Row, sheet="Products", key=("product",)):
    """Batch sizes, and your own columns for Changeover rules, such as Colour or Allergen."""

    product: Text = column("A product, as named in Processing.")
    batch_size: Positive | None = column(
        "The most in one batch. A larger order is split, and its last batch holds the rest.", default=None
    )


class Stage(Row, sheet="Stages", key=("stage",)):
    """What happens between a stage and a batch's next one."""

    stage: Text = column("A stage, as named in Units.")
    storage: Storage | None = column(
        "After it. With none, a batch blocks its unit until it can go on. Blank: as in Settings.",
        default=None,
    )
    max_wait: Hours | None = column("The longest wait for the next stage, beyond the transfer.", default=None)
    transfer_time: Hours = column("The way to the next stage. It takes up no unit.", default=0.0)


class Changeover(
    changeovers.Changeover,
    sheet="Changeovers",
    key=changeovers.Changeover.key,
    across=("target", "time"),
    without=_CREW,
):
    """What it takes to go from one product to the next. The most specific row counts. It may be a matrix."""

    resource: UnitOrStage | None = column(_WHERE, default=None)
    source: ProductName | None = column("The product before. Blank: any other.", default=None, header="From")
    target: ProductName | None = column("The next product. Blank: any other.", default=None, header="To")


class ChangeoverRule(
    changeover_rules.ChangeoverRule,
    sheet="Changeover rules",
    key=changeover_rules.ChangeoverRule.key,
    without=_CREW,
):
    """Changeovers that follow from your own columns of Products, such as Colour or Allergen."""

    resource: UnitOrStage | None = column(_WHERE, default=None)


class WorkingHours(Row, sheet="Working hours"):
    """When units work. One without rows, of its own, of its stage or for all, works around the clock."""

    resource: UnitOrStage | None = column(
        "A unit or a stage. Its rows replace the more general ones. Blank: every unit.", default=None
    )
    days: Days = column(
        "The days on which work starts, such as Mon-Fri. Blank: every day.", default=(*range(7),)
    )
    start: TimeOfDay = column("When work starts, such as 06:00.")
    end: TimeOfDay = column("When it ends, which may be on the next day. Rows that touch are one stretch.")


class Downtime(Row, sheet="Downtime"):
    """When units cannot work, as for maintenance or a holiday. No step is interrupted for it."""

    resource: UnitOrStage | None = column(_WHERE, default=None)
    start: Moment = column("When it stops.")
    end: Moment = column("When it can work again.")
    leaves_clean: YesNo = column("Yes: any product can start afterwards with no changeover.", default=False)


class UnderWay(Row, sheet="Under way"):
    """Steps that were begun or prepared for before the plan's start, at least each batch's latest. They stay as
    they are. Rolling forward writes this sheet."""

    order: OrderName = column("The order.")
    batch: Count = column("Which of its batches.", default=1)
    unit: UnitName = column("Where the step runs, or ran.")
    start: Date = column("When it starts, or started.")
    end: Moment = column("When it ends, or ended.")


# In reading order: a sheet that defines names comes before those that use them.
SHEETS = (
    *(Unit, Order, Processing, Product, Stage, Changeover, ChangeoverRule),
    *(WorkingHours, Downtime, UnderWay, Change),
)
