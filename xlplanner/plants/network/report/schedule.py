"""Schedule: a row for each batch and each cleaning."""

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.hours import activities
from xlplanner.plants.network.shares import shares_text
from xlplanner.report.listing import Heading
from xlplanner.report.schedule import Step, schedule_sheet
from xlplanner.report.sheet import Sheet

_SHARES = "Shares"


def schedule_of(found: Findings) -> Sheet:
    plant, steps = found.plant, []
    for unit in found.lanes:
        for start, end, name, batch in activities(found, unit):
            is_batch = name != "cleaning"
            steps.append(
                Step(
                    *(unit, name, batch.task if is_batch else None, plant.date(start), plant.date(end)),
                    quantity=batch.size if is_batch else None,
                    locked=name == "run" and batch in plant.commitments.marked,
                    more={_SHARES: shares_text(plant.recipes[batch.task], batch.shares)} if is_batch else {},
                )
            )
    is_flexible = any(flow.is_flexible for flows in plant.recipes.values() for flow in flows)
    return schedule_sheet(steps, plant.settings.labels, [Heading(_SHARES)] * is_flexible)
