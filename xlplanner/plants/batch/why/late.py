"""Why each late order is late: what arithmetic rules out, and where the plan spends its hours."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlplanner.plants.batch.audit.costs import hours_late
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Batch, Order
from xlplanner.plants.batch.why.alone import Alone
from xlplanner.plants.batch.why.waits import BUSY, CLOSED, IDLE, NOT_READY, PREPARING, Wait, Waits
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.report.look import duration
from xlplanner.tables.words import listing

IMPOSSIBLE = "cannot be on time"
_SLOWER = "slower"
_FINDINGS = {
    BUSY: "waits behind other batches",
    PREPARING: "waits for changeovers and set-ups",
    CLOSED: "waits for open hours",
    NOT_READY: "waits for a unit to be ready",
    IDLE: "is held back",
    _SLOWER: "runs on slower units",
}
_SOLE_CAUSES = {
    PREPARING: "which is being prepared",
    CLOSED: "which is closed or about to close",
    NOT_READY: "which cannot start sooner",
    IDLE: "although that stands idle",
}
_MOST_WAITS = 2  # in one cause
_WORTH_TELLING = 1 / 120  # hours


class Reason(NamedTuple):
    finding: str
    cause: str


def reasons(found: Findings) -> dict[str, Reason]:
    """By late order. It is told for the batch that finishes last."""
    plant = found.plant
    late = {
        name for name, finish in found.finishes.items() if hours_late(plant.orders[name], finish) > TIME_SLACK
    }
    if not late:
        return {}
    begun = (batch for batch in plant.batches if batch.order in late and found.paths[batch.key])
    lasts = {batch.order: batch for batch in sorted(begun, key=lambda batch: found.paths[batch.key][-1].end)}
    alone, waits = Alone(plant), Waits(found)
    return {
        name: _reason(found, batch, alone.finish(batch), list(waits.of(batch)))
        for name, batch in lasts.items()
    }


def _reason(found: Findings, batch: Batch, soonest: float, waits: Sequence[Wait]) -> Reason:
    order, slower = found.plant.orders[batch.order], _slower(found, batch)
    hours = {cause: sum(wait.causes.get(cause, 0.0) for wait in waits) for cause in _FINDINGS}
    hours[_SLOWER] = sum(slower.values())
    longest = sorted((wait for wait in waits if wait.hours > _WORTH_TELLING), key=lambda wait: -wait.hours)
    told = [_told(found, batch, wait) for wait in longest[:_MOST_WAITS]]
    if hours[_SLOWER] > max(_WORTH_TELLING, sum(hours.values()) / 10):
        told.append(
            f"On {listing(list(slower))} it takes {duration(hours[_SLOWER])} more than on the fastest units."
        )
    if soonest < math.inf and hours_late(order, soonest) > TIME_SLACK:
        return Reason(IMPOSSIBLE, " ".join([_at_best(found, batch, soonest), *told]))
    return Reason(
        _FINDINGS[max(hours, key=lambda cause: hours[cause])], " ".join([*told, *_not_sought(found, order)])
    )


def _slower(found: Findings, batch: Batch) -> dict[str, float]:
    """The hours that it loses on each unit that is not its stage's fastest."""
    route = found.plant.routes[batch.key]
    steps = (step for step in found.paths[batch.key] if step.unit in batch.times)
    lost = {step.unit: batch.times[step.unit] - min(route[found.stage(step)].values()) for step in steps}
    return {unit: hours for unit, hours in lost.items() if hours}


def _at_best(found: Findings, batch: Batch, soonest: float) -> str:
    commitments = found.plant.commitments
    is_bound = commitments.frozen_until > 0 or any(
        step.batch == batch.key for step in commitments.locked.steps
    )
    given = ", given what is locked or frozen" if is_bound else ""
    return f"Even with the plant to itself it would not finish before {found.when(soonest)}{given}."


def _told(found: Findings, batch: Batch, wait: Wait) -> str:
    names = [found.name(visit.step.batch) for visit in wait.behind]
    phrases = {
        BUSY: f"behind {listing(names, most=3) or 'what is under way'}",
        PREPARING: "of changeovers and set-ups",
        CLOSED: "closed or about to close",
        NOT_READY: "before it can start",
        IDLE: "while it stands idle",
    }
    causes = [(cause, hours) for cause, hours in Counter(wait.causes).most_common() if hours > _WORTH_TELLING]
    parts = ": " + "; ".join(f"{duration(hours)} {phrases[cause]}" for cause, hours in causes)
    if len(causes) == 1:
        parts = f", {_SOLE_CAUSES.get(causes[0][0], phrases[causes[0][0]])}"
    who = "It" if found.name(batch.key) == batch.order else f"Batch {batch.number}"
    where = f"{wait.step.unit} ({found.stage(wait.step)})"
    if wait.is_passed_back:
        return f"{who} cannot wait freely between stages, so it is held back {duration(wait.hours)} for {where}{parts}."
    return f"{who} waits {duration(wait.hours)} for {where}{parts}."


def _not_sought(found: Findings, order: Order) -> Iterator[str]:
    if found.plant.goal != "lateness":
        yield f"The Goal {found.plant.goal} does not look at Due."
    elif not order.lateness_cost:
        yield "It has no Lateness cost."
