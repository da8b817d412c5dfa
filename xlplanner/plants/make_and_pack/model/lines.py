"""The rules on a line: its jobs' lengths, their order, the changeovers between them, and the cleaning."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlplanner.plants.make_and_pack.data import Line
from xlplanner.plants.make_and_pack.model.decisions import Decisions, Slot
from xlplanner.plants.make_and_pack.search.work import Campaign
from xlplanner.solving.model import Expression, Variable, total


@dataclass(frozen=True, eq=False)
class Job:
    """A filling or a whole campaign, as it would be on one line."""

    campaign: Campaign
    slot: Slot  # a campaign's first
    is_here: Variable
    is_locked: bool
    start: Expression
    end: Expression
    open_start: Expression
    open_end: Expression


Links = Mapping[tuple[Job | None, Job], Variable]  # whether a job directly follows another, or comes first


def fillings(made: Decisions, line: Line) -> Iterator[Job]:
    for slot in (slot for slot in made.slots if line.name in slot.filled_on):
        campaign, is_here, start, end = (
            slot.campaign,
            slot.filled_on[line.name],
            slot.fill_start,
            slot.fill_end,
        )
        made.equal(end, start + slot.quantity * (1 / campaign.fill_rates[line.name]), is_here)
        made.at_least(end, start + slot.quantity * (1 / campaign.quickest))
        lost = made.lost(line.closed, start, end, is_here)
        yield Job(
            campaign,
            slot,
            is_here,
            slot.number in campaign.locked_fills,
            start,
            end,
            start - lost,
            end - lost,
        )


def campaigns(made: Decisions, line: Line) -> Iterator[Job]:
    """Its batches follow each other in open time."""
    pauses, firm = ([span for span in line.closed if span.pauses == pausing] for pausing in (True, False))
    for campaign in (own for own in made.work.campaigns if line.name in own.hours):
        slots, is_here = made.slots_of[campaign], made.packed_on[campaign][line.name]
        start, end = slots[0].pack_start, slots[-1].pack_end
        lost, open_start = made.lost(firm, start, end, is_here), made.moment()
        reached: Expression = open_start
        for slot in slots:
            for moment, hours in (
                (slot.pack_start, 0.0),
                (slot.pack_end, 1 / campaign.product.rates[line.name]),
            ):
                reached = reached + slot.quantity * hours
                made.equal(moment - lost - made.lost(pauses, moment, moment, is_here), reached, is_here)
        if campaign.goes_on:
            made.at_least(made.work.clocks[line.name].open(line.ready) + made.leeway, open_start)
        yield Job(campaign, slots[0], is_here, 1 in campaign.locked_packs, start, end, open_start, reached)


def pack_one_batch_at_a_time(made: Decisions) -> None:
    for campaign, slots in made.slots_of.items():
        quickest = 1 / max((campaign.product.rates[line] for line in campaign.hours), default=1.0)
        for slot in slots:
            made.at_least(slot.pack_end, slot.pack_start + slot.quantity * quickest)
        for slot, following in itertools.pairwise(slots):
            made.at_least(following.pack_start, slot.pack_end)


def changeover(made: Decisions, line: Line, before: Job | None, job: Job) -> float:
    if before:
        return made.work.changeover(line.name, before.campaign.name, job.campaign.name)
    if line.packs:
        return made.work.first_changeover(line.name, job.campaign)
    return made.work.changeover(line.name, line.set_up_for, job.campaign.name)


def follow(
    made: Decisions, line: Line, before: Job | None, job: Job, hours: float, *choices: Expression
) -> None:
    """With so many open hours between them."""
    clock = made.work.clocks[line.name]
    made.at_least(
        job.open_start,
        (before.open_end if before else clock.open(line.ready) - made.leeway) + hours,
        *choices,
    )
    if line.closed:  # around a stop, one open time is two moments
        made.at_least(job.start, before.end if before else line.ready - made.leeway, *choices)
    if made.work.frozen and not job.is_locked:
        made.at_least(job.open_start + made.leeway, clock.open(made.work.frozen) + hours, *choices)


def link(made: Decisions, line: Line, jobs: Sequence[Job]) -> Links:
    """Each job on the line directly follows one other, or comes first."""
    links = {}
    for (at, before), (later, job) in itertools.product(enumerate([None, *jobs]), enumerate(jobs, 1)):
        hours = changeover(made, line, before, job)
        if hours < math.inf and not (before and before.campaign is job.campaign and at >= later):
            links[before, job] = made.model.choice()
            follow(made, line, before, job, hours, links[before, job])
    made.at_least(1, total(links.get((None, job), 0) for job in jobs))
    for job in jobs:
        made.equal(total(links.get((before, job), 0) for before in (None, *jobs)), job.is_here)
        made.at_least(job.is_here, total(links.get((job, after), 0) for after in jobs))
    return links


def needs_links(made: Decisions, line: Line, jobs: Sequence[Job]) -> bool:
    """Unless no job in between can shorten a changeover. Then it is enough to know which of two comes first."""
    kinds = list({job.campaign: job for job in jobs}.values())
    hours = {(a, b): changeover(made, line, a, b) for a in (None, *kinds) for b in kinds}
    is_detour_quicker = any(hours[a, b] + hours[b, c] < hours[a, c] for a, b in hours for c in kinds)
    return bool(made.work.frozen) or math.inf in hours.values() or is_detour_quicker


def follow_the_ranks(made: Decisions, jobs: Sequence[Job]) -> None:
    for job, later in itertools.permutations(jobs, 2):
        rank, higher = job.campaign.rank, later.campaign.rank
        if rank is not None and higher is not None and rank < higher:
            made.at_least(later.open_start, job.open_end, job.is_here, later.is_here)


def clean(made: Decisions, line: Line, jobs: Sequence[Job]) -> None:
    cleaned = made.moment()
    open_time = cleaned - made.lost(line.closed, cleaned, cleaned)
    made.at_least(made.makespan, cleaned)
    for job in jobs:
        made.at_least(open_time, job.open_end + line.cleaning_time, job.is_here)
        made.at_least(made.makespan, job.end, job.is_here)


def count_the_load(made: Decisions, line: Line, jobs: Sequence[Job], links: Links) -> None:
    """It follows from the other rules, but gives the solver its bound."""
    hours = [job.is_here * job.campaign.hours[line.name] for job in jobs]
    for (before, job), is_linked in links.items():
        change = changeover(made, line, before, job)
        hours.append(is_linked * (change if before else max(change, job.start.lowBound) + line.cleaning_time))
    made.at_least(made.makespan, total(hours))
