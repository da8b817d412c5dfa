"""Stock at each site and depot."""

from xlplanner.plants.lines.sheets.names import LineName, ProductName
from xlplanner.plants.periods import PeriodName
from xlplanner.tables.kinds import Amount, Count, Hours, Text, YesNo
from xlplanner.tables.schema import Row, column


class Location(Row, sheet="Locations", key=("location",)):
    """The storage at sites and depots."""

    location: Text | None = column("A site or a depot. It may be blank for the only site.", default=None)
    holds_stock: YesNo = column("Yes: this depot may hold stock. A site always may.", default=False)
    storage: Amount | None = column(
        "The most in stock here at a period's end, of all products.", default=None
    )
    overflow_cost: Amount | None = column(
        "Per unit above the Storage at each period's end. Blank: it may not be exceeded.", default=None
    )


class OpeningStock(Row, sheet="Opening stock"):
    """What is in stock at the start, by place and age. It adds to the Opening stock in Products."""

    product: ProductName = column("The product.")
    location: Text | None = column("A site or a depot. It may be blank for the only site.", default=None)
    quantity: Amount = column("How much, in units.")
    age: Hours = column("How old it is when the first period starts.", default=0.0)
    arrives_after: Count | None = column(
        "For goods under way: the periods until they arrive. With 0, they do in the first.", default=None
    )
    backlog: Amount = column("Demand that is owed here from before the start, in units.", default=0.0)


class Actual(Row, sheet="Actuals", key=("product", "line", "period")):
    """What was really made. When the plan is rolled forward, it replaces what was planned."""

    product: ProductName = column("The product.")
    line: LineName = column("The line that made it.")
    period: PeriodName = column("The period in which it was made.")
    quantity: Amount = column("How much, in units. With 0, the run did not take place.")


class StockLevel(Row, sheet="Stock levels", key=("product", "location")):
    """A product's limits at one site or depot, in place of those in Products."""

    product: ProductName = column("The product.")
    location: Text = column("A site, or a depot that holds stock.")
    safety_stock: Amount | None = column("What should be in stock here at each period's end.", default=None)
    max_stock: Amount | None = column("The most in stock here at a period's end.", default=None)
    closing_target: Amount | None = column("What should be in stock here at the plan's end.", default=None)


class LaterDemand(Row, sheet="Later demand"):
    """Demand after the plan's end, for Closing target periods. A product without rows goes on at its average."""

    product: ProductName = column("The product that is wanted.")
    periods_after: Count = column("1 is the first period after the plan.")
    quantity: Amount = column("How much: in units, or in packs if Settings says so.")
    location: Text | None = column("A site or a depot. It may be blank for the only site.", default=None)
