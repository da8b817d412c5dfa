"""The rules for batches and their units. No other batch can mend a breach of these."""

from collections.abc import Iterator

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration
from xlplanner.tables.words import listing

_SLACK = 1e-6


def units_suit_their_tasks(found: Findings) -> Iterator[Fault]:
    for batch in found.batches:
        if (batch.task, batch.unit) not in found.plant.operations:
            units = listing([own.unit for own in found.plant.ways[batch.task]], last="or")
            yield batch, f"{batch.unit} cannot do {batch.task}. Move it to {units}."


def batches_take_their_time(found: Findings) -> Iterator[Fault]:
    for batch, operation in found.operations():
        if batch.end - batch.start != operation.time:
            time = duration(operation.time / HOUR) + " on the time step" * found.plant.is_rounded
            ends = found.plant.say(batch.start + operation.time)
            yield batch, f"{found.name(batch)} takes {time}, so it ends at {ends}. Correct End, or clear it."


def batch_sizes_keep_to_their_limits(found: Findings) -> Iterator[Fault]:
    for batch, operation in found.operations():
        slack, size = _SLACK * (1 + operation.max_batch), found.quantity(batch.size)
        if batch.size > operation.max_batch + slack:
            yield batch, f"{found.name(batch)} has {size}, over its Max batch of {operation.max_batch:,g}."
        if batch.size < operation.min_batch - slack:
            yield batch, f"{found.name(batch)} has {size}, under its Min batch of {operation.min_batch:,g}."


def shares_keep_to_their_limits(found: Findings) -> Iterator[Fault]:
    for batch in found.batches:
        for flow, share in zip(found.plant.recipes[batch.task], batch.shares, strict=True):
            if not flow.least - _SLACK <= share <= flow.most + _SLACK:
                limits = f"Flows allows {100 * flow.least:g}% to {100 * flow.most:g}%"
                yield batch, f"{found.name(batch)} has {100 * share:g}% of {flow.material}, and {limits}."


def flexible_shares_make_a_whole(found: Findings) -> Iterator[Fault]:
    for batch in found.batches:
        flows = found.plant.recipes[batch.task]
        for is_input in {flow.is_input for flow in flows if flow.is_flexible}:
            whole = sum(s for flow, s in zip(flows, batch.shares, strict=True) if flow.is_input == is_input)
            if abs(whole - 1) > _SLACK:
                side = "inputs" if is_input else "outputs"
                yield batch, f"The {side} of {found.name(batch)} add up to {100 * whole:g}%, not to 100%."


def batches_lie_within_the_plan(found: Findings) -> Iterator[Fault]:
    plant = found.plant
    for batch in found.batches:
        if batch.start < 0:
            yield batch, f"{found.name(batch)} starts before the plan does, at {plant.say(0)}."
        if plant.goal == "profit" and batch.end > found.end:
            yield batch, f"{found.name(batch)} ends after the Horizon, {plant.say(found.end)}."


def a_unit_holds_one_batch(found: Findings) -> Iterator[Fault]:
    for lane in found.lanes.values():
        last = None
        for batch in lane:
            if last and batch.start < last.end and batch not in found.plant.under_way:
                busy = f"{last.task} runs there until {found.plant.say(last.end)}"
                yield batch, f"{found.name(batch)} starts while {busy}."
            last = batch if last is None or batch.end > last.end else last


def units_are_cleaned_between_tasks(found: Findings) -> Iterator[Fault]:
    for unit in found.lanes:
        for first, clean, second in found.cleanings(unit):
            if max(first.end, 0) <= second.start < clean:
                cause = f"the unit is being cleaned after {first.task} until {found.plant.say(clean)}"
                yield second, f"{found.name(second)} starts while {cause}."


def batches_avoid_downtime(found: Findings) -> Iterator[Fault]:
    say = found.plant.say
    for batch in found.batches:
        for start, end in found.plant.downtime[batch.unit]:
            if batch.start < end and start < batch.end:
                yield batch, f"{found.name(batch)} runs into the Downtime from {say(start)} to {say(end)}."


RULES = (
    units_suit_their_tasks,
    batches_take_their_time,
    batch_sizes_keep_to_their_limits,
    shares_keep_to_their_limits,
    flexible_shares_make_a_whole,
    batches_lie_within_the_plan,
    a_unit_holds_one_batch,
    units_are_cleaned_between_tasks,
    batches_avoid_downtime,
)
