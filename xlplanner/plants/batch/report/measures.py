"""A plan in the terms that all plant types share."""

from xlplanner.plants.batch.audit import Audit
from xlplanner.plants.batch.data import Plant
from xlplanner.plants.batch.report.finishes import on_time
from xlplanner.plants.batch.report.use import hours_of
from xlplanner.report.changes import Item
from xlplanner.report.use import share_of


def cells_for(plant: Plant) -> int:
    """Each step has its rows in two schedules, and its bars."""
    is_prepared = any(plant.changeovers.cover(name) or unit.setup_time for name, unit in plant.units.items())
    return sum(map(len, plant.routes.values())) * (45 if is_prepared else 25) + 11 * len(plant.orders)


def items_of(audit: Audit) -> list[Item]:
    found, date = audit.found, audit.found.plant.calendar.date
    return [
        Item(
            found.stage(step),
            visit.batch.product,
            step.unit,
            "",
            date(step.start),
            None,
            found.name(step.batch),
        )
        for step, visit in found.visits.items()
    ]


def shares_of(audit: Audit) -> dict[str, float]:
    share, use = on_time(audit.found), share_of(hours_of(audit.found, audit.found.plant.units))
    return ({} if share is None else {"Orders on time": share}) | {"Use of units": use}
