"""Where there is no plan: the cells that conflict, and a change that would give one."""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.audit import Audit, batch_rules
from xlplanner.plants.batch.data import Batch, Plant
from xlplanner.plants.batch.loading.closed import MOST_WEEKS
from xlplanner.plants.batch.why.alone import Alone
from xlplanner.plants.changeovers import Changeover
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Tables
from xlplanner.tables.words import listing


def impossibilities(tables: Tables, plant: Plant) -> Iterator[Problem]:
    """What arithmetic shows beyond the checks, which know nothing of a freeze."""
    alone = Alone(plant)
    locked = {step.batch for step in plant.commitments.locked.steps}  # their rows are blamed instead
    free = (batch for batch in plant.batches if batch.key not in locked)
    for batch in one_of_each_kind(plant, free) if plant.commitments.frozen_until > 0 else ():
        if stage := alone.stuck_at(batch):
            yield on_order(tables, batch, why_stuck(plant, alone, batch, stage))
    for unit in plant.units if plant.changeovers.forbid_any else ():
        if cause := _banned(plant, unit):
            yield on_changeover(tables, plant, unit).problem(
                "allowed", f"{cause} Allow a changeover, or add Downtime that Leaves clean."
            )


def one_of_each_kind(plant: Plant, batches: Iterable[Batch]) -> Iterable[Batch]:
    """The first of those that would fare alike with the plant to themselves."""
    kinds: dict[object, Batch] = {}
    for batch in batches:
        kinds.setdefault((batch.product, plant.orders[batch.order].release, batch.under_way), batch)
    return kinds.values()


def explain(tables: Tables, audit: Audit, is_nearest: bool) -> Iterator[Problem]:
    """What is wrong with a plan where none of its rows is to blame."""
    missing = dict(batch_rules.no_stage_is_missed(audit.found))
    for batch in (batch for batch in audit.found.plant.batches if batch.key in missing):
        yield on_order(tables, batch, f"{missing[batch.key]} Add a row to Schedule for each, or plan anew.")


def why_stuck(plant: Plant, alone: Alone, batch: Batch, stage: str) -> str:
    """For a batch that cannot pass this stage even with the plant to itself."""
    times = plant.routes[batch.key][stage]
    needs = {unit: max(time, plant.units[unit].setup_time) for unit, time in times.items()}
    longest = {unit: max((b - a for a, b in alone.hours[unit].stretches(0.0)), default=0.0) for unit in times}
    unit = min(times, key=lambda unit: needs[unit] - longest[unit])
    if needs[unit] > longest[unit] + TIME_SLACK:
        what = (
            f"{batch.product if needs[unit] == times[unit] else 'the set-up'} takes {duration(needs[unit])}"
        )
        cause = f"{what} on {unit}, which is never open for more than {duration(longest[unit])} at a stretch"
        return f"{batch.order} cannot pass {stage}: {cause}. Lengthen its Working hours, as no step is interrupted."
    begun = [plant.units[batch.under_way.unit].stage] if batch.under_way else []
    before = {*begun, *itertools.takewhile(lambda name: name != stage, plant.routes[batch.key])}
    tied = [own.name for own in plant.stages if own.name in before and own.max_wait < math.inf]
    if not tied or alone.set_up[unit] == math.inf:
        cause = f"{batch.order} cannot pass {stage} within {MOST_WEEKS // 52} years of the plan's start"
        return f"{cause}. Check its Release, the units' Ready and Downtime, and any Freeze until."
    limit = f"the wait that is allowed after {listing(tied)}"
    if begun:
        cure = "Correct its row in Under way, or allow a longer wait in Stages."
        return f"{batch.order} is under way, and cannot start at {stage} within {limit}. {cure}"
    cause = f"with {limit}, {batch.product} fits between no two closed times on its way through {stage}"
    return f"{batch.order} cannot be made: {cause}. Lengthen the Working hours, or allow a longer wait in Stages."


def on_order(tables: Tables, batch: Batch, message: str) -> Problem:
    entry = next(entry for entry in tables[sheets.Order].entries if entry.row.order == batch.order)
    return entry.problem("order", message)


def on_changeover(tables: Tables, plant: Plant, unit: str, row: Changeover | None = None) -> Entry[Any]:
    """That very row, else the likeliest on this unit: one that forbids, or for an allowed one the longest."""
    entries: list[Entry[Any]] = [*tables[sheets.Changeover].entries, *tables[sheets.ChangeoverRule].entries]
    own = (entry for entry in entries if entry.row.resource in plant.changeovers.scopes(unit))
    allowed = bool(row and row.allowed)
    return max(own, key=lambda entry: (entry.row is row, entry.row.allowed == allowed, entry.row.time))


def _banned(plant: Plant, unit: str) -> str | None:
    """Of the products that only this unit can process, one may be the first, and one the last."""
    own = plant.units[unit]
    if any(span.leaves_clean for span in own.closed):
        return None
    possible = list(dict.fromkeys(batch.product for batch in plant.batches if unit in batch.times))
    sole = (batch for batch in plant.batches if list(plant.routes[batch.key].get(own.stage, ())) == [unit])
    needed = list(dict.fromkeys(batch.product for batch in sole))

    def may(source: str | None, target: str) -> bool:
        changeover = plant.changeover(unit, source, target)
        return changeover is None or changeover.allowed

    firsts = [b for b in needed if not any(may(a, b) for a in possible if a != b)]
    lasts = [a for a in needed if not any(may(a, b) for b in possible if a != b)]
    for products, how in ((firsts, "may follow nothing else"), (lasts, "may be followed by nothing else")):
        if len(products) > 1:
            return (
                f"only {unit} can process {listing(products)} at {own.stage}, and each of them {how} there."
            )
    if firsts and not may(own.set_up_for, firsts[0]):
        cause = f"only {unit} can process {firsts[0]} at {own.stage}"
        return f"{cause}, and there it may follow neither {own.set_up_for}, for which it is set up, nor anything else."
    return None
