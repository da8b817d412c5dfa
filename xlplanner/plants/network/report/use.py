"""Unit use: the hours that each unit runs, is cleaned and stands idle."""

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.hours import hours_of
from xlplanner.report import gantt
from xlplanner.report.listing import Heading
from xlplanner.report.sheet import Sheet
from xlplanner.report.use import RUNNING, use_sheet


def use_of_units(found: Findings) -> Sheet:
    planned = {unit: sum(batch.unit == unit for batch in found.batches) for unit in found.lanes}
    uses = [((unit, count), hours_of(found, unit)) for unit, count in planned.items()]
    kinds = {"Running": RUNNING, "Cleaning": gantt.CLEANING}
    return use_sheet("Unit use", [Heading("Unit"), Heading("Batches", "0")], kinds, uses)
