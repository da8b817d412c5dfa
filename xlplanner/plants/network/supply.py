"""How soon each material can be there at all, if units and storage were no limit."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.network.data import Flow, Operation, Plant


class Earliest(NamedTuple):
    """Infinite for never."""

    stocked: dict[str, float]  # by material
    made: dict[str, float]  # by material: by a new batch
    started: dict[str, float]  # by task


def earliest(plant: Plant) -> Earliest:
    stocked, made = _from_outside(plant), dict.fromkeys(plant.materials, math.inf)
    barred = misfits(plant)
    ways = {task: [way for way in own if way not in barred] for task, own in plant.ways.items()}
    started, waiting = dict.fromkeys(plant.recipes, math.inf), dict.fromkeys(plant.recipes)
    while waiting:
        del waiting[task := next(iter(waiting))]
        start = max(ready_at(plant.recipes[task], stocked), plant.commitments.frozen_until)
        if start >= started[task] or not ways[task]:
            continue
        started[task] = start
        for flow in (flow for flow in plant.recipes[task] if not flow.is_input and flow.most):
            name = flow.material
            made[name] = min(made[name], start + ways[task][0].delay(flow))
            if made[name] < stocked[name]:
                stocked[name] = made[name]
                waiting |= dict.fromkeys(plant.takers[name])
    return Earliest(stocked, made, started)


def misfits(plant: Plant) -> dict[Operation, str]:
    """Those that can never run, and why: the smallest batch moves more than a tank and all other units could."""
    most: dict[tuple[str, bool], float] = defaultdict(
        float
    )  # at one instant, by material and whether it is taken
    sizes = [(way.task, way.max_batch) for way in plant.operations.values()]
    for task, size in (*sizes, *((batch.task, batch.size) for batch in plant.under_way)):
        for flow in plant.recipes[task]:
            most[flow.material, flow.is_input] += flow.most * size
    for is_taken, transfers in ((True, plant.dues), (False, plant.deliveries)):
        for transfer in transfers:
            most[transfer.material, is_taken] += transfer.quantity
    found = {}
    for way, flow in ((own, flow) for own in plant.operations.values() for flow in own.flows):
        material, least = plant.materials[flow.material], flow.least * way.min_batch
        room = (
            max(material.max_stock, material.opening * flow.is_input) + most[material.name, not flow.is_input]
        )
        if least > room + 1e-6 * least:
            verb, other = ("takes", "given") if flow.is_input else ("gives", "taken")
            limit = f"only {room:,g} can be stored or {other} at once"
            found[way] = (
                f"a batch of {way.task} on {way.unit} {verb} at least {least:,g} of {material.name}, and {limit}"
            )
    return found


def ready_at(flows: Sequence[Flow], stocked: Mapping[str, float]) -> float:
    """When there are enough of its inputs to make a whole batch."""
    inputs = sorted((stocked[flow.material], flow) for flow in flows if flow.is_input and flow.most)
    ready, whole = max((time for time, flow in inputs if flow.least), default=0.0), 0.0
    for time, flow in inputs if any(flow.is_flexible for _, flow in inputs) else ():
        if (whole := whole + flow.most) >= 1 - 1e-9:
            return max(ready, time)
    return ready


def _from_outside(plant: Plant) -> dict[str, float]:
    stocked = {name: 0.0 if own.opening else math.inf for name, own in plant.materials.items()}
    arrivals = [(own.material, own.time) for own in plant.deliveries]
    for batch in (*plant.under_way, *plant.commitments.locked):
        outputs = (flow for flow in plant.recipes[batch.task] if not flow.is_input)
        arrivals += ((flow.material, batch.time_of(flow)) for flow in outputs if batch.time_of(flow) > 0)
    for name, time in arrivals:
        stocked[name] = min(stocked[name], time)
    return stocked
