"""The rules on a batch's way: into its vessel, through its ageing and out again."""

import itertools
import math
from collections.abc import Collection, Iterator

from xlplanner.plants.make_and_pack.audit.findings import Findings, Stay, label
from xlplanner.plants.make_and_pack.data import DUST, BatchKey, Run
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration
from xlplanner.tables.words import listing


def _dust(stay: Stay) -> float:
    return 2 * DUST * max(stay.product.demand, stay.quantity)


def no_run_is_there_twice(found: Findings) -> Iterator[Fault]:
    firsts: dict[tuple[BatchKey, bool], Run] = {}
    for run in found.runs:
        if (first := firsts.setdefault((run.batch, found.packs(run)), run)) is not run:
            yield run, f"The {found.name(run)} is already on {first.line} at {found.when(first.start)}."


def held_batches_are_not_filled(found: Findings) -> Iterator[Fault]:
    for stay in found.every_stay:
        if stay.held and stay.fill:
            yield (
                stay.fill,
                f"{label(stay.key)} is what {stay.vessel} holds at the start, and needs no filling.",
            )


def batches_are_filled_and_packed(found: Findings) -> Iterator[Fault]:
    for stay in found.every_stay:
        if stay.pack is None:
            yield (
                stay.fill or stay.product.name,
                f"{label(stay.key)} is in {stay.vessel}, and is never packed.",
            )
        elif stay.filled is None:
            yield stay.pack, f"{label(stay.key)} is packed, but never filled. Add a row on a process line."


def batches_are_numbered_in_order(found: Findings) -> Iterator[Fault]:
    for stays in found.stays.values():
        if missed := next((pair for pair in enumerate(stays, 1) if pair[0] != pair[1].number), None):
            number, stay = missed
            yield stay.runs[0], f"There is {label(stay.key)}, but no batch {number}. Add it, or clear Batch."


def the_oldest_batch_is_packed_first(found: Findings) -> Iterator[Fault]:
    for stays in found.stays.values():
        for first, stay in itertools.pairwise(stays):
            if first.fill and stay.fill and stay.fill.end < first.fill.end - TIME_SLACK:
                yield (
                    stay.fill,
                    f"{label(stay.key)} is filled before {label(first.key)}, so it must come first.",
                )
            if first.pack and stay.pack and stay.pack.start < first.pack.start - TIME_SLACK:
                yield stay.pack, f"{label(stay.key)} is packed before {label(first.key)}, which is older."


def what_is_filled_is_packed(found: Findings) -> Iterator[Fault]:
    for stay in found.every_stay:
        if stay.pack and stay.pack.vessel != stay.vessel:
            cause = f"{label(stay.key)} is in {stay.vessel}, but is packed from {stay.pack.vessel}."
            yield stay.pack, f"{cause} A product's oldest batch is packed first."
        elif stay.pack and abs(stay.pack.quantity - stay.quantity) > _dust(stay):
            packed = found.much(stay.pack.quantity)
            yield stay.pack, f"{label(stay.key)} is {found.much(stay.quantity)}, but {packed} is packed."


def vessels_feed_their_lines(found: Findings) -> Iterator[Fault]:
    for run in found.runs:
        lines = found.plant.vessels[run.vessel].lines
        if found.packs(run) and run.line not in lines:
            yield run, f"{run.vessel} cannot be emptied by {run.line}, only by {listing(lines, last='or')}."


def batches_fit_their_vessels(found: Findings) -> Iterator[Fault]:
    for stay in (stay for stay in found.every_stay if not stay.held):
        size = found.plant.vessels[stay.vessel].size
        if not 0 < stay.quantity <= size + _dust(stay):
            holds = f"{stay.vessel} takes {found.much(size)}"
            yield stay.runs[0], f"{label(stay.key)} is {found.much(stay.quantity)}, and {holds}."


def batches_fill_their_vessels(found: Findings) -> Iterator[Fault]:
    locked = {run.batch for run in (*found.plan.marked, *found.plant.commitments.locked.runs)}
    for product in found.stays:
        yield from wrong_quantities(found, product, locked)


def wrong_quantities(found: Findings, product: str, locked: Collection[BatchKey]) -> Iterator[Fault]:
    """Of the batches that are neither held nor locked, only the last leaves room, and none is made in excess."""
    free = [stay for stay in found.stays[product] if not stay.held and stay.key not in locked]
    for stay in free[:-1]:
        if stay.quantity < (size := found.plant.vessels[stay.vessel].size) - _dust(stay):
            cause = f"{label(stay.key)} is {found.much(stay.quantity)}, and {stay.vessel} takes {found.much(size)}."
            yield stay.runs[0], f"{cause} Only a product's last batch, or a locked one, may leave room."
    excess = sum(stay.quantity for stay in found.stays[product]) - found.plant.products[product].demand
    if free and excess > _dust(free[-1]):
        cause = f"{found.much(excess)} more of {product} is made than Demand asks for."
        yield free[-1].runs[0], f"{cause} Make less, or lock the batch."


def the_demand_is_met(found: Findings) -> Iterator[Fault]:
    for name, product in found.plant.products.items():
        lacking = product.demand - sum(stay.quantity for stay in found.stays.get(name, ()))
        if lacking > 2 * DUST * product.demand:
            yield name, f"{name} is {found.much(lacking)} short of its demand."


def batches_are_aged(found: Findings) -> Iterator[Fault]:
    for stay in found.every_stay:
        aged = -math.inf if stay.filled is None else stay.filled + stay.product.ageing
        if stay.pack and stay.pack.start < aged - TIME_SLACK:
            state = "aged" if stay.product.ageing else "filled"
            yield stay.pack, f"{label(stay.key)} is packed before it is {state}, at {found.when(aged)}."


def batches_are_packed_in_time(found: Findings) -> Iterator[Fault]:
    going = {(line.set_up_for, 1) for line in found.plant.lines.values() if line.goes_on}
    for stay in found.every_stay:
        if stay.pack and stay.filled is not None and not (stay.held and stay.key in going):
            hours, longest = stay.pack.start - stay.filled, stay.product.longest
            if hours > longest + TIME_SLACK:
                cause = f"{label(stay.key)} stands in {stay.vessel} for {duration(hours)} before it is packed"
                yield stay.pack, f"{cause}, which is {duration(hours - longest)} over its Max time in vessel."


def a_vessel_holds_one_batch(found: Findings) -> Iterator[Fault]:
    for vessel in found.plant.vessels:
        holder = None
        for stay in found.in_vessel(vessel):
            if holder and stay.runs and stay.start < holder.end - TIME_SLACK:
                until = f"{label(holder.key)} is in it, until {found.when(holder.end)}"
                yield stay.runs[0], f"{label(stay.key)} goes into {vessel} while {until}."
            holder = max(holder or stay, stay, key=lambda own: own.end)


def vessels_are_not_down(found: Findings) -> Iterator[Fault]:
    hours = {name: OpenHours(vessel.closed) for name, vessel in found.plant.vessels.items()}
    for stay in found.every_stay:
        if not stay.held and (span := hours[stay.vessel].closed_within(stay.start, stay.end)):
            down = f"from {found.when(span[0])} until {found.when(span[1])}"
            yield stay.runs[0], f"{label(stay.key)} is in {stay.vessel} while that is down, {down}."


RULES = (
    *(no_run_is_there_twice, held_batches_are_not_filled, batches_are_filled_and_packed),
    *(batches_are_numbered_in_order, the_oldest_batch_is_packed_first, what_is_filled_is_packed),
    *(vessels_feed_their_lines, batches_fit_their_vessels, batches_fill_their_vessels, the_demand_is_met),
    *(batches_are_aged, batches_are_packed_in_time, a_vessel_holds_one_batch, vessels_are_not_down),
)
