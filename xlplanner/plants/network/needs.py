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


def route(plant: Plant, spare: Mapping[str, float], order: Sequence[str]) -> dict[str, list[Flow]]:
    """Tasks with the outputs that are left to each, suppliers first. Of rivals, the first in the `order` wins.

    Opening stock of an intermediate counts as a supply only where nothing else does, so recycling forms no ring.
    """
    has = {name: spare[name] > NOTHING for name in plant.materials}
    stocked = {name: 0.0 if has[name] and not plant.makers[name] else math.inf for name in has}
    stocked |= {name: 0.0 for name in has if plant.materials[name].is_unlimited}
    chosen: dict[str, list[Flow]] = {}
    for seed in (None, *(name for name in has if has[name])):
        if seed and stocked[seed] == 0:
            continue
        stocked |= {seed: 0.0} if seed else {}
        while ready := [t for t in order if t not in chosen and ready_at(plant.recipes[t], stocked) == 0]:
            for task in ready:
                made = {flow.material for flows in chosen.values() for flow in flows}
                outputs = (flow for flow in plant.recipes[task] if not flow.is_input and flow.most)
                chosen[task] = [flow for flow in outputs if flow.material not in made]
                stocked |= {flow.material: 0.0 for flow in chosen[task]}
    return chosen


def needs_of(
    plant: Plant, chosen: Mapping[str, Sequence[Flow]], spare: Mapping[str, float], is_generous: bool = False
) -> Needs:
    """A generous count fills every batch."""
    lacking, tasks = defaultdict(float, {name: -own for name, own in spare.items()}), {}
    for task, outputs in reversed(list(chosen.items())):
        wanted = [(lacking[flow.material], flow) for flow in outputs if lacking[flow.material] > NOTHING]
        if not wanted:
            continue
        together = sum(lack for lack, flow in wanted if flow.is_flexible)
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
    chosen = route(plant, spare, sorted(largest, key=lambda task: -largest[task]))
    return {
        task: math.ceil(size / largest[task]) for task, size in needs_of(plant, chosen, spare).tasks.items()
    }
