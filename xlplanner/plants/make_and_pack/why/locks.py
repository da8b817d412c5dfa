"""Which locked row stands in the way of every plan."""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Plan
from xlplanner.plants.make_and_pack.why.trials import Trials
from xlplanner.plants.verdict import Fault

_SECONDS = 0.8


def lock_in_the_way(found: Findings) -> Iterator[Fault]:
    """By halving: the latest row such that a plan keeps all before it."""
    plant, trials, runs = found.plant, Trials(_SECONDS), found.runs

    def can_keep(count: int) -> bool:
        until = min(
            plant.commitments.frozen_until, *(own.begins for own in found.visits if own.run == runs[count])
        )
        bound = replace(plant.commitments, locked=Plan(tuple(runs[:count])), frozen_until=until)
        return trials.plan_for(replace(plant, commitments=bound)) is not None

    if not can_keep(0):
        return
    kept, too_many = 0, len(runs)
    while too_many - kept > 1:
        middle = (kept + too_many) // 2
        kept, too_many = (middle, too_many) if can_keep(middle) else (kept, middle)
    run = runs[kept]
    later = " and the later locked or frozen rows" * (kept < len(runs) - 1)
    yield run, f"There is a plan only without the {found.name(run)} at {found.when(run.start)}{later}."
