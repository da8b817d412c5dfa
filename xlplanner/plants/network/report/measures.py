"""A plan in the terms that all plant types share."""

import math

from xlplanner.plants.network.audit import Audit
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.hours import hours_of
from xlplanner.plants.network.data import Plant
from xlplanner.plants.network.needs import least_batches
from xlplanner.report.changes import Item
from xlplanner.report.use import share_of

_USUAL_MOST = 500  # batches for profit, where raw material or storage ends a long plan


def cells_for(plant: Plant) -> int:
    """Each batch has its rows in two schedules, its bar, and its movements."""
    batches = 1.3 * sum(least_batches(plant).values())
    if plant.goal == "profit":
        usual = sum(own.time for own in plant.operations.values()) / len(plant.operations)
        batches = min(len(plant.units) * (plant.horizon or 0) / usual, _USUAL_MOST)
    flows = sum(map(len, plant.recipes.values())) / len(plant.recipes)
    return math.ceil(batches * (30 + 12 * flows)) + 200 * len(plant.materials)


def items_of(audit: Audit) -> list[Item]:
    """A batch has no name, so its start stands for the period by which it is matched."""
    date = audit.found.plant.date
    return [Item("batch", b.task, b.unit, str(b.start), date(b.start), b.size) for b in audit.found.batches]


def service_level(found: Findings) -> float | None:
    """None without demand."""
    plant = found.plant
    demand = sum(own.demand for own in plant.materials.values()) + sum(due.quantity for due in plant.dues)
    return 1 - sum(miss.amount for miss in found.missed) / demand if demand else None


def shares_of(audit: Audit) -> dict[str, float]:
    hours = [hours_of(audit.found, unit) for unit in audit.found.lanes]
    return {"Use of units": share_of([sum(kind) for kind in zip(*hours, strict=True)])}
