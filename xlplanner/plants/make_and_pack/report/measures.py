"""A plan in the terms that all plant types share."""

import math

from xlplanner.plants.make_and_pack.audit import Audit
from xlplanner.plants.make_and_pack.audit.findings import label
from xlplanner.plants.make_and_pack.data import Plant
from xlplanner.plants.make_and_pack.report.use import hours_of
from xlplanner.report.changes import Item
from xlplanner.report.use import share_of

_CELLS_FOR_A_BATCH = 110


def cells_for(plant: Plant) -> int:
    size = min(vessel.size for vessel in plant.vessels.values())
    return _CELLS_FOR_A_BATCH * min(sum(math.ceil(own.demand / size) for own in plant.wanted), 1000)


def items_of(audit: Audit) -> list[Item]:
    found, date = audit.found, audit.found.plant.calendar.date
    items = []
    for run in found.runs:
        kind, way = ("packing", "from") if found.packs(run) else ("filling", "into")
        where = f"{run.line} {way} {run.vessel}"
        items.append(Item(kind, run.product, where, "", date(run.start), run.quantity, label(run.batch)))
    return items


def shares_of(audit: Audit) -> dict[str, float]:
    shares = {}
    for role, packs in (("process", False), ("packing", True)):
        lines = [name for name, line in audit.found.plant.lines.items() if line.packs == packs]
        hours = zip(*(hours_of(audit.found, line) for line in lines), strict=True)
        shares[f"Use of {role} lines"] = share_of([sum(own) for own in hours])
    return shares
