"""The rules on a batch's way through the stages."""

import itertools
from collections.abc import Iterator

from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Step
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration
from xlplanner.tables.words import listing


def steps_belong_to_the_plant(found: Findings) -> Iterator[Fault]:
    for step in set(found.plan.steps).difference(found.steps):
        yield step, f"The plant has no batch {step.number} of {step.order}, or no unit {step.unit}."


def units_suit_their_batches(found: Findings) -> Iterator[Fault]:
    for step in found.steps:
        batch, stage = found.plant.batch_by_key[step.batch], found.stage(step)
        if step.unit in batch.times:
            continue
        if others := found.plant.routes[step.batch].get(stage):
            yield step, f"{step.unit} cannot process {batch.product}. Use {listing(list(others), last='or')}."
        else:
            yield step, f"{found.name(step.batch)} has no step to make at {stage}. Delete the row."


def no_stage_is_missed(found: Findings) -> Iterator[Fault]:
    for key, route in found.plant.routes.items():
        passed = set(map(found.stage, found.paths[key]))
        if missed := [stage for stage in route if stage not in passed]:
            yield key, f"{found.name(key)} has no step at {listing(missed)}."


def no_stage_is_passed_twice(found: Findings) -> Iterator[Fault]:
    for path in found.paths.values():
        for first, step in itertools.pairwise(path):
            if found.stage(first) == found.stage(step):
                other = f"on {first.unit} at {found.when(first.start)}"
                yield step, f"{found.name(step.batch)} already passes {found.stage(step)} {other}."


def steps_take_their_time(found: Findings) -> Iterator[Fault]:
    for step in found.steps:
        time = found.plant.batch_by_key[step.batch].times.get(step.unit)
        if time is not None and abs(step.end - step.start - time) > TIME_SLACK:
            takes = f"{found.name(step.batch)} takes {duration(time)} on {step.unit}"
            yield (
                step,
                f"{takes}, so it ends at {found.when(step.start + time)}. Correct End, or leave it blank.",
            )


def orders_wait_for_their_release(found: Findings) -> Iterator[Fault]:
    for step in found.steps:
        release = found.plant.orders[step.order].release
        if release > 0 and step.start < release - TIME_SLACK:
            yield (
                step,
                f"{found.name(step.batch)} starts on {step.unit} before its Release, {found.when(release)}.",
            )


def stages_follow_each_other(found: Findings) -> Iterator[Fault]:
    for path in found.paths.values():
        for first, step in itertools.pairwise(path):
            is_next = step in found.visits and found.stage(first) != found.stage(step)
            if is_next and step.start < _arrival(found, first) - TIME_SLACK:
                arrives = f"it arrives from {first.unit}, at {found.when(_arrival(found, first))}"
                yield step, f"{found.name(step.batch)} starts on {step.unit} before {arrives}."


def waits_keep_to_their_limit(found: Findings) -> Iterator[Fault]:
    for first, step in found.handovers():
        stage, wait = found.plant.stage_of[first.unit], step.start - _arrival(found, first)
        if wait > stage.max_wait + TIME_SLACK:
            limit = f"{duration(stage.max_wait)} at most" if stage.max_wait else "no wait"
            waits = f"{found.name(step.batch)} waits {duration(wait)} for {step.unit}"
            yield step, f"{waits}, and {stage.name} allows {limit}."


def _arrival(found: Findings, step: Step) -> float:
    return step.end + found.plant.stage_of[step.unit].transfer_time


RULES = (
    steps_belong_to_the_plant,
    units_suit_their_batches,
    no_stage_is_missed,
    no_stage_is_passed_twice,
    steps_take_their_time,
    orders_wait_for_their_release,
    stages_follow_each_other,
    waits_keep_to_their_limit,
)
