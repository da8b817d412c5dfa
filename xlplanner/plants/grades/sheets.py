"""The sheets of a `grades` workbook."""

from typing import Annotated, Literal

from xlplanner.plants import changeovers, settings
from xlplanner.plants.scenarios import Change
from xlplanner.tables.kinds import (
    Amount,
    Choice,
    Date,
    Duration,
    Hourly,
    Hours,
    Moment,
    Positive,
    Ref,
    Share,
    Speed,
    Text,
)
from xlplanner.tables.schema import Row, column

ReactorName = Annotated[str, Ref("Reactors", "reactor")]
GradeName = Annotated[str, Ref("Grades", "grade")]
GradeOrNone = Annotated[str, Ref("Grades", "grade", blanks=("empty", "none"))]
ModeName = Annotated[str, Ref("Loading", "mode")]


class Settings(settings.Settings, sheet="Settings", without=("combine_changeover_rules",)):
    """What kind of plant this is, how fast it runs, and how long to search."""

    start: Date | None = column(
        "When the plan starts. Times that are given as hours count from here.", default=None
    )
    change_cost: Amount = column(
        "Counted for each changeover that is added to the plan in the workbook, or dropped.", default=0.0
    )
    goal: Annotated[str, Choice(("cost",))] = column(
        "The least cost of changeovers, and of missed demand and safety stocks.", default="cost"
    )
    horizon: Moment = column("When the plan ends.", default=168.0)
    time_step: Annotated[float, Duration(above_zero=True)] = column(
        "Changeovers start, and stock is counted, at these intervals.", default=4.0
    )
    rate: Speed | None = column("What the plant makes in an hour, always. It is required.", default=None)
    bagging_rate: Speed | None = column(
        "What the one bagging machine fills in an hour. Blank: there is none.", default=None
    )
    warehouse_size: Amount | None = column("The most in bags, of all grades together.", default=None)
    service_level: Share = column(
        "For suggested safety stocks: how often they should last until their grade is made again.",
        default=0.95,
    )


class Reactor(Row, sheet="Reactors", needed=True, key=("reactor",)):
    """The reactors, in the order in which the material passes them. Each sets one property."""

    reactor: Text = column("The reactor's name.")
    property: Text | None = column("What it sets, such as Colour.", default=None)
    delay: Hours = column(
        "How long its output takes to reach the silos, through buffers and later reactors.", default=0.0
    )
    set_up_for: Text = column("The value that it runs at, or is changing to, when the plan starts.")


class Grade(Row, sheet="Grades", needed=True, key=("grade",)):
    """What you make, off-spec grades included. Without a cost, demand and safety stocks are strict."""

    grade: Text = column("The grade's name or code.")
    opening_stock_in_bags: Amount = column("In the warehouse when the plan starts.", default=0.0)
    safety_stock_in_silos: Amount = column("What the silos should hold at the plan's end.", default=0.0)
    safety_stock_in_bags: Amount = column("What the warehouse should hold at the plan's end.", default=0.0)
    safety_stock_cost: Amount | None = column(
        "Per unit below a safety stock. Blank: it must be reached.", default=None
    )
    backlog_cost: Hourly | None = column(
        "Per unit and hour that it is loaded late. Blank: it may not be late.", default=None
    )
    shortfall_cost: Amount | None = column(
        "Per unit of demand that is bought in or lost. Blank: none may be.", default=None
    )


class Property(Row, sheet="Properties", needed=True, key=("grade", "reactor"), across=("reactor", "value")):
    """The reactors' values that give each grade. No other combination may be made. An off-spec grade needs no
    rows. The reactors may stand across the top instead."""

    grade: GradeName = column("The grade.")
    reactor: ReactorName = column("The reactor.")
    value: Text = column("What the reactor is set to for this grade, such as Light.")


class Changeover(
    changeovers.Changeover, sheet="Changeovers", key=changeovers.Changeover.key, without=("workers", "kind")
):
    """What it takes to change a reactor from one value to another. The most specific row counts."""

    resource: ReactorName | None = column("The reactor. Blank: every reactor.", default=None)
    source: Text | None = column("The value before. Blank: any other.", default=None, header="From")
    target: Text | None = column("The value after. Blank: any other.", default=None, header="To")
    time: Hours = column("How long the transition takes. The plant runs on meanwhile.", default=0.0)
    off_spec_grade: GradeOrNone | None = column(
        "What is made meanwhile. Blank: the first half counts as the old grade, the rest as the new.",
        default=None,
        header="Off-spec grade",
    )


class Silo(Row, sheet="Silos", needed=True, key=("silo",)):
    """The silos for finished grades. Each holds one at a time, and must be empty before it takes another."""

    silo: Text = column("The silo's name.")
    size: Positive = column("The most that it holds.")
    holds: GradeOrNone | None = column("Its grade when the plan starts. Blank: it is empty.", default=None)
    opening_stock: Amount = column("How much it holds then.", default=0.0)


class Mode(Row, sheet="Loading", needed=True, key=("mode",)):
    """The ways in which goods leave, such as by silo truck, container and big bag."""

    mode: Text = column("Its name.")
    source: Annotated[Literal["silo", "warehouse"], Choice(("silo", "warehouse"))] = column(
        "Loaded in bulk from a silo, or in bags from the warehouse.", default="silo", header="From"
    )
    rate: Speed | None = column("What one silo, or the warehouse, loads in an hour.", default=None)


class Demand(Row, sheet="Demand", needed=True):
    """What is collected, how and when. Rows after the Horizon wait until the plan is rolled forward."""

    grade: GradeName = column("The grade that is wanted.")
    mode: ModeName = column("How it is loaded.")
    due: Moment = column("It is loaded in the time step that ends at or next after this time.")
    quantity: Amount = column("How much.")


class History(Row, sheet="Demand history"):
    """Past demand, from which safety stocks are suggested. A day without rows counts as one without demand."""

    grade: GradeName = column("The grade that was wanted.")
    mode: ModeName = column("How it was loaded.")
    date: Date = column("On which day.")
    quantity: Amount = column("How much.")


class UnderWay(Row, sheet="Under way"):
    """Changeovers that began before the plan's start, and whose material has not all reached the silos.
    Rolling forward writes this sheet."""

    reactor: ReactorName = column("The reactor.")
    source: Text = column("Its value before.", header="From")
    target: Text = column("Its value after.", header="To")
    start: Date = column("When the changeover began. It counts from the nearest time step.")


# In reading order: a sheet that defines names comes before those that use them.
SHEETS = (Reactor, Grade, Property, Changeover, Silo, Mode, Demand, History, UnderWay, Change)
