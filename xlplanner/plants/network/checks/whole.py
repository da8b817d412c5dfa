"""What shows only in the plant as a whole."""

import math
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.network import sheets
from xlplanner.plants.network.data import HOUR, MOST_BATCHES, Plant
from xlplanner.plants.network.model.grid import grid_for
from xlplanner.plants.network.needs import least_batches
from xlplanner.plants.network.supply import earliest, misfits
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Tables
from xlplanner.tables.words import listing


def _every_input_is_supplied(tables: Tables, plant: Plant) -> Iterator[Problem]:
    """If the demand needs it, that is an error, which comes with the other impossibilities."""
    stocked = earliest(plant).stocked
    for entry in tables[sheets.Material].entries:
        name = entry.row.material
        if stocked[name] < math.inf or not plant.takers[name]:
            continue
        if not plant.makers[name]:
            cause = f"nothing supplies {name}: it has no Opening stock and no delivery, and no task gives it."
        elif name in _waits_for(plant, name, stocked):
            cause = f"nothing supplies {name}: it is made only from itself, and there is none to start with."
        else:
            continue
        takers = listing(plant.takers[name])
        cure = "Enter its Opening stock (or unlimited), a delivery, or a task that makes it."
        yield entry.problem("material", f"{cause} It is needed for {takers}. {cure}", "warning")


def _waits_for(plant: Plant, name: str, stocked: dict[str, float]) -> set[str]:
    """The materials upstream of it that never come."""
    found, waiting = set[str](), [name]
    while waiting:
        flows = (flow for task in plant.makers[waiting.pop()] for flow in plant.recipes[task])
        new = {f.material for f in flows if f.is_input and stocked[f.material] == math.inf} - found
        found, waiting = found | new, [*waiting, *new]
    return found


def _every_batch_can_be_passed_on(tables: Tables, plant: Plant) -> Iterator[Problem]:
    causes = {(way.task, way.unit): cause for way, cause in misfits(plant).items()}
    for entry in tables[sheets.Task].entries:
        if cause := causes.get((entry.row.task, entry.row.unit)):
            cure = "Lower the Min batch, or raise that Max stock."
            yield entry.problem("min_batch", f"{cause}, so it can never run. {cure}", "warning")


def _the_goal_has_something_to_aim_for(tables: Tables, plant: Plant) -> Iterator[Problem]:
    materials, first = plant.materials.values(), tables[sheets.Material].entries[0]
    if plant.goal == "makespan" and not plant.dues and not any(own.demand for own in materials):
        cause = "no material has a Demand, so there is nothing to make."
        yield first.problem("demand", f"{cause} Enter one, or set the Goal to profit.", "warning")
    if plant.goal == "profit" and not any(own.price for own in materials):
        yield first.problem(
            "price", "no material has a Price, so nothing can be earned. Enter one.", "warning"
        )


def _the_demand_is_not_too_large(tables: Tables, plant: Plant) -> Iterator[Problem]:
    counts = least_batches(plant)
    if sum(counts.values()) > MOST_BATCHES:
        task = max(counts, key=lambda own: counts[own])
        entry = next(entry for entry in tables[sheets.Task].entries if entry.row.task == task)
        yield entry.problem(
            "max_batch",
            f"the demand takes about {sum(counts.values()):,} batches, {counts[task]:,} of them of {task}, and "
            f"{MOST_BATCHES:,} is the most. Check the units of Demand and Max batch, or plan less at a time.",
        )


def _given_times_fit_the_grid(tables: Tables, plant: Plant) -> Iterator[Problem]:
    grid = grid_for(plant)
    if grid.is_exact:
        return
    deliveries, dues = tables[sheets.Delivery].entries, tables[sheets.Demand].entries
    events: list[tuple[Entry[Any], str, int]] = [
        *((deliveries[own.row], "arrival", own.time) for own in plant.deliveries),
        *((dues[own.row], "due", own.time) for own in plant.dues),
        *((e, "end", round(plant.calendar.hours(e.row.end) * HOUR)) for e in tables[sheets.Downtime].entries),
    ]
    is_stepped = plant.step and grid.step == plant.step
    where = (
        f"the Time step of {duration(grid.step / HOUR)}"
        if is_stepped
        else "the times at which batches may start"
    )
    for entry, field, time in events:
        if 0 < time < (plant.horizon or math.inf) and grid.floor(time) != time:
            near = plant.say(grid.floor(time) if field == "due" else grid.after(time))
            yield entry.problem(
                field,
                f"this does not fit {where}, so batches count on {near}. That is safe, but the plan may not be "
                "proved the best. For a proof, round the time.",
                "warning",
            )


CHECKS = (
    _every_input_is_supplied,
    _every_batch_can_be_passed_on,
    _the_goal_has_something_to_aim_for,
    _the_demand_is_not_too_large,
    _given_times_fit_the_grid,
)
