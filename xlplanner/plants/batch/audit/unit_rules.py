"""The rules on what a unit does, and when."""

import graphlib
import itertools
import math
from collections.abc import Iterator

from xlplanner.plants.batch.audit.findings import Findings, Visit
from xlplanner.plants.batch.data import BatchKey, Step
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration
from xlplanner.tables.words import listing


def units_are_ready(found: Findings) -> Iterator[Fault]:
    for step in found.steps:
        ready = max(found.plant.units[step.unit].ready, 0.0)
        if step.start < ready - TIME_SLACK:
            what = f"{step.unit} is Ready" if ready else "the plan does"
            yield step, f"{found.name(step.batch)} starts before {what}, at {found.when(ready)}."


def a_unit_holds_one_batch(found: Findings) -> Iterator[Fault]:
    for unit, lane in found.lanes.items():
        holder = max((step for step in found.under_way if step.unit == unit), key=found.leaves, default=None)
        for step in (visit.step for visit in lane):
            if holder and step.start < found.leaves(holder) - TIME_SLACK:
                yield step, f"{found.name(step.batch)} starts on {unit} while {_holding(found, holder)}."
            holder = max(holder or step, step, key=found.leaves)


def _holding(found: Findings, step: Step) -> str:
    leaves = found.leaves(step)
    why = f", as there is no storage after {found.stage(step)}" if leaves > step.end + TIME_SLACK else ""
    return f"{found.name(step.batch)} is in it, until {found.when(leaves)}{why}"


def steps_avoid_closed_hours(found: Findings) -> Iterator[Fault]:
    for step in found.steps:
        if closed := found.hours[step.unit].closed_within(step.start, step.end):
            start, end = closed
            until = f"until {found.when(end)}" if end < math.inf else "on, where the planned time ends"
            span = f"from {found.when(start)} {until}"
            yield step, f"{found.name(step.batch)} runs on {step.unit} while that is closed, {span}."


def changeovers_are_allowed(found: Findings) -> Iterator[Fault]:
    for step, visit in found.visits.items():
        if visit.changeover and not visit.changeover.allowed:
            yield step, f"{visit.batch.product} may not follow {visit.source} on {step.unit}."


def units_are_prepared(found: Findings) -> Iterator[Fault]:
    for step, visit in found.visits.items():
        if visit.prepared_at is None and step.start >= visit.free - TIME_SLACK:  # else the unit is not free
            ready = found.hours[step.unit].earliest_end(visit.preparation, visit.free)
            done = (
                f"which can be done by {found.when(ready)}"
                if ready < math.inf
                else "and is never open so long"
            )
            needs = f"{step.unit} needs {duration(visit.preparation)} for {_preparation(visit)}"
            yield step, f"{found.name(step.batch)} starts too early: {needs}, {done}."


def _preparation(visit: Visit) -> str:
    parts = [f"the changeover from {visit.source}"] * bool(visit.changeover_time)
    return listing(parts + ["the set-up"] * (visit.preparation > visit.changeover_time))


def all_stages_keep_one_sequence(found: Findings) -> Iterator[Fault]:
    if not found.plant.same_order:
        return
    sorter: graphlib.TopologicalSorter[BatchKey] = graphlib.TopologicalSorter()
    follows = {
        (visit.before.batch, step.batch): step
        for step, visit in found.visits.items()
        if visit.before and visit.before.batch != step.batch
    }
    for first, second in follows:
        sorter.add(second, first)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        pairs = list(itertools.pairwise(error.args[1]))
        told = [f"{found.name(b)} follows {found.name(a)} on {follows[a, b].unit}" for a, b in pairs]
        last = max((follows[pair] for pair in pairs), key=lambda step: step.start)
        yield last, f"Same order asks for one sequence, but {listing(told)}."


RULES = (
    units_are_ready,
    a_unit_holds_one_batch,
    steps_avoid_closed_hours,
    changeovers_are_allowed,
    units_are_prepared,
    all_stages_keep_one_sequence,
)
