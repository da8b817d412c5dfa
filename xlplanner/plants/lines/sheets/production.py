"""The settings, and the sheets that say what is made, where and when."""

from typing import Annotated

from xlplanner.plants import changeover_rules, changeovers, periods, settings
from xlplanner.plants.lines.sheets.names import FamilyName, LineName, ProductName, RecipeName, SetUp
from xlplanner.plants.periods import DuePeriod
from xlplanner.report.aim import COST, PROFIT, Aim
from xlplanner.tables.kinds import (
    Amount,
    Choice,
    Count,
    Hourly,
    Hours,
    Moment,
    Positive,
    Share,
    Speed,
    Text,
    YesNo,
)
from xlplanner.tables.schema import Row, column


class Settings(settings.Settings, sheet="Settings"):
    """What kind of plant this is, what to aim for, and how long to search."""

    goal: Annotated[str, Choice(("cost", "profit"))] = column(
        "The least cost, or the most profit. Prices count only for profit.", default="cost"
    )
    demand_in: Annotated[str, Choice(("units", "packs"))] = column(
        "With packs, each Quantity in Demand is multiplied by the product's Pack size.", default="units"
    )
    worker_cost: Hourly = column("Paid for each hour in which a worker is needed on a line.", default=0.0)
    peak_cost: Amount = column(
        "Paid once for each worker at a site's busiest moment, to level the load.", default=0.0
    )
    holding_cost_on: Annotated[str, Choice(("closing stock", "average stock", "peak stock"))] = column(
        "Average and peak stock are a period's opening stock, with half or all of what arrives in it.",
        default="closing stock",
    )

    @property
    def aim(self) -> Aim:
        return PROFIT if self.goal == "profit" else COST


class Period(periods.Period, sheet="Periods", needed=True, key=("period",), dated_by=("start", "end")):
    """The days or weeks to plan. They may differ in length and need not touch."""

    start: Moment = column("When the lines may start work.")
    end: Moment = column("When they must stop. Demand is due then.")
    closed: YesNo = column("Yes: the lines do not work, but stock, demand and trucks go on.", default=False)
    opening_cost: Amount = column(
        "Makes the period optional, as a Saturday: paid for each site whose lines work in it.", default=0.0
    )
    overtime: Hours = column("How long a line may work on after End.", default=0.0)
    overtime_cost: Hourly = column("Paid for each line, for each hour that it does.", default=0.0)


class Line(Row, sheet="Lines", needed=True, key=("line",)):
    """The production or packing lines, which work side by side."""

    line: Text = column("The line's name.")
    site: Text | None = column(
        "Where the line stands. Each site has its own stock, recipes and crew.", default=None
    )
    cost_per_hour: Hourly = column("Paid for running time, not for set-ups or changeovers.", default=0.0)
    cost_per_period: Amount = column("Paid for each period in which the line runs.", default=0.0)
    keeps_setup: YesNo = column(
        "Yes: it stays set up for its last family. No: it starts each period clean.",
        default=True,
        header="Keeps set-up",
    )
    set_up_for: SetUp | None = column(
        "Its family or product when the plan starts. Blank: clean.", default=None
    )
    startup_time: Hours = column("Lost after each period's Start.", default=0.0, header="Start-up time")
    closing_time: Hours = column("Lost before each period's End, as for cleaning.", default=0.0)
    may_stand_idle: YesNo = column(
        "No: like a furnace, it runs or changes over in all of its working time.", default=True
    )
    campaign_so_far: Hours | None = column(
        "How long it has run the family that it is Set up for. Blank: long enough.", default=None
    )
    changeover_left: Hours = column(
        "What remains, at the start, of a changeover to the family that it is Set up for.", default=0.0
    )
    max_run_between_cleanings: Hours | None = column(
        "The most running time before it must stop to be cleaned.", default=None
    )
    cleaning_time: Hours = column("How long such a cleaning takes.", default=0.0)
    cleaning_cost: Amount = column("Paid for each such cleaning.", default=0.0)
    changeovers_clean: YesNo = column(
        "Yes: a changeover that takes the Cleaning time or more counts as a cleaning.", default=False
    )
    run_since_cleaning: Hours = column("Its running time since the last cleaning, at the start.", default=0.0)

    @property
    def cleaning_cycle(self) -> float:
        """From the start of one cleaning to that of the next, at the longest run."""
        return (self.max_run_between_cleanings or 0.0) + self.cleaning_time


class Product(Row, sheet="Products", needed=True, key=("product",)):
    """What you make. Without a Backlog cost or a Shortfall cost, its demand must be met in time."""

    product: Text = column("The product's name or code.")
    family: FamilyName = column(
        "Products of one family need no changeover between them. Blank: a family of its own.",
        default_from="product",
    )
    pack_size: Positive | None = column("Units in a pack, for demand in packs.", default=None)
    min_run_quantity: Amount = column("The least that one run makes.", default=0.0)
    cost_per_unit: Amount = column("Paid for each unit made.", default=0.0)
    holding_cost: Amount = column("Per unit in stock at the end of each period.", default=0.0)
    backlog_cost: Amount | None = column(
        "Per unit owed at the end of each period. Blank: it may not be late.", default=None
    )
    shortfall_cost: Amount | None = column(
        "Per unit of demand that is bought in or lost. Blank: none may be.", default=None
    )
    price: Amount = column("Earned on each unit of demand that is delivered.", default=0.0)
    surplus_price: Amount | None = column(
        "Earned on each unit sold beyond the demand. Blank: no more can be sold.", default=None
    )
    opening_stock: Amount = column("In stock when the plan starts, at the site that makes it.", default=0.0)
    release_periods: Count = column("Periods until output reaches stock, as for cooling or tests.", default=0)
    safety_stock: Amount = column("What each site that makes it should hold at a period's end.", default=0.0)
    safety_stock_cost: Amount = column("Per unit below the safety stock, in each period.", default=0.0)
    max_stock: Amount | None = column("The most that each site holds at a period's end.", default=None)
    shelf_life: Hours | None = column(
        "How long it keeps, from the End of the period that makes it.", default=None
    )
    depot_life: Hours = column("The part of its Shelf life that is kept for a stay at a depot.", default=0.0)
    expiry_cost: Amount = column("Paid for each unit that expires.", default=0.0)
    units_per_pallet: Positive | None = column("For trucks that have Max pallets.", default=None)
    run_order: Amount = column("In its family's block, a lower number runs first. Blank: 0.", default=0.0)
    needs_coater: YesNo = column(
        "Yes: it is coated. In a block, coated time may not exceed uncoated time.", default=False
    )
    closing_target: Amount = column(
        "What each site that makes it should hold at the plan's end.", default=0.0
    )
    closing_target_periods: Amount = column(
        "Adds the demand of this many periods after the plan to the Closing target.", default=0.0
    )
    closing_target_cost: Amount = column("Per unit by which the closing target is missed.", default=0.0)


class Rate(Row, sheet="Rates", needed=True, key=("product", "line"), across=("line", "rate")):
    """What each line can make, and how fast. The lines may stand across the top instead."""

    product: ProductName = column("A product that the line can make.")
    line: LineName = column("The line that can make it.")
    rate: Speed = column("Output per hour at full speed.")
    min_rate: Hourly = column(
        "Output per hour at the lowest speed. Blank: always full speed.", default_from="rate"
    )
    setup_time: Hours = column("Needed before each run of this product.", default=0.0)
    setup_cost: Amount = column("Paid for each run of this product.", default=0.0)
    min_run_time: Hours = column("The shortest run.", default=0.0)
    good_share: Share = column(
        "The share of the output that is good. All quantities count good output. Blank: 100%.",
        default=1.0,
        header="Yield",
    )


class Demand(Row, sheet="Demand", needed=True, across=("period", "quantity")):
    """What is wanted, and when. Like rows add up. The periods may stand across the top instead."""

    product: ProductName = column("The product that is wanted.")
    period: DuePeriod = column("It is due at the end of this period. A date counts in its period.")
    quantity: Amount = column("How much: in units, or in packs if Settings says so.")
    location: Text | None = column(
        "A line's Site, or a depot that Lanes reaches. It may be blank for the only site.", default=None
    )


class Family(Row, sheet="Families", key=("family",)):
    """What the products of a family have in common."""

    family: Text = column("A family, as named in Products.")
    recipe: RecipeName | None = column("The recipe that its products are made from.", default=None)
    workers: Amount = column("Needed on the line while the family is set up and run.", default=0.0)
    min_run_time: Hours = column("The least running time, whenever the family runs on a line.", default=0.0)
    min_campaign: Hours = column(
        "The least running time before a line goes on to another family, across periods.", default=0.0
    )


class Recipe(Row, sheet="Recipes", key=("recipe",)):
    """The mixes or batches that are prepared anew in each period in which they are used."""

    recipe: Text = column("The recipe's name.")
    preparation_time: Hours = column("It is ready this long after the period's Start.", default=0.0)
    cost_per_period: Amount = column("Paid for each site and period in which it is used.", default=0.0)
    min_quantity: Amount = column("The least made from it at a site in such a period.", default=0.0)
    max_quantity: Amount | None = column("The most made from it at a site in a period.", default=None)


class Changeover(
    changeovers.Changeover, sheet="Changeovers", key=changeovers.Changeover.key, across=("target", "time")
):
    """What it takes to go from one family to another. The most specific row counts. It may be a matrix."""

    resource: LineName | None = column("The line. Blank: any line.", default=None)
    source: FamilyName | None = column(
        "The family that ran before. Blank: any other.", default=None, header="From"
    )
    target: FamilyName | None = column(
        "The family that runs next. Blank: any other.", default=None, header="To"
    )


class ChangeoverRule(
    changeover_rules.ChangeoverRule, sheet="Changeover rules", key=changeover_rules.ChangeoverRule.key
):
    """Changeovers that follow from columns of Products or Families, such as your own Format or Allergen."""

    resource: LineName | None = column("The line. Blank: any line.", default=None)


class Downtime(Row, sheet="Downtime"):
    """When a line cannot work, as for maintenance."""

    resource: LineName = column("The line that is down.")
    start: Moment = column("When it stops.")
    end: Moment = column("When it can work again.")
    leaves_clean: YesNo = column("Yes: any family can start afterwards with no changeover.", default=False)
