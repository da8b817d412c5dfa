"""Binding a new plan to the one in the workbook: its locks, its past, and a place to start from."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.batch.audit import audit, batch_rules, unit_rules
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Commitments, Plan, Plant, Step
from xlplanner.plants.batch.search import first_plan
from xlplanner.plants.batch.why.alone import Alone
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.plan_sheets import Written
from xlplanner.plants.verdict import Breach, breaches_of, if_still_valid

# No other step can mend a breach of these.
_FINAL_RULES = (
    batch_rules.units_suit_their_batches,
    batch_rules.no_stage_is_passed_twice,
    batch_rules.steps_take_their_time,
    batch_rules.orders_wait_for_their_release,
    batch_rules.stages_follow_each_other,
    batch_rules.waits_keep_to_their_limit,
    unit_rules.units_are_ready,
    unit_rules.a_unit_holds_one_batch,
    unit_rules.steps_avoid_closed_hours,
    unit_rules.all_stages_keep_one_sequence,
)


def commit(plant: Plant, written: Written[Plan] | None) -> Plant:
    frozen = Commitments(frozen_until=plant.settings.frozen_until(plant.calendar))
    if written is None:
        return replace(plant, commitments=frozen)
    plan, moment = written.plan, frozen.frozen_until - TIME_SLACK
    marked = frozenset(step for step in plan.steps if written.entries[step].row.locked)
    kept = (
        marked | {step for step in plan.steps if step.start < moment} | _being_prepared(plant, plan, moment)
    )
    locked = Plan(tuple(step for step in plan.steps if step in kept))
    return replace(plant, commitments=replace(frozen, earlier=plan, locked=locked, marked=marked))


def _being_prepared(plant: Plant, plan: Plan, moment: float) -> set[Step]:
    """Steps whose preparation has begun. They stay, unless today's data no longer let their batch run so."""
    verdict = audit(plant, plan)
    spoilt = {breach.about for breach in verdict.breaches}
    begun = (step for step, visit in verdict.found.visits.items() if visit.begins < moment)
    paths = verdict.found.paths
    return {step for step in begun if spoilt.isdisjoint((step.batch, *paths[step.batch]))}


def lock_faults(plant: Plant, final: bool) -> list[Breach]:
    """What the locked rows break by themselves: for good, or unless other rows mend it."""
    locked = plant.commitments.locked
    if not locked.steps:
        return []
    if not final:
        return [breach for breach in audit(plant, locked).breaches if isinstance(breach.about, Step)]
    found = Findings(plant, locked)
    breaches = breaches_of(_FINAL_RULES, found)
    return breaches or [*_out_of_reach(found), *_never_prepared(found)]


def _out_of_reach(found: Findings) -> Iterator[Breach]:
    plant, alone = found.plant, Alone(found.plant)
    for batch in (batch for batch in plant.batches if any(s in found.visits for s in found.paths[batch.key])):
        if stage := alone.stuck_at(batch):
            steps = [step for step in found.paths[batch.key] if step in found.visits]
            name, there = found.name(batch.key), [step for step in steps if found.stage(step) == stage]
            cause = (
                f"{name} cannot be brought to {there[0].unit} for {found.when(there[0].start)}"
                if there
                else f"{name} cannot go on to {stage} within the wait that is allowed"
            )
            stages = list(plant.routes[batch.key])
            before = [step for step in steps if stages.index(found.stage(step)) <= stages.index(stage)]
            yield Breach("out_of_reach", f"{cause}, even with the plant to itself.", (before or steps)[-1])


def _never_prepared(found: Findings) -> Iterator[Breach]:
    """Another batch between two locked ones may shorten a changeover, but only if there is time for one."""
    quickest: dict[str, float] = {}
    for unit, time in (pair for batch in found.plant.batches for pair in batch.times.items()):
        quickest[unit] = min(time, quickest.get(unit, math.inf))
    for rule in (unit_rules.changeovers_are_allowed, unit_rules.units_are_prepared):
        for step, message in rule(found):
            assert isinstance(step, Step)
            since = max(found.visits[step].free, found.plant.commitments.frozen_until)
            if (
                step.start - since
                < quickest[step.unit] + 2 * found.plant.units[step.unit].setup_time - TIME_SLACK
            ):
                yield Breach(rule.__name__, message, step)


def first_plans(plant: Plant) -> Iterator[Plan]:
    yield from if_still_valid(audit, plant, plant.commitments.earlier)
    yield from first_plan.first_plans(plant)
