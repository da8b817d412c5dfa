"""Figures that differ by period. A filled cell replaces the main sheet's for that period."""

from xlplanner.plants.lines.sheets.names import LineName, ProductName, TruckName
from xlplanner.plants.periods import PeriodName
from xlplanner.tables.kinds import Amount, Count, Hourly, Hours, Share
from xlplanner.tables.schema import Row, column

_PERIOD = "The period in which these figures hold."


class LineInPeriod(Row, sheet="Lines by period", key=("line", "period"), across=("period", "")):
    """A line's figures in one period. A blank cell means: as in Lines."""

    line: LineName = column("The line.")
    period: PeriodName = column(_PERIOD)
    cost_per_hour: Hourly | None = column("Paid for running time.", default=None)
    cost_per_period: Amount | None = column("Paid if the line runs.", default=None)
    startup_time: Hours | None = column(
        "Lost after the period's Start.", default=None, header="Start-up time"
    )
    closing_time: Hours | None = column("Lost before the period's End.", default=None)


class ProductInPeriod(Row, sheet="Products by period", key=("product", "period"), across=("period", "")):
    """A product's figures in one period. A blank cell means: as in Products."""

    product: ProductName = column("The product.")
    period: PeriodName = column(_PERIOD)
    cost_per_unit: Amount | None = column("Paid for each unit made.", default=None)
    holding_cost: Amount | None = column("Per unit in stock at its end.", default=None)
    backlog_cost: Amount | None = column(
        "Per unit owed at its end. Products must have one too.", default=None
    )
    shortfall_cost: Amount | None = column("Per unit not met. Products must have one too.", default=None)
    safety_stock: Amount | None = column("What should be in stock at its end.", default=None)
    max_stock: Amount | None = column("The most in stock at its end.", default=None)
    price: Amount | None = column("Earned on each unit of demand that is delivered in it.", default=None)
    surplus_price: Amount | None = column(
        "Earned on each unit sold beyond the demand. Products must have one too.", default=None
    )


class RateInPeriod(
    Row, sheet="Rates by period", key=("product", "line", "period"), across=("period", "rate")
):
    """A rate in one period. A blank cell means: as in Rates."""

    product: ProductName = column("The product.")
    line: LineName = column("A line that has a rate for it in Rates.")
    period: PeriodName = column(_PERIOD)
    rate: Hourly | None = column(
        "Output per hour at full speed. With 0, it cannot be made then.", default=None
    )
    setup_time: Hours | None = column("Needed before each run.", default=None)
    setup_cost: Amount | None = column("Paid for each run.", default=None)
    good_share: Share | None = column("The share of the output that is good.", default=None, header="Yield")


class TruckInPeriod(Row, sheet="Trucks by period", key=("truck", "period"), across=("period", "count")):
    """A truck's figures for trips that leave in one period. A blank cell means: as in Trucks."""

    truck: TruckName = column("The truck.")
    period: PeriodName = column(_PERIOD)
    count: Count | None = column("How many can leave. With 0, none is available.", default=None)
    cost_per_trip: Amount | None = column("Paid each time that one leaves.", default=None)
