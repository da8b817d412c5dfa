"""Binding a new plan to the one in the workbook: its locks, its past, and a place to start from."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.network.audit import audit, batch_rules, stock_rules
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.data import Batch, Commitments, Plan, Plant, seconds
from xlplanner.plants.network.search import first_plan
from xlplanner.plants.network.supply import earliest
from xlplanner.plants.plan_sheets import Written
from xlplanner.plants.verdict import Breach, Fault, breaches_of, if_still_valid


def commit(plant: Plant, written: Written[Plan] | None) -> Plant:
    frozen_until = seconds(max(plant.settings.frozen_until(plant.calendar), 0.0))
    if written is None:
        return replace(plant, commitments=Commitments(frozen_until=frozen_until))
    batches = written.plan.batches
    marked = frozenset(batch for batch in batches if written.entries[batch].row.locked)
    locked = tuple(batch for batch in batches if batch in marked or batch.start < frozen_until)
    return replace(plant, commitments=Commitments(written.plan, locked, marked, frozen_until))


def lock_faults(plant: Plant, final: bool) -> list[Breach]:
    """What the locked rows break by themselves: for good, or unless other rows mend it."""
    if not plant.commitments.locked:
        return []
    found = Findings(plant, Plan(plant.commitments.locked))
    stock = (
        (_stock_is_out_of_reach,)
        if final
        else (stock_rules.inputs_are_in_stock, stock_rules.stock_fits_its_storage)
    )
    breaches = breaches_of((*batch_rules.RULES, _ends_past_the_horizon), found) or breaches_of(stock, found)
    return [breach for breach in breaches if breach.about in plant.commitments.locked]


def _ends_past_the_horizon(found: Findings) -> Iterator[Fault]:
    horizon = found.plant.horizon if found.plant.goal == "makespan" else None
    for batch in found.batches:
        if horizon is not None and batch.end > horizon:
            yield batch, f"{found.name(batch)} ends after the Horizon, {found.plant.say(horizon)}."


def _stock_is_out_of_reach(found: Findings) -> Iterator[Fault]:
    """No new batch can bring the material, or take it away, by then."""
    plant, soonest = found.plant, earliest(found.plant)
    for name, account in found.accounts.items():
        for miss in account.shortages:
            if isinstance(miss.cause, Batch) and miss.time < soonest.made[name]:
                lack = f"{found.quantity(miss.amount)} more of {name} than can be in stock by then"
                yield miss.cause, f"{found.name(miss.cause)} takes {lack}."
        taken = min((soonest.started[task] for task in plant.takers[name]), default=math.inf)
        for miss in (miss for miss in account.overflows if miss.time < taken):
            yield miss.cause, stock_rules.overflow_in_words(found, miss)


def first_plans(plant: Plant) -> Iterator[Plan]:
    yield from if_still_valid(audit, plant, plant.commitments.earlier)
    yield from first_plan.first_plans(plant)
