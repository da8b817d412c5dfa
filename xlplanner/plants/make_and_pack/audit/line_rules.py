"""The rules on what a line does, and when."""

import itertools
from collections.abc import Iterator

from xlplanner.plants.make_and_pack.audit.findings import Findings, after, label
from xlplanner.plants.make_and_pack.data import Closed, Run
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration


def lines_suit_their_products(found: Findings) -> Iterator[Fault]:
    for run in found.runs:
        if run.line not in found.plant.products[run.product].rates:
            yield run, f"{run.line} has no rate for {run.product} in Rates."


def runs_take_their_time(found: Findings) -> Iterator[Fault]:
    for run in found.runs:
        rate, hours = found.plant.products[run.product].rates.get(run.line), found.hours[run.line]
        if rate and not _stop_in(found, run):
            takes = run.quantity / rate
            if abs(hours.between(run.start, run.end) - takes) > TIME_SLACK:
                cause = f"The {found.name(run)} takes {duration(takes)} on {run.line}"
                ends = found.when(after(hours, run.start, takes))
                yield run, f"{cause}, so it ends at {ends}. Correct End, or leave it blank."


def _stop_in(found: Findings, run: Run) -> Closed | None:
    """Downtime that it may not meet. One that pauses a campaign may lie wholly within it."""
    for span in found.plant.lines[run.line].closed:
        overlaps = span.start < run.end - TIME_SLACK and run.start + TIME_SLACK < span.end
        is_within = run.start < span.start + TIME_SLACK and span.end - TIME_SLACK < run.end
        if overlaps and not (span.pauses and is_within):
            return span
    return None


def runs_avoid_downtime(found: Findings) -> Iterator[Fault]:
    for run in found.runs:
        if span := _stop_in(found, run):
            down = f"from {found.when(span.start)} until {found.when(span.end)}"
            cure = " Clear End, and it goes on afterwards." * (span.pauses and run.start < span.start)
            yield run, f"The {found.name(run)} runs on {run.line} while that is down, {down}.{cure}"


def lines_are_ready(found: Findings) -> Iterator[Fault]:
    for run in found.runs:
        if run.start < (ready := found.plant.lines[run.line].ready) - TIME_SLACK:
            what = f"{run.line} is Ready" if ready else "the plan does"
            yield run, f"The {found.name(run)} starts before {what}, at {found.when(ready)}."


def a_line_does_one_run(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        run, before = visit.run, visit.before
        if before and run.start < before.end - TIME_SLACK:
            busy = f"{run.line} is busy with {label(before.batch)}, until {found.when(before.end)}"
            yield run, f"The {found.name(run)} starts while {busy}."


def changeovers_are_allowed(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        if not visit.is_allowed:
            yield visit.run, f"{visit.run.product} may not follow {visit.source} on {visit.run.line}."


def changeovers_have_their_time(found: Findings) -> Iterator[Fault]:
    for visit in found.visits:
        run, hours = visit.run, found.hours[visit.run.line]
        free = visit.before.end if visit.before else found.plant.lines[run.line].ready
        if run.start >= free - TIME_SLACK and hours.between(free, run.start) < visit.changeover - TIME_SLACK:
            needs = f"{run.line} needs {duration(visit.changeover)} for the changeover from {visit.source}"
            done = found.when(after(hours, free, visit.changeover))
            yield run, f"The {found.name(run)} starts too early: {needs}, which can be done by {done}."


def a_campaign_keeps_to_one_line(found: Findings) -> Iterator[Fault]:
    for product, stays in found.stays.items():
        for first, run in itertools.pairwise(stay.pack for stay in stays if stay.pack):
            if run.line != first.line:
                yield run, f"{product} is one campaign, so it cannot go from {first.line} to {run.line}."


def campaigns_have_no_gaps(found: Findings) -> Iterator[Fault]:
    for stays in found.stays.values():
        for first, run in itertools.pairwise(stay.pack for stay in stays if stay.pack):
            is_next = (run.line, run.number) == (first.line, first.number + 1)
            if is_next and _is_gap(found, run.line, first.end, run.start):
                cause = (
                    f"The campaign has a gap of {duration(run.start - first.end)} before {label(run.batch)}"
                )
                yield (
                    run,
                    f"{cause}, which must start as {label(first.batch)} ends, at {found.when(first.end)}.",
                )


def _is_gap(found: Findings, line: str, since: float, until: float) -> bool:
    spans = (span for span in found.plant.lines[line].closed if span.pauses)
    paused = sum(max(min(span.end, until) - max(span.start, since), 0.0) for span in spans)
    return until - since - paused > TIME_SLACK


def begun_campaigns_go_on(found: Findings) -> Iterator[Fault]:
    for name, line in found.plant.lines.items():
        stays = found.stays.get(line.set_up_for or "", ()) if line.goes_on else ()
        run = stays[0].pack if stays and stays[0].number == 1 else None
        if run and (run.line != name or found.hours[name].between(line.ready, run.start) > TIME_SLACK):
            yield run, f"Lines says that the campaign of {run.product} goes on at once on {name}."


def campaigns_follow_their_ranks(found: Findings) -> Iterator[Fault]:
    for name, line in found.plant.lines.items():
        ranked = [
            (rank, runs[0])
            for product, runs in found.campaigns(name).items()
            if (rank := found.plant.products[product].rank) is not None
            and not (line.goes_on and product == line.set_up_for)
        ]
        for (rank, first), (next_rank, run) in itertools.pairwise(ranked):
            if next_rank < rank:
                yield run, f"{run.product} is packed after {first.product}, but has the lower Packing rank."


def the_horizon_is_kept(found: Findings) -> Iterator[Fault]:
    if found.overrun:
        yield (
            None,
            f"The plan ends at {found.when(found.makespan)}, {duration(found.overrun)} after the Horizon.",
        )


RULES = (
    *(lines_suit_their_products, runs_take_their_time, runs_avoid_downtime, lines_are_ready),
    *(a_line_does_one_run, changeovers_are_allowed, changeovers_have_their_time),
    *(a_campaign_keeps_to_one_line, campaigns_have_no_gaps, begun_campaigns_go_on),
    *(campaigns_follow_their_ranks, the_horizon_is_kept),
)
