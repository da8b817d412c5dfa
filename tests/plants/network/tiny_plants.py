"""Seeded tiny plants, and their optima from trying every start and every whole quantity, hour by hour.

Whole quantities lose nothing here: a task either turns one material into one other, or has one batch size with
whole limits on its flows, so the quantities of any timetable form a network flow.
"""

import itertools
import math
from dataclasses import dataclass
from random import Random

HORIZON = 7
NAMES = ("Raw", "A", "B", "P")


@dataclass
class Tiny:
    goal: str
    materials: dict  # opening, limit, price, demand
    recipes: dict  # by task: flows of direction, material, least and most in quarters, after
    ways: list  # task, unit, time, least, most, cost, cleaning
    transfers: list  # time, material, change
    downtime: list  # unit, start, end
    locked: list  # start, way, size
    earlier: set  # start, way
    change_cost: float
    frozen: int


def tiny(seed):
    random = Random(seed)
    pick, goal, slow = random.choice, ("makespan", "profit")[seed % 2], random.choice((1, 1, 2))
    materials = {
        "Raw": (pick((math.inf, math.inf, 8)), math.inf, pick((0, 1)), 0),
        "A": (pick((0, 0, 2)), pick((0, 2, 4)), pick((0, -1, 2)), 0),
        "B": (0, pick((0, 2, 4)), pick((0, -2, 3)), pick((0, 0, 0, 1))),
        "P": (0, pick((6, 8)), 6, random.randint(goal == "makespan", 4)),
    }
    materials = {name: (min(a, b), b, c, min(d, b)) for name, (a, b, c, d) in materials.items()}
    recipes = {"Make": [("in", "Raw", 4, 4, None), ("out", "A", 4, 4, None)]}
    recipes["Turn"] = pick(
        (
            [("in", "A", 4, 4, None), ("out", "P", 4, 4, None)],
            [("in", "A", 4, 4, None), ("out", "P", 1, 3, slow), ("out", "B", 1, 3, None)],
            [
                ("in", "A", 1, 3, None),
                ("in", "Raw", 1, 3, None),
                ("out", "P", 2, 2, None),
                ("out", "B", 2, 2, slow),
            ],
        )
    )
    recipes["Mend"] = [("in", pick("AB"), 4, 4, None), ("out", pick(("A", "P", "P")), 4, 4, None)]
    ways = []
    for task, flows in recipes.items():
        for unit in random.sample(("U1", "U2"), pick((1, 1, 1, 2))):
            sizes = (4, 4) if len(flows) > 2 else pick(((1, 2), (2, 4), (3, 4), (0, 2)))
            time = slow * (pick((1, 2)) if slow == 1 else 1)
            ways.append((task, unit, time, *sizes, pick((0, 1)), slow * pick((0, 0, 1))))
    transfers = [(random.randint(1, 5), pick("AP"), pick((1, 2)))] * (random.random() < 0.35)
    transfers += [(random.randint(3, 6), "P", -pick((1, 2)))] * (random.random() < 0.35)
    down = random.randint(0, 4)
    downtime = [(ways[-1][1], down, down + 1)] * (random.random() < 0.35)
    locked = [(random.randint(0, 3), 0, ways[0][4])] * (random.random() < 0.25)
    earlier = {(start, way) for start, way, _ in locked} | {
        (random.randint(0, 4), at) for at in range(len(ways))
    }
    return Tiny(
        goal,
        materials,
        recipes,
        ways,
        transfers,
        downtime,
        locked,
        earlier,
        pick((0, 0, 0.6)),
        pick((0, 0, 0, 1)),
    )


def sheets_of(plant):
    def table(headers, rows):
        return [dict(zip(headers.split(", "), row, strict=True)) for row in rows]

    def cell(value):
        return "unlimited" if value == math.inf else value

    flows = [
        (task, way, name, least / 4, most / 4 if most > least else None, after)
        for task, own in plant.recipes.items()
        for way, name, least, most, after in own
    ]
    materials = [(name, *map(cell, own)) for name, own in plant.materials.items()]
    return {
        "Materials": table("Material, Opening stock, Max stock, Price, Demand", materials),
        "Tasks": table("Task, Unit, Time, Min batch, Max batch, Cost per batch, Cleaning time", plant.ways),
        "Flows": table("Task, Direction, Material, Share, Max share, After", flows),
        "Deliveries": table("Arrival, Material, Quantity", [own for own in plant.transfers if own[2] > 0]),
        "Demand": table(
            "Due, Material, Quantity", [(t, name, -q) for t, name, q in plant.transfers if q < 0]
        ),
        "Downtime": table("Resource, Start, End", plant.downtime),
    }


def best_cost(plant):
    """None if there is no plan. A state is the stocks, the outputs to come, and each unit's last batch."""
    stocks = tuple(0 if own[0] == math.inf else own[0] for own in plant.materials.values())
    states, best = {(stocks, (), (None, None)): 0.0}, math.inf
    for now in range(HORIZON + 1):
        following = {}
        for state, cost in states.items():
            for after, more in _moves(plant, now, state):
                following[after] = min(cost + more, following.get(after, math.inf))
        states = following
        for (stocks, coming, units), cost in states.items():
            is_idle = not coming and all(not own or own[1] <= now for own in units)
            if is_idle and all(start < now for start, _, _ in plant.locked):
                best = min(best, cost + _ending(plant, now, stocks))
    return None if best == math.inf else best


def _ending(plant, now, stocks):
    later = [own for own in plant.transfers if own[0] > now]
    for (name, (opening, limit, _, demand)), stock in zip(plant.materials.items(), stocks, strict=True):
        own = [(time, change) for time, material, change in later if material == name]
        levels = (stock + sum(change for time, change in own if time <= until) for until, _ in own)
        if opening < math.inf and (
            stock + sum(min(c, 0) for _, c in own) < demand or max(levels, default=0) > limit
        ):
            return math.inf
    if plant.goal == "makespan":
        return now
    shipped = sum(-change * plant.materials[name][2] for _, name, change in plant.transfers if change < 0)
    worth = sum(stock * own[2] for stock, own in zip(stocks, plant.materials.values(), strict=True))
    return -worth - shipped if now == HORIZON else math.inf


def _moves(plant, now, state):
    stocks, coming, units = state
    for starts in itertools.product(
        *(_starts(plant, now, f"U{at + 1}", own) for at, own in enumerate(units))
    ):
        changes = [*coming, *plant.transfers, *(change for _, own, _ in starts for change in own)]
        levels = tuple(
            stock + sum(change for time, material, change in changes if (time, material) == (now, name))
            for name, stock in zip(NAMES, stocks, strict=True)
        )
        limits = zip(levels, plant.materials.values(), strict=True)
        if all(opening == math.inf or 0 <= level <= limit for level, (opening, limit, _, _) in limits):
            later = [*coming, *(change for _, own, _ in starts for change in own)]
            lasts = tuple(last if last and last[2] > now else None for last, _, _ in starts)
            yield (
                (levels, tuple(sorted(own for own in later if own[0] > now)), lasts),
                sum(own[2] for own in starts),
            )


def _starts(plant, now, unit, last):
    """Each is the unit's last batch (task, end, clean), the changes in stock, and the cost."""
    lock = next(
        ((way, size) for start, way, size in plant.locked if start == now and plant.ways[way][1] == unit),
        None,
    )
    if not lock:
        yield last, [], 0
    for at, (task, own, time, least, most, cost, cleaning) in enumerate(plant.ways):
        is_free = (
            own == unit and now + time <= HORIZON and (not last or now >= last[1 if last[0] == task else 2])
        )
        is_down = any(
            name == unit and now < end and start < now + time for name, start, end in plant.downtime
        )
        if is_free and not is_down and (at == lock[0] if lock else now >= plant.frozen):
            price = cost * (plant.goal == "profit") + plant.change_cost * ((now, at) not in plant.earlier)
            for size in [lock[1]] if lock else range(max(least, 1), most + 1):
                for changes in _flows(plant.recipes[task], size, now, time):
                    yield (task, now + time, now + time + cleaning), changes, price


def _flows(recipe, size, now, time):
    for quarters in itertools.product(*(range(least, most + 1) for _, _, least, most, _ in recipe)):
        pairs = list(zip(recipe, quarters, strict=True))
        if all(sum(share for flow, share in pairs if flow[0] == way) == 4 for way in ("in", "out")):
            yield [
                (now, name, -size * share // 4)
                if way == "in"
                else (now + (after or time), name, size * share // 4)
                for (way, name, _, _, after), share in pairs
            ]
