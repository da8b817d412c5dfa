"""What cannot be planned, as far as that shows without a solver."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.network import sheets
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.ledger import Miss
from xlplanner.plants.network.audit.stock_rules import overflow_in_words
from xlplanner.plants.network.data import Plant, Transfer
from xlplanner.plants.network.supply import Earliest, misfits
from xlplanner.plants.network.why.bottlenecks import upstream
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Tables
from xlplanner.tables.words import listing


def material_entry(tables: Tables, name: str) -> Entry[sheets.Material]:
    return next(entry for entry in tables[sheets.Material].entries if entry.row.material == name)


def on_demand(tables: Tables, miss: Miss, message: str) -> Problem:
    if isinstance(miss.cause, Transfer):
        entry: Entry[Any] = tables[sheets.Demand].entries[miss.cause.row]
        return entry.problem("quantity", message)
    return material_entry(tables, miss.material).problem("demand", message)


def shortage_in_words(found: Findings, miss: Miss) -> str:
    when = f"at {found.plant.say(miss.time)}" if miss.cause or found.plant.goal == "profit" else "at the end"
    return f"{miss.material} is {found.quantity(miss.amount)} short {when}"


def demand_out_of_reach(tables: Tables, found: Findings, soonest: Earliest) -> Iterator[Problem]:
    plant = found.plant
    for miss in found.missed:
        made, short = soonest.made[miss.material], shortage_in_words(found, miss)
        deadline = miss.time if miss.cause else plant.horizon or math.inf
        if made == math.inf:
            yield on_demand(tables, miss, f"{short}: {_never_made(plant, miss.material, soonest)}")
        elif made > deadline:
            cure = f"Move {'Due' if miss.cause else 'the Horizon'}, or lower the demand by that much."
            yield on_demand(
                tables, miss, f"{short}: no batch of it can be ready before {plant.say(int(made))}. {cure}"
            )


def _never_made(plant: Plant, material: str, soonest: Earliest) -> str:
    if not plant.makers[material]:
        return "no task gives it. Add it to Flows as an output, or enter more Opening stock or a delivery."
    lacking = [
        name for name in (*upstream(plant, material)[1], material) if soonest.stocked[name] == math.inf
    ]
    makers = {task for name in lacking for task in plant.makers[name]}
    if cause := next((cause for way, cause in misfits(plant).items() if way.task in makers), None):
        return f"it cannot be made, as {cause}. Lower that Min batch, or raise that Max stock."
    names = listing([name for name in lacking if not plant.makers[name]] or lacking)
    return f"it cannot be made, as nothing supplies {names}. Enter Opening stock or a delivery of that."


def raw_materials_run_out(tables: Tables, found: Findings) -> Iterator[Problem]:
    for name, least in _least_use(found).items():
        account = found.accounts[name]
        if (
            not found.plant.makers[name]
            and least > (has := _spare(found, name)) + account.slack + 1e-6 * least
        ):
            need, more = found.quantity(least), found.quantity(least - max(has, 0.0))
            yield material_entry(tables, name).problem(
                "opening_stock",
                f"the demand takes at least {need} of {name}, and there are only {found.quantity(max(has, 0.0))} "
                f"for it. Add {more} or more to the Opening stock or to Deliveries, or lower the demand.",
            )


def _spare(found: Findings, name: str) -> float:
    account = found.accounts[name]
    return account.material.opening + sum(own.change for own in account.movements) - account.material.demand


def _least_use(found: Findings) -> dict[str, float]:
    """What only one task can make, that task must. Each round is a lower bound, also where materials are recycled."""
    plant, sizes = found.plant, dict.fromkeys(found.plant.recipes, 0.0)
    spare, use = {name: _spare(found, name) for name in plant.materials}, dict[str, float]()
    for _ in plant.recipes:
        before, use = use, defaultdict(float)
        for task, flows in plant.recipes.items():
            for flow in (
                flow for flow in flows if not flow.is_input and plant.makers[flow.material] == [task]
            ):
                lack = before.get(flow.material, 0.0) - spare[flow.material]
                sizes[task] = min(max(sizes[task], lack / flow.most), 1e15)
            for flow in (flow for flow in flows if flow.is_input and sizes[task] > 0):
                use[flow.material] += flow.least * sizes[task]
        if use == before:
            break
    return {name: least for name, least in use.items() if least}


def stock_that_nothing_can_take(tables: Tables, found: Findings, soonest: Earliest) -> Iterator[Problem]:
    plant = found.plant
    for name, account in found.accounts.items():
        taken = min((soonest.started[task] for task in plant.takers[name]), default=math.inf)
        early = [miss for miss in account.overflows if miss.time < taken and miss.cause not in found.batches]
        if worst := max(early, key=lambda miss: miss.amount, default=None):
            cause = f"{overflow_in_words(found, worst)} No task can take it by then."
            cure = "Raise the Max stock, or lower the Opening stock or the deliveries."
            yield material_entry(tables, name).problem("max_stock", f"{cause} {cure}")


def demand_above_the_storage(tables: Tables, plant: Plant) -> Iterator[Problem]:
    for name, material in plant.materials.items():
        if material.demand > material.max_stock:
            yield material_entry(tables, name).problem(
                "demand",
                f"the Demand for {name} must be in stock at the end, but is above its Max stock. Raise that, "
                "or ship it at given times with the sheet Demand.",
            )
