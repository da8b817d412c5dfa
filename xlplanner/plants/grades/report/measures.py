"""A plan in a few figures, and in the terms that all plant types share."""

from xlplanner.plants.grades.audit import Audit
from xlplanner.plants.grades.audit.findings import Findings, Passage
from xlplanner.plants.grades.data import Plant
from xlplanner.report.changes import Item


def service_level(found: Findings) -> float:
    wanted = sum(sum(own.demand) for own in found.accounts.values())
    return 1 - sum(sum(own.missed) for own in found.accounts.values()) / wanted if wanted else 1.0


def bagging_use(found: Findings) -> float:
    return sum(move.quantity for move in found.moves("bagging")) / (
        found.plant.bagging_rate * found.plant.horizon
    )


def off_spec(found: Findings, own: Passage) -> tuple[float, float]:
    """What a changeover brings to the silos within the plan: as an off-spec grade, and blended in."""
    steps = 0 if own.transition.is_instant else max(min(own.end, found.plant.steps) - max(own.arrival, 0), 0)
    return (steps * found.plant.lot, 0.0) if own.transition.off_spec_grade else (0.0, steps * found.plant.lot)


def cells_for(plant: Plant) -> int:
    """Each loading has its row in two schedules, and each level its place in a table and a chart."""
    loadings = sum(bool(quantity) for own in plant.demand.values() for quantity in own)
    return 25 * loadings + plant.steps * (20 + 4 * len(plant.silos) + 6 * len(plant.grades))


def items_of(audit: Audit) -> list[Item]:
    """Each has its start for a period, so that only what is in the same place at the same time is the same."""
    plant, plan = audit.found.plant, audit.found.plan
    date, say = plant.calendar.date, plant.calendar.say
    changes = [
        Item("changeover", own.value, own.reactor, plant.say(own.step), date(own.step * plant.step), None)
        for own in plan.changes
    ]
    return changes + [
        Item(
            own.resource if own.kind == "loading" else own.kind,
            *(own.grade, own.silo or "Warehouse", say(own.start), date(own.start), round(own.quantity, 3)),
        )
        for own in plan.moves
    ]


def shares_of(audit: Audit) -> dict[str, float]:
    found = audit.found
    bagging = {"Use of bagging": bagging_use(found)} if found.plant.bagging_rate else {}
    return {"Service level": service_level(found)} | bagging
