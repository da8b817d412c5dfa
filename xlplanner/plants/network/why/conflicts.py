"""Why there is no plan: what cannot be planned, what the nearest plan misses, and what would give a valid one."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.network import sheets
from xlplanner.plants.network.audit import Audit, audit
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.ledger import Miss
from xlplanner.plants.network.audit.stock_rules import all_is_done_by_the_horizon, overflow_in_words
from xlplanner.plants.network.data import HOUR, Plan, Plant, Transfer
from xlplanner.plants.network.search.first_plan import first_plans
from xlplanner.plants.network.supply import earliest
from xlplanner.plants.network.why import arithmetic
from xlplanner.plants.network.why.arithmetic import (
    material_entry,
    on_demand,
    shortage_in_words,
)
from xlplanner.plants.network.why.bottlenecks import busiest, upstream, used_up
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import listing

_MOST_TRIALS = 3  # of a later Due


def impossibilities(tables: Tables, plant: Plant) -> Iterator[Problem]:
    found, soonest = Findings(plant, Plan(plant.commitments.locked)), earliest(plant)
    late = list(arithmetic.demand_out_of_reach(tables, found, soonest))
    yield from late or arithmetic.raw_materials_run_out(tables, found)
    yield from arithmetic.stock_that_nothing_can_take(tables, found, soonest)
    yield from arithmetic.demand_above_the_storage(tables, plant)


def explain(tables: Tables, verdict: Audit, is_nearest: bool) -> Iterator[Problem]:
    """For a plan in the workbook, it gives the breaches that no row of Schedule is to blame for."""
    found = verdict.found
    if is_nearest and (certain := list(impossibilities(tables, found.plant))):
        yield from certain
        return
    for number, miss in enumerate(found.missed):
        cause = _why_short(found, miss) if is_nearest else ""
        later = _later_due(found, miss) if is_nearest and number < _MOST_TRIALS else ""
        cure = (
            f"Lower this demand by that much{later}."
            if is_nearest
            else "Add a batch, or enlarge or advance one."
        )
        yield on_demand(tables, miss, f"{shortage_in_words(found, miss)}.{cause} {cure}")
    for name, account in found.accounts.items():
        misses = [miss for miss in account.overflows if is_nearest or miss.cause not in found.batches]
        if worst := max(misses, key=lambda miss: miss.amount, default=None):
            cause = overflow_in_words(found, worst)
            cure = f"Raise the Max stock to {_at_least(account.material.max_stock + worst.amount)}"
            cure += "." if is_nearest else ", or start a batch that takes it."
            yield material_entry(tables, name).problem("max_stock", f"{cause} {cure}")
    for about, _ in all_is_done_by_the_horizon(found):
        if is_nearest or about is None:
            yield tables[sheets.Settings].entries[0].problem("horizon", _too_long(found, is_nearest))


def _at_least(quantity: float) -> str:
    return f"{math.ceil(quantity * 100 - 1e-4) / 100:,.2f}".rstrip("0").rstrip(".")


def _too_long(found: Findings, is_nearest: bool) -> str:
    plant, which = found.plant, "the shortest plan that was found" if is_nearest else "the plan"
    late = duration((found.makespan - (plant.horizon or 0)) / HOUR)
    cause = f"{which} takes {duration(found.makespan / HOUR)}, which is {late} past the Horizon."
    unit = f" {busiest(found, found.lanes)}" if found.batches else ""
    return f"{cause}{unit} Move the Horizon to {plant.say(found.makespan)}, or clear it."


def _why_short(found: Findings, miss: Miss) -> str:
    """Sentences with a leading space."""
    plant, (tasks, materials) = found.plant, upstream(found.plant, miss.material)
    if gone := used_up(found, materials, miss.time):
        return f" The supply of {listing(gone)} is used up by then."
    units = list(dict.fromkeys(way.unit for task in tasks for way in plant.ways[task]))
    if not any(batch.task in tasks for batch in found.batches) or not miss.time:
        return f" No batch of {listing(plant.makers[miss.material], last='or')} was found to fit in time."
    full = [name for name in (miss.material, *materials) if found.accounts[name].is_ever_full]
    storage = f" Storage is full at times for {listing(full)}." if full else ""
    return f" Of the units that lead to it, {busiest(found, units, miss.time)}{storage}"


def _later_due(found: Findings, miss: Miss) -> str:
    """It is offered only with a plan by rule that proves it, in which the other misses are lowered."""
    plant = found.plant
    if not isinstance(miss.cause, Transfer):
        return ""
    lacks = {own.cause: own.amount for own in found.missed}
    others = [
        due._replace(quantity=due.quantity - lacks.get(due, 0.0)) for due in plant.dues if due != miss.cause
    ]
    material = plant.materials[miss.material]
    wanted = replace(material, demand=material.demand + miss.cause.quantity)
    open_ended = replace(plant, dues=others, materials={**plant.materials, material.name: wanted})
    for plan in itertools.islice(first_plans(open_ended), 3):
        for time, _ in Findings(open_ended, plan).accounts[material.name].levels:
            moved = replace(plant, dues=sorted([*others, miss.cause._replace(time=time)]))
            if miss.time < time and not audit(moved, plan).breaches:
                return f", or move Due to {plant.say(time)}"
    return ""
