"""Production and Stock: products down, periods across."""

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.audit.stock_rules import misses
from xlplanner.report import look
from xlplanner.report.by_product import by_product
from xlplanner.report.sheet import Sheet


def yield_losses(found: Findings) -> dict[str, float]:
    """At all stages together."""
    losses = dict.fromkeys(found.plant.makes, 0.0)
    for run in (visit.run for visit in found.visits):
        losses[run.product] += run.quantity * (1 / found.plant.rates[run.product, run.stage].good_share - 1)
    return losses


def production_sheet(found: Findings) -> Sheet:
    plant, losses = found.plant, yield_losses(found)
    loses = any(losses.values())
    columns = [*(period.name for period in plant.periods), "Total", *["Yield loss"] * loses]
    made = {
        ("", own): [*found.made[own], sum(found.made[own]), *[losses[own]] * loses] for own in plant.makes
    }
    return by_product("Production", "", columns, made, plant.settings.labels)


def stock_sheet(found: Findings) -> Sheet:
    plant = found.plant
    stock = {("", own): [row.opening_stock, *found.ledgers[own].stock] for own, row in plant.products.items()}
    columns = ["Opening", *(period.name for period in plant.periods)]
    sheet = by_product("Stock", "", columns, stock, plant.settings.labels)
    rows = {product: row for row, product in enumerate(plant.products, 1)}
    outside = [miss for miss in misses(found) if miss.limit != "demand"]
    for miss in outside:
        sheet.restyle(rows[miss.product], miss.period.number + 2, fill=look.BAD, italic=True)
    if outside:
        sheet.put(len(rows) + 3, 0, "Shaded: below the Min stock, or above the Max stock.", look.ASIDE)
    return sheet
