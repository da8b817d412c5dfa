"""The rules that bind a new plan to the one before it."""

from collections.abc import Iterable, Iterator

from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Step
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.verdict import Fault


def twins(steps: Iterable[Step], among: Iterable[Step]) -> set[Step]:
    """Those of the steps that are also among the others, but for rounding."""
    starts = {(step.batch, step.unit): step.start for step in among}
    known = (step for step in steps if (step.batch, step.unit) in starts)
    return {step for step in known if abs(step.start - starts[step.batch, step.unit]) <= TIME_SLACK}


def locked_rows_are_kept(found: Findings) -> Iterator[Fault]:
    locked = found.plant.commitments.locked.steps
    for step in set(locked) - twins(locked, found.steps):
        where = f"on {step.unit} at {found.when(step.start)}"
        yield step, f"The locked step of {found.name(step.batch)} {where} is not kept."


def nothing_is_added_before_the_freeze(found: Findings) -> Iterator[Fault]:
    commitments = found.plant.commitments
    early = [step for step, own in found.visits.items() if own.begins < commitments.frozen_until - TIME_SLACK]
    for step in set(early) - twins(early, commitments.locked.steps):
        yield (
            step,
            f"The step of {found.name(step.batch)} on {step.unit} is new, and begins before the freeze.",
        )


RULES = (locked_rows_are_kept, nothing_is_added_before_the_freeze)
