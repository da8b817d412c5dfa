"""Schedule: what each stage does, and when."""

from collections.abc import Iterator

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.report.schedule import Step


def steps_of(found: Findings) -> list[Step]:
    return [step for stage in found.plant.stages for step in steps_at(found, stage.name)]


def steps_at(found: Findings, stage: str) -> Iterator[Step]:
    date, marked = found.plant.calendar.date, found.plant.commitments.marked
    for run in (run for run in found.plant.under_way if run.stage == stage):
        yield Step(stage, "under way", run.product, date(run.start), date(run.end), run.quantity)
    for visit in found.lanes[stage]:
        run, row = visit.run, visit.changeover
        if row and visit.changes_at is not None and (row.time or row.cost):
            yield Step(stage, "changeover", run.product, date(visit.begins), date(visit.begins + row.time))
        yield Step(
            stage, "run", run.product, date(run.start), date(run.end), run.quantity, locked=run in marked
        )
