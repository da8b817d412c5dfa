"""The sheets of a `flow line` workbook."""

from typing import Annotated

from xlplanner.plants import changeover_rules, changeovers, periods, settings
from xlplanner.plants.scenarios import Change
from xlplanner.report.aim import PROFIT, Aim
from xlplanner.tables.kinds import (
    Amount,
    Choice,
    Date,
    Hourly,
    Hours,
    Moment,
    Ref,
    Share,
    Speed,
    Text,
)
from xlplanner.tables.schema import Row, column

StageName = Annotated[str, Ref("Stages", "stage")]
ProductName = Annotated[str, Ref("Products", "product")]
SetUp = Annotated[str, Ref("Products", "product", checked=False, blanks=("clean", "none"))]
CustomerName = Annotated[str, Ref("Customers", "customer", checked=False, blanks=())]

_WHERE = "The stage. Blank: every stage."
_CREW = ("workers", "kind")  # a flow line has no crews


class Settings(settings.Settings, sheet="Settings"):
    """What kind of plant this is, what to aim for, and how long to search."""

    change_cost: Amount = column(
        "Counted for each product and period whose quantity differs from the plan in the workbook.",
        default=0.0,
    )
    goal: Annotated[str, Choice(("profit",))] = column("The most profit.", default="profit")

    @property
    def aim(self) -> Aim:
        return PROFIT


class Period(periods.Period, sheet="Periods", needed=True, key=("period",), dated_by=("start", "end")):
    """The weeks or days to plan. They may differ in length and need not touch."""

    end: Moment = column("When all that was begun must have left the last stage. Demand is due then.")


class Stage(Row, sheet="Stages", needed=True, key=("stage",)):
    """The stages, of one unit each. Every product passes through all of them, from the top row down."""

    stage: Text = column("The stage's name, such as Reactor or Dryer.")
    cost_per_hour: Hourly = column("Paid for running time, not for changeovers.", default=0.0)
    ready: Moment | None = column(
        "It can do nothing before this time. Blank: the plan's start.", default=None
    )
    set_up_for: SetUp | None = column(
        "Its product before its first run. Blank: its last in Under way, or else clean.", default=None
    )


class Product(Row, sheet="Products", needed=True, key=("product",)):
    """What you make. Without a Backlog cost or a Shortfall cost, its demand must be met in time."""

    product: Text = column("The product's name or code.")
    price: Amount = column("Earned on each unit of demand that is delivered.", default=0.0)
    cost_per_unit: Amount = column("Paid for each good unit that leaves the last stage.", default=0.0)
    holding_cost: Amount = column("Per unit in stock at the end of each period.", default=0.0)
    backlog_cost: Amount | None = column(
        "Per unit owed at the end of each period. Blank: it may not be late.", default=None
    )
    shortfall_cost: Amount | None = column(
        "Per unit of demand that is bought in or lost. Blank: none may be.", default=None
    )
    opening_stock: Amount = column("In stock when the plan starts.", default=0.0)
    min_stock: Amount = column(
        "The least in stock at each period's end, even if customers wait.", default=0.0
    )
    max_stock: Amount | None = column("The most in stock at each period's end.", default=None)
    min_run_quantity: Amount = column("The least that one run gives at the last stage.", default=0.0)


class Rate(Row, sheet="Rates", needed=True, key=("product", "stage"), across=("stage", "rate")):
    """How fast each stage works on each product, and what it loses. The stages may stand across the top."""

    product: ProductName = column("The product. It needs a rate at every stage.")
    stage: StageName = column("The stage.")
    rate: Speed = column("What the stage takes in per hour. Its Yield of that comes out good.")
    good_share: Share = column(
        "The share of the output that is good, and goes on. Blank: 100%.", default=1.0, header="Yield"
    )
    min_run_time: Hours = column("The shortest run at this stage.", default=0.0)

    @property
    def good_rate(self) -> float:
        return self.rate * self.good_share


class Customer(Row, sheet="Customers", key=("customer", "product")):
    """The customers, and their own terms. A blank figure is as in the customer's row without a Product, or
    else as in Products."""

    customer: Annotated[str, Ref("Customers", "customer", checked=False, defines=True)] = column(
        "The customer's name. Among equal terms, those higher up are served first."
    )
    product: ProductName | None = column("The product that these terms are for. Blank: all.", default=None)
    price: Amount | None = column("Earned on each unit that is delivered to this customer.", default=None)
    backlog_cost: Amount | None = column("Per unit owed to it at the end of each period.", default=None)
    shortfall_cost: Amount | None = column("Per unit of its demand that is bought in or lost.", default=None)


class Demand(Row, sheet="Demand", needed=True, across=("period", "quantity")):
    """What is wanted, when and by whom. Like rows add up. The periods may stand across the top instead."""

    product: ProductName = column("The product that is wanted.")
    customer: CustomerName | None = column("Who wants it. Blank: on the terms in Products.", default=None)
    period: periods.DuePeriod = column("It is due at the end of this period. A date counts in its period.")
    quantity: Amount = column("How much.")


class Changeover(
    changeovers.Changeover,
    sheet="Changeovers",
    key=changeovers.Changeover.key,
    across=("target", "time"),
    without=_CREW,
):
    """What it takes to go from one product to the next. The most specific row counts. It may be a matrix."""

    resource: StageName | None = column(_WHERE, default=None)
    source: ProductName | None = column("The product before. Blank: any other.", default=None, header="From")
    target: ProductName | None = column("The next product. Blank: any other.", default=None, header="To")


class ChangeoverRule(
    changeover_rules.ChangeoverRule,
    sheet="Changeover rules",
    key=changeover_rules.ChangeoverRule.key,
    without=_CREW,
):
    """Changeovers that follow from your own columns of Products, such as Colour or Allergen."""

    resource: StageName | None = column(_WHERE, default=None)


class Downtime(Row, sheet="Downtime"):
    """When a stage cannot work, as for maintenance. No run or changeover is interrupted for it."""

    resource: StageName | None = column(_WHERE, default=None)
    start: Moment = column("When it stops.")
    end: Moment = column("When it can work again.")


class UnderWay(Row, sheet="Under way"):
    """What is left to do on products that entered the line before the plan's start. These runs stay as they
    are. Rolling forward writes this sheet."""

    product: ProductName = column("The product.")
    stage: StageName = column("The stage, which takes nothing else until its last such run ends.")
    start: Date = column("When the run starts, or started.")
    end: Moment = column("When it ends.")
    quantity: Amount = column("Its whole good output. That of the last stage goes to stock at End.")


# In reading order: a sheet that defines names comes before those that use them.
SHEETS = (
    *(Period, Stage, Product, Rate, Customer, Demand),
    *(Changeover, ChangeoverRule, Downtime, UnderWay, Change),
)
