"""A plan in the terms that all plant types share."""

from xlplanner.plants.flow_line.audit import Audit
from xlplanner.plants.flow_line.data import Plant
from xlplanner.plants.flow_line.report.sales import service_level
from xlplanner.plants.flow_line.report.use import totals_of
from xlplanner.report.changes import Item


def cells_for(plant: Plant) -> int:
    """About half of the products run in a period, with their rows in two schedules and their bars."""
    customers = sum(len(own.customers) for accounts in plant.accounts.values() for own in accounts)
    return len(plant.periods) * (len(plant.products) * (22 * len(plant.stages) + 8) + 2 * customers)


def items_of(audit: Audit) -> list[Item]:
    date = audit.found.plant.calendar.date
    return [
        Item("run", own.run.product, own.run.stage, own.period.name, date(own.run.start), own.run.quantity)
        for own in audit.found.visits
    ]


def shares_of(audit: Audit) -> dict[str, float]:
    busiest = max(use.share for use in totals_of(audit.found).values())
    return {"Service level": service_level(audit.found.customers), "Use of the busiest stage": busiest}
