"""How soon each material can be there at all, if units and storage were no limit."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.network.data import Flow, Plant


class Earliest(NamedTuple):
    """Infinite for never."""

    stocked: dict[str, float]  # by material
    made: dict[str, float]  # by material: by a new batch
    started: dict[str, float]  # by task


def earliest(plant: Plant) -> Earliest:
    stocked, made = _from_outside(plant), dict.fromkeys(plant.materials, math.inf)
    started, waiting = dict.fromkeys(plant.recipes, math.inf), dict.fromkeys(plant.recipes)
    while waiting:
        del waiting[task := next(iter(waiting))]
        start = max(ready_at(plant.recipes[task], stocked), plant.commitments.frozen_until)
        if start >= started[task]:
            continue
        started[task] = start
        for flow in (flow for flow in plant.recipes[task] if not flow.is_input and flow.most):
            name = flow.material
            made[name] = min(made[name], start + plant.ways[task][0].delay(flow))
            if made[name] < stocked[name]:
                stocked[name] = made[name]
                waiting |= dict.fromkeys(plant.takers[name])
    return Earliest(stocked, made, started)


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
