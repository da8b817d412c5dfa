"""The sheets of a `make and pack` workbook."""

from typing import Annotated, Literal

from xlplanner.plants import changeover_rules, changeovers, settings
from xlplanner.plants.plan_sheets import ExactMoment
from xlplanner.plants.scenarios import Change
from xlplanner.report.aim import MAKESPAN, Aim
from xlplanner.tables.kinds import (
    Amount,
    Choice,
    Date,
    Hours,
    Moment,
    Positive,
    Ref,
    Speed,
    Text,
    YesNo,
)
from xlplanner.tables.schema import Row, column

LineName = Annotated[str, Ref("Lines", "line")]
LineOrRole = Annotated[str, Ref("Lines", "line", checked=False)]
ProductName = Annotated[str, Ref("Products", "product")]
ROLES = ("process", "packing")

_WHERE = "A line, or a role for all its lines. Blank: every line."
_UNUSED = ("workers", "kind", "cost")  # there are no crews, and only time counts


class Settings(settings.Settings, sheet="Settings"):
    """What kind of plant this is, what to aim for, and how long to search."""

    start: Date | None = column(
        "When the plan starts. Times that are given as hours count from here.", default=None
    )
    change_cost: Amount = column(
        "Hours that are counted for each batch or campaign that changes its place.", default=0.0
    )
    goal: Annotated[str, Choice(("makespan",))] = column(
        "End soonest, with the cleaning.", default="makespan"
    )
    horizon: Moment | None = column(
        "When all must be done and cleaned: a date and time, or hours after Start.", default=None
    )

    @property
    def aim(self) -> Aim:
        return MAKESPAN


class Line(Row, sheet="Lines", needed=True, key=("line",)):
    """The process lines that fill the vessels, and the packing lines that empty them."""

    line: Text = column("The line's name.")
    role: Annotated[Literal["process", "packing"], Choice(ROLES)] = column("Whether it fills or packs.")
    cleaning_time: Hours = column("After its last batch. It counts in the makespan.", default=0.0)
    ready: ExactMoment | None = column(
        "It can do nothing before this time. Blank: the plan's start.", default=None
    )
    set_up_for: Annotated[str, Ref("Products", "product", blanks=("clean", "none"))] | None = column(
        "Its last product before the plan. Blank: clean.", default=None
    )
    campaign_goes_on: YesNo = column(
        "Yes: this packing line is in the middle of that product's campaign, and goes on at once.",
        default=False,
    )


class Product(Row, sheet="Products", needed=True, key=("product",)):
    """How long each mix stays in its vessel, and your own columns for Changeover rules, such as Allergen."""

    product: Text = column("The product's name or code.")
    min_ageing_time: Hours = column("From filled to the start of packing, at least.", default=0.0)
    max_time_in_vessel: Hours | None = column("From filled to the start of packing, at most.", default=None)
    packing_rank: Amount | None = column(
        "A line packs the lowest first. Among equal ranks, and with a blank, the order is free.", default=None
    )


class Vessel(Row, sheet="Vessels", needed=True, key=("vessel",)):
    """The ageing vessels. Each takes one batch at a time, from any process line."""

    vessel: Text = column("The vessel's name.")
    size: Positive = column("A batch fills it, unless it is its product's last.")
    packing_line: LineOrRole = column("The line that empties it. If it is shared: PACK1, PACK2, or all.")
    holds: Annotated[str, Ref("Products", "product", blanks=("empty", "none"))] | None = column(
        "The product that is in it at the start. It counts towards the demand.", default=None
    )
    quantity: Positive | None = column("How much it holds. Blank: it is full.", default=None)
    filled: ExactMoment | None = column(
        "When that filling ended, or will end. Blank: the mix is just aged and ready at the start.",
        default=None,
    )


class Rate(Row, sheet="Rates", needed=True, key=("product", "line"), across=("line", "rate")):
    """How fast each line fills or packs each product. The lines may stand across the top instead."""

    product: ProductName = column("The product.")
    line: LineName = column("A line that can fill or pack it.")
    rate: Speed = column("The quantity per hour.")


class Demand(Row, sheet="Demand", needed=True):
    """What is to be packed. Rows for the same product add up."""

    product: ProductName = column("The product that is wanted.")
    quantity: Amount = column("How much, with what the vessels hold at the start.")


class Changeover(
    changeovers.Changeover,
    sheet="Changeovers",
    key=changeovers.Changeover.key,
    across=("target", "time"),
    without=_UNUSED,
):
    """What it takes to go from one product to the next. The most specific row counts. It may be a matrix."""

    resource: LineOrRole | None = column(_WHERE, default=None)
    source: ProductName | None = column("The product before. Blank: any other.", default=None, header="From")
    target: ProductName | None = column("The next product. Blank: any other.", default=None, header="To")


class ChangeoverRule(
    changeover_rules.ChangeoverRule,
    sheet="Changeover rules",
    key=changeover_rules.ChangeoverRule.key,
    without=_UNUSED,
):
    """Changeovers that follow from your own columns of Products, such as Flavour or Allergen."""

    resource: LineOrRole | None = column(_WHERE, default=None)


class Downtime(Row, sheet="Downtime"):
    """When a line or a vessel cannot be used, as for maintenance or a night."""

    resource: LineOrRole | None = column(
        "A line, a role for all its lines, or a vessel. Blank: every line.", default=None
    )
    start: Moment = column("When it stops.")
    end: Moment = column("When it can work again.")
    pauses_campaign: YesNo = column(
        "Yes: packing may stop for it, and goes on at once afterwards. No: campaigns keep clear of it.",
        default=False,
    )


# In reading order: a sheet that defines names comes before those that use them.
SHEETS = (Product, Line, Vessel, Rate, Demand, Changeover, ChangeoverRule, Downtime, Change)
