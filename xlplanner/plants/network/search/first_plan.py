"""Plans by rule, in a few styles, so that a stop has one to return."""

import time
from collections.abc import Iterator
from random import Random

from xlplanner.plants.network.data import Plan, Plant
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.needs import NOTHING
from xlplanner.plants.network.search.dispatching import Dispatcher
from xlplanner.plants.network.search.style import Style

_TRIES, _TRIES_WITH_A_PLAN, _SECONDS = 24, 4, 1.0


def first_plans(plant: Plant) -> Iterator[Plan]:
    """The valid ones, or else the nearest. For profit they make more and more to sell."""
    frame, random, deadline = Frame(plant), Random(0), time.monotonic() + _SECONDS
    near, has_plan = list[Plan](), False
    for attempt in range(_TRIES):
        style = Style.drawn(plant, random) if attempt else Style()
        plan, is_valid = Dispatcher(frame, style).run()
        if is_valid:
            yield from _selling(frame, style, deadline) if plant.goal == "profit" else ()
            yield plan
        else:
            near.append(plan)
        has_plan |= is_valid
        if time.monotonic() > deadline or (has_plan and attempt >= _TRIES_WITH_A_PLAN):
            break
    yield from () if has_plan else (*near, frame.plan_of(()))


def _selling(frame: Frame, style: Style, deadline: float) -> Iterator[Plan]:
    plant = frame.plant
    sold = [name for name, own in plant.materials.items() if own.price > 0 and plant.makers[name]]
    sold = [name for name in sold if not plant.takers[name]]
    batch = {name: max(way.max_batch for t in plant.makers[name] for way in plant.ways[t]) for name in sold}
    for batches in (2**power / 2 for power in range(11 if sold else 0)):
        dispatcher = Dispatcher(frame, style, {name: batches * size for name, size in batch.items()})
        plan, is_valid = dispatcher.run()
        yield from [plan] * is_valid
        if dispatcher.lack() > NOTHING or time.monotonic() > deadline:
            return
