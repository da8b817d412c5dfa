"""The rules that the floor must be able to keep: at each stage, and between stages."""

import itertools
import math
from collections.abc import Iterator

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import LEAST_RUN, TIME_SLACK, Run
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration
from xlplanner.tables.words import listing


def runs_have_a_rate(found: Findings) -> Iterator[Fault]:
    for run in found.plan.runs:
        if (run.product, run.stage) not in found.plant.rates:
            yield run, f"{run.product} has no rate at {run.stage}, so it cannot run there."


def runs_lie_in_open_periods(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        run, period = visit.run, visit.period
        if period.closed:
            yield run, f"{found.the_run(run)} lies in {period.name}, which is closed."
        elif run.start < period.start - TIME_SLACK or run.end > period.end + TIME_SLACK:
            hours = f"from {found.when(period.start)} to {found.when(period.end)}"
            yield run, f"{found.the_run(run)} does not lie within {period.name}, {hours}."


def stages_are_ready(found: Findings) -> Iterator[Fault]:
    for stage in (own for own in found.plant.stages if own.ready > found.plant.periods[0].start):
        for run in (visit.run for visit in found.lanes[stage.name]):
            if run.start < stage.ready - TIME_SLACK:
                yield (
                    run,
                    f"{found.the_run(run)} starts before the stage is free, at {found.when(stage.ready)}.",
                )


def runs_avoid_downtime(found: Findings) -> Iterator[Fault]:
    for stage in found.plant.stages:
        for visit, (start, end) in itertools.product(found.lanes[stage.name], stage.downtime):
            if visit.run.start < end - TIME_SLACK and start + TIME_SLACK < visit.run.end:
                downtime = f"the downtime from {found.when(start)} to {found.when(end)}"
                yield visit.run, f"{found.the_run(visit.run)} meets {downtime}."


def runs_keep_to_their_rates(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        run = visit.run
        needed = run.quantity / found.plant.rates[run.product, run.stage].good_rate
        if abs(visit.hours - needed) > TIME_SLACK:
            takes = f"{found.quantity(run.quantity)} take {duration(needed)}"
            yield run, f"{found.the_run(run)} lasts {duration(visit.hours)}, but {takes}. Clear its End."


def runs_keep_to_their_minimums(found: Findings) -> Iterator[Fault]:
    plant = found.plant
    for visit in found.visits:
        run, rate = visit.run, plant.rates[visit.run.product, visit.run.stage]
        least = plant.products[run.product].min_run_quantity * (run.stage == plant.stages[-1].name)
        if visit.hours < rate.min_run_time - TIME_SLACK:
            yield (
                run,
                f"{found.the_run(run)} is shorter than its Min run time of {duration(rate.min_run_time)}.",
            )
        elif run.quantity < least - rate.good_rate * TIME_SLACK:
            yield (
                run,
                f"{found.the_run(run)} makes less than its Min run quantity of {found.quantity(least)}.",
            )
        elif visit.changeover and visit.hours < LEAST_RUN - TIME_SLACK:
            yield run, f"{found.the_run(run)} lasts less than a minute after its changeover."


def a_stage_does_one_thing_at_a_time(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        if (before := visit.before) and visit.run.start < before.end - TIME_SLACK:
            until = f"that of {before.product}, which lasts until {found.when(before.end)}"
            yield visit.run, f"{found.the_run(visit.run)} overlaps {until}."


def a_product_runs_once_a_period(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        if found.lots[visit.run.product, visit.period][visit.run.stage] is not visit.run:
            yield (
                visit.run,
                f"{found.the_run(visit.run)} is its second in {visit.period.name}. Join the two.",
            )


def changeovers_are_allowed(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        if visit.changeover and not visit.changeover.allowed:
            yield visit.run, f"{found.the_run(visit.run)} follows {visit.source}, which is not allowed."


def changeovers_have_their_time(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        overlaps = visit.before and visit.run.start < visit.before.end - TIME_SLACK
        if visit.changes_at is None and not overlaps:
            needs = f"{duration(visit.changeover_time)} in one piece for the changeover from {visit.source}"
            yield (
                visit.run,
                f"{found.the_run(visit.run)} needs {needs}, and there is no such time before it.",
            )


def products_pass_every_stage(found: Findings) -> Iterator[Fault]:
    for (product, period), runs in found.lots.items():
        if lacking := [stage.name for stage in found.plant.stages if stage.name not in runs]:
            run, rule = next(iter(runs.values())), "Nothing is left between stages at a period's end."
            yield (
                run,
                f"{product} runs on {run.stage} in {period.name}, but not on {listing(lacking)}. {rule}",
            )


def _handovers(found: Findings) -> Iterator[tuple[Run, Run]]:
    """Each run of a product in a period, with the next that the plan has of it down the line."""
    return (pair for runs in found.lots.values() for pair in itertools.pairwise(runs.values()))


def stages_take_what_they_are_given(found: Findings) -> Iterator[Fault]:
    plant = found.plant
    for before, run in _handovers(found):
        stages = plant.stages[plant.place_of[before.stage] + 1 : plant.place_of[run.stage] + 1]
        given = before.quantity * math.prod(plant.rates[run.product, own.name].good_share for own in stages)
        if abs(run.quantity - given) > TIME_SLACK * plant.rates[run.product, run.stage].good_rate:
            gives = f"the {found.quantity(before.quantity)} from {before.stage} give {given:,.6g}"
            cure = "Keep the Quantity at one stage, and clear Quantity and End at the others."
            yield run, f"{found.the_run(run)} makes {found.quantity(run.quantity)}, but {gives}. {cure}"


def no_stage_is_ahead_of_the_one_before(found: Findings) -> Iterator[Fault]:
    for before, run in _handovers(found):
        for verb, ours, theirs in (("starts", run.start, before.start), ("ends", run.end, before.end)):
            if ours < theirs - TIME_SLACK:
                yield (
                    run,
                    f"{found.the_run(run)} {verb} before it {verb} on {before.stage}, at {found.when(theirs)}.",
                )
                break


def all_stages_keep_one_sequence(found: Findings) -> Iterator[Fault]:
    ranks = {visit.run: rank for rank, visit in enumerate(found.visits)}
    is_whole = all(len(lane) == len(found.lots) for lane in found.lanes.values())
    for one, two in itertools.pairwise(found.lanes) if is_whole else itertools.combinations(found.lanes, 2):
        twins = ((visit, found.lots[visit.run.product, visit.period].get(one)) for visit in found.lanes[two])
        both = [(visit, twin) for visit, twin in twins if twin]
        for (before, was), (visit, twin) in itertools.pairwise(both):
            if ranks[twin] < ranks[was]:
                order = f"follows {before.run.product} on {two}, but goes before it on {one}"
                yield visit.run, f"{visit.run.product} {order}. All stages keep one sequence."


# No other run can mend a breach of these.
FINAL_RULES = (
    runs_have_a_rate,
    runs_lie_in_open_periods,
    stages_are_ready,
    runs_avoid_downtime,
    runs_keep_to_their_rates,
    a_stage_does_one_thing_at_a_time,
    a_product_runs_once_a_period,
    stages_take_what_they_are_given,
    no_stage_is_ahead_of_the_one_before,
    all_stages_keep_one_sequence,
)
# Another run in between may mend these.
SEQUENCE_RULES = (changeovers_are_allowed, changeovers_have_their_time, runs_keep_to_their_minimums)
RULES = (*FINAL_RULES, *SEQUENCE_RULES, products_pass_every_stage)
