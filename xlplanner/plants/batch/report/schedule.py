"""Schedule: what each unit does, and when."""

from collections.abc import Iterator

from xlplanner.plants.batch import data
from xlplanner.plants.batch.audit.findings import Findings, Visit
from xlplanner.plants.batch.audit.lock_rules import twins
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.report.listing import Heading
from xlplanner.report.schedule import Step, schedule_sheet
from xlplanner.report.sheet import Sheet

Activity = tuple[str, float, float]


def activities(found: Findings, unit: str) -> Iterator[tuple[data.Step, Activity]]:
    """From the plan's start on, in order of time."""
    begun = (step for step in found.under_way if step.unit == unit and found.leaves(step) > TIME_SLACK)
    for step in sorted(begun, key=lambda step: step.start):
        yield step, ("under way", step.start, step.end)
        yield from ((step, own) for own in _blocked(found, step))
    for visit in found.lanes[unit]:
        step = visit.step
        own = (*_preparation(visit), ("run", step.start, step.end), *_blocked(found, step))
        yield from ((step, activity) for activity in own)


def _preparation(visit: Visit) -> Iterator[Activity]:
    if visit.prepared_at is not None:
        changed = visit.prepared_at + visit.changeover_time
        if visit.changeover and (visit.changeover.time or visit.changeover.cost):
            yield "changeover", visit.prepared_at, changed
        if visit.preparation > visit.changeover_time:
            yield "set-up", changed, visit.prepared_at + visit.preparation


def _blocked(found: Findings, step: data.Step) -> Iterator[Activity]:
    if found.leaves(step) > step.end + TIME_SLACK:
        yield "blocked", step.end, found.leaves(step)


def schedule_of(found: Findings) -> Sheet:
    steps, is_split = _steps(found), len(found.plant.batches) > len(found.plant.orders)
    return schedule_sheet(
        steps, found.plant.settings.labels, [Heading("Batch", "0")] * bool(is_split and steps)
    )


def _steps(found: Findings) -> list[Step]:
    plant, date = found.plant, found.plant.calendar.date
    marked = twins(found.steps, plant.commitments.marked)
    return [
        Step(
            unit,
            activity,
            plant.batch_by_key[step.batch].product,
            date(start),
            date(end),
            quantity=plant.batch_by_key[step.batch].quantity if activity == "run" else None,
            order=step.order,
            locked=activity == "run" and step in marked,
            more={"Batch": step.number},
        )
        for unit in plant.units
        for step, (activity, start, end) in activities(found, unit)
    ]
