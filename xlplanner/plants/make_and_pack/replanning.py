"""Binding a new plan to the one in the workbook: its locks, its past, and a place to start from."""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.make_and_pack.audit import audit, batch_rules, line_rules
from xlplanner.plants.make_and_pack.audit.findings import Findings, label
from xlplanner.plants.make_and_pack.data import Commitments, Plan, Plant
from xlplanner.plants.make_and_pack.search import first_plan
from xlplanner.plants.make_and_pack.search.clock import NOISE
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.windows import window_of
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.plants.make_and_pack.why.locks import lock_in_the_way
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.plan_sheets import Written
from xlplanner.plants.verdict import Breach, Fault, breaches_of, if_still_valid

# No other run can mend a breach of these.
_FINAL_RULES = (
    *(batch_rules.held_batches_are_not_filled, batch_rules.what_is_filled_is_packed),
    *(batch_rules.vessels_feed_their_lines, batch_rules.batches_fit_their_vessels),
    *(batch_rules.batches_are_aged, batch_rules.batches_are_packed_in_time),
    *(batch_rules.a_vessel_holds_one_batch, batch_rules.vessels_are_not_down),
    *(line_rules.lines_suit_their_products, line_rules.runs_take_their_time, line_rules.runs_avoid_downtime),
    *(line_rules.lines_are_ready, line_rules.a_line_does_one_run, line_rules.a_campaign_keeps_to_one_line),
    *(
        line_rules.campaigns_have_no_gaps,
        line_rules.begun_campaigns_go_on,
        line_rules.campaigns_follow_their_ranks,
    ),
)


def commit(plant: Plant, written: Written[Plan] | None) -> Plant:
    frozen_until = plant.settings.frozen_until(plant.calendar)
    if written is None:
        return replace(plant, commitments=Commitments(frozen_until=frozen_until))
    plan = written.plan
    begun = {own.run for own in Findings(plant, plan).visits if own.begins < frozen_until - TIME_SLACK}
    locked = Plan(tuple(run for run in plan.runs if run in begun or run in plan.marked), plan.marked)
    return replace(plant, commitments=Commitments(plan, locked, frozen_until))


def lock_faults(plant: Plant, final: bool) -> list[Breach]:
    """What the locked rows break by themselves. Where a search has found no plan: the row that is in its way."""
    if not plant.commitments.locked.runs:
        return []
    found = Findings(plant, plant.commitments.locked)
    if not final:
        return breaches_of([lock_in_the_way], found)
    return breaches_of(_FINAL_RULES, found) or breaches_of([locks_are_within_reach], found)


def locks_are_within_reach(found: Findings) -> Iterator[Fault]:
    work = Work(found.plant)
    for campaign in work.campaigns:
        locks = sorted(
            [*campaign.locked_fills.values(), *campaign.locked_packs.values()], key=lambda r: r.number
        )
        windows = [window_of(work, campaign, line) for line in campaign.hours]
        if locks and not all(campaign.least):
            run = next(run for run in locks if run.number > campaign.least.index(0))
            yield (
                run,
                f"The demand for {run.product} is too small for as many batches as {label(run.batch)} needs.",
            )
        elif locks and all(earliest > latest + 5 * NOISE for earliest, latest in windows):
            run = min(campaign.locked_packs.values() or locks, key=lambda run: run.start)
            cause = f"No campaign of {run.product} fits the {found.name(run)} at {found.when(run.start)}"
            yield run, f"{cause}, even with the plant to itself."


def first_plans(plant: Plant) -> Iterator[Plan]:
    yield from if_still_valid(audit, plant, plant.commitments.earlier)
    yield from first_plan.first_plans(Layouts(Work(plant)))
