"""How much of each task it takes to make up what is lacking, by one route through the network."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.network.data import Flow, Plant
from xlplanner.plants.network.supply import ready_at

NOTHING = 1e-7


class Needs(NamedTuple):
    tasks: dict[str, float]  # the sum of their batch sizes
    lacking: dict[str, float]  # by material, with what those tasks take


def route(plant: Plant, spare: Mapping[str, float], favour: Mapping[str, float]) -> dict[str, list[Flow]]:
    """Tasks with the outputs that are left to each, suppliers first, so that recycling forms no ring.

    Of several makers, the one with the greatest share times its `favour` wins, unless it needs the others first.
    Stock of an intermediate counts as a supply only where nothing else does.
    """
    outputs = {task: [f for f in flows if not f.is_input and f.most] for task, flows in plant.recipes.items()}
    offers = sorted(
        (f.most * favour.get(task, 1.0), task, f.material) for task in outputs for f in outputs[task]
    )
    favourites = {name: task for _, task, name in offers}
    seeds = [name for name, own in spare.items() if own > NOTHING]
    raw = (name for name in seeds if not plant.makers[name] or plant.materials[name].is_unlimited)
    stocked = dict.fromkeys(spare, math.inf) | dict.fromkeys(raw, 0.0)
    chosen: dict[str, list[Flow]] = {}
    while True:
        ready = [
            task for task in outputs if task not in chosen and ready_at(plant.recipes[task], stocked) == 0
        ]
        chosen |= {task: [] for task in ready}
        free = [(task, f) for task in chosen for f in outputs[task] if f.material in favourites]
        for task, flow in [own for own in free if favourites[own[1].material] == own[0]] or free[: not ready]:
            chosen[task].append(flow)
            stocked[flow.material] = 0.0
            del favourites[flow.material]
        if not ready and not free:
            if (seed := next((name for name in seeds if stocked[name]), None)) is None:
                return chosen
            stocked[seed] = 0.0


def needs_of(
    plant: Plant, chosen: Mapping[str, Sequence[Flow]], spare: Mapping[str, float], is_generous: bool = False
) -> Needs:
    """A generous count fills every batch."""
    lacking, tasks = defaultdict(float, {name: -own for name, own in spare.items()}), {}
    for task, outputs in reversed(list(chosen.items())):
        wanted = [(lacking[flow.material], flow) for flow in outputs if lacking[flow.material] > NOTHING]
        if not wanted:
            continue
        others = sum(
            f.least for f in plant.recipes[task] if not f.is_input and all(f != w for _, w in wanted)
        )
        is_flexible = any(flow.is_flexible for _, flow in wanted)
        together = sum(lack for lack, _ in wanted) / max(1 - others, 1e-3) if is_flexible else 0.0
        size = max(together, *(lack / flow.most for lack, flow in wanted))
        way = max(plant.ways[task], key=lambda own: own.max_batch)
        batches = math.ceil(size / way.max_batch - 1e-9)
        tasks[task] = size = max(size, batches * (way.max_batch if is_generous else way.min_batch))
        for flow, share in _input_shares(plant.recipes[task], lacking, plant.makers):
            lacking[flow.material] += share * size
    return Needs(tasks, lacking)


def _input_shares(
    flows: Sequence[Flow], lacking: Mapping[str, float], makers: Mapping[str, Sequence[str]]
) -> list[tuple[Flow, float]]:
    """Flexible shares lean on what is there, and then on what can be made."""
    inputs = [flow for flow in flows if flow.is_input]
    inputs.sort(key=lambda flow: (min(lacking[flow.material], 0.0), not makers[flow.material]))
    left, shares = max(1 - sum(flow.least for flow in inputs), 0.0), []
    for flow in inputs:
        more = min(left, flow.most - flow.least)
        shares.append((flow, flow.least + more))
        left -= more
    return shares


def spare_at_the_end(plant: Plant) -> dict[str, float]:
    """If no batch runs. Below zero where the demand is not covered."""
    spare = {name: own.opening - own.demand for name, own in plant.materials.items()}
    for sign, transfers in ((1, plant.deliveries), (-1, plant.dues)):
        for transfer in transfers:
            spare[transfer.material] += sign * transfer.quantity
    return spare


def least_batches(plant: Plant) -> dict[str, int]:
    """Roughly, for each task that the demand needs."""
    spare = spare_at_the_end(plant)
    largest = {task: max(way.max_batch for way in ways) for task, ways in plant.ways.items()}
    chosen = route(plant, spare, largest)
    return {
        task: math.ceil(size / largest[task]) for task, size in needs_of(plant, chosen, spare).tasks.items()
    }
