"""Seeded tiny plants in whole units, and their optimum by trying everything. It shares no code with the product.

The reactors are simulated as they run, and their material is followed to the silos.
"""

import itertools
import math
from datetime import datetime, timedelta
from random import Random
from types import SimpleNamespace

START, STEPS = datetime(2027, 1, 4), 5
RECIPES = {("a", "x"): "AX", ("a", "y"): "AY", ("b", "y"): "BY"}
GRADES = (*RECIPES.values(), "Off")


def tiny_plant(seed):
    random = Random(seed)
    pick, first = random.choice, random.choice(list(RECIPES))
    own = SimpleNamespace(lot=pick([1, 1, 2]), delays=(pick([1, 2]), pick([0, 0, 1])), first=first)
    own.changes = {  # steps, cost, allowed, off-spec grade
        (reactor, a, b): (
            pick([0, 1, 2, 3]),
            pick([1, 2, 4]),
            random.random() < 0.93,
            pick([None, None, "Off"]),
        )
        for reactor, values in enumerate(("ab", "xy"))
        for a, b in itertools.permutations(values)
    }
    own.under_way = (0, -1, "b" if first[0] == "a" else "a") if random.random() < 0.3 else None
    own.silos = [
        (pick([2, 3]) * own.lot, pick([*GRADES[:3], RECIPES[first]]), pick([0, 1, 2])) for _ in range(2)
    ]
    own.silos += [(2, None, 0)] * (own.lot == 1 and random.random() < 0.5)
    own.outlet, own.warehouse, own.has_bagger = pick([1, 2]), pick([1, 2, 4]), random.random() < 0.85
    own.costs = {  # of backlog, shortfall and safety stock
        grade: (pick([None, None, 1]), pick([None, 3, 6, 6]), pick([None, 2, 5, 5])) for grade in GRADES
    }
    own.safety = {grade: (pick([0, 0, 1]), pick([0, 0, 0, 1])) for grade in GRADES[:3]} | {"Off": (0, 0)}
    own.demand = {
        (pick(GRADES[:3]), pick(["Truck", "Truck", "Bag"]), random.randrange(1, STEPS)): pick([1, own.lot, 2])
        for _ in range(3)
    }
    return own


def sheets_of(own):
    now = (own.under_way[2], own.first[1]) if own.under_way else own.first
    rows = {
        "Reactors": ("Reactor, Delay, Set up for", [(f"R{at}", own.delays[at], now[at]) for at in (0, 1)]),
        "Grades": (
            "Grade, Backlog cost, Shortfall cost, Safety stock cost, Safety stock in silos, Safety stock in bags",
            [(grade, *own.costs[grade], *own.safety[grade]) for grade in GRADES],
        ),
        "Properties": ("Grade, R0, R1", [(grade, *values) for values, grade in RECIPES.items()]),
        "Changeovers": (
            "Resource, From, To, Time, Cost, Allowed, Off-spec grade",
            [(f"R{at}", a, b, *figures) for (at, a, b), figures in own.changes.items()],
        ),
        "Silos": (
            "Silo, Size, Holds, Opening stock",
            [(f"S{at}", *silo) for at, silo in enumerate(own.silos)],
        ),
        "Loading": ("Mode, From, Rate", [("Truck", "silo", own.outlet), ("Bag", "warehouse", 1)]),
        "Demand": ("Grade, Mode, Due, Quantity", [(g, m, t + 1, q) for (g, m, t), q in own.demand.items()]),
        "Under way": (
            "Reactor, From, To, Start",
            [("R0", own.first[0], now[0], START - timedelta(hours=1))] if own.under_way else [],
        ),
    }
    sheets = {
        name: [dict(zip(h.split(", "), row, strict=True)) for row in r] for name, (h, r) in rows.items()
    }
    return sheets, {"Horizon": STEPS, "Rate": own.lot, "Warehouse size": own.warehouse} | {
        "Bagging rate": own.outlet if own.has_bagger else ""
    }


def _output_of(own, starts):
    """The grades and the cost, if the reactors may be changed at these steps."""
    span, cost, material = range(-3, STEPS + 6), 0, []
    for reactor, steps in enumerate(starts):
        value, made = own.first[reactor], {}
        for step in span:
            if step in steps:
                other = next(v for v in ("ab", "xy")[reactor] if v != value)
                time, price, allowed, off = own.changes[reactor, value, other]
                if step in made or (not allowed and step >= 0):
                    return None
                for at in range(max(time, 1)):
                    made[step + at] = (value if at < time // 2 else other, off if time else None, other)
                value, cost = other, cost + price * (step >= 0)
            made.setdefault(step, (value, None, None))
        material.append({step + own.delays[reactor]: made[step] for step in span})
    output = []
    for step in range(0, STEPS + 5):
        (one, off, to), (two, also_off, also_to) = (made[step] for made in material)
        if (to and also_to) or (to or one, also_to or two) not in RECIPES or (one, two) not in RECIPES:
            return None
        output.append(off or also_off or RECIPES[one, two])
    return tuple(output[:STEPS]), cost


def _outputs(own):
    subsets = [
        set(steps) for size in range(STEPS + 1) for steps in itertools.combinations(range(STEPS), size)
    ]
    cheapest, begun = {}, {own.under_way[1]} if own.under_way else set()
    for first, second in itertools.product(subsets, repeat=2):
        if found := _output_of(own, (first | begun, second)):
            cheapest[found[0]] = min(found[1], cheapest.get(found[0], math.inf))
    return cheapest


def _silo_moves(own, size, grade, level, arriving):
    """What it then holds, and what is filled, bagged and loaded."""
    for filled in range(own.lot + 1) if not level or grade == arriving else (0,):
        held = arriving if filled else grade
        for bagged, loaded in itertools.product(range(own.outlet + 1), repeat=2):
            after = level + filled - bagged - loaded
            if bagged + loaded <= own.outlet and 0 <= after <= size:
                yield (held if after else None, after), held, filled, bagged, loaded


def _deliveries(own, step, outlet, owed, loaded):
    """What is then owed, and the cost."""
    due, (backlog, shortfall, _) = own.demand.get((*outlet, step), 0), own.costs[outlet[0]]
    for lost in range(due + 1) if shortfall is not None else (0,):
        rest = owed + due - lost - loaded
        if rest == 0 or (rest > 0 and backlog is not None):
            yield rest, rest * (backlog or 0) + lost * (shortfall or 0)


def _next_states(own, step, state, arriving, outlets):
    silos, bags, owed = state
    each = (
        _silo_moves(own, size, *silo, arriving) for (size, *_), silo in zip(own.silos, silos, strict=True)
    )
    for moves in itertools.product(*each):
        if sum(m[2] for m in moves) != own.lot or sum(m[3] for m in moves) > own.outlet * own.has_bagger:
            continue
        if any(m[4] and (m[1], "Truck") not in outlets for m in moves):
            continue
        for sent in itertools.product(*(range(1 + ((grade, "Bag") in outlets)) for grade in GRADES)):
            stock = [
                b - s + sum(m[3] for m in moves if m[1] == g)
                for g, b, s in zip(GRADES, bags, sent, strict=True)
            ]
            if min(stock) < 0 or sum(stock) > own.warehouse or sum(sent) > 1:
                continue
            loads = (
                sent[GRADES.index(g)] if mode == "Bag" else sum(m[4] for m in moves if m[1] == g)
                for g, mode in outlets
            )
            ways = (_deliveries(own, step, *each) for each in zip(outlets, owed, loads, strict=True))
            for way in itertools.product(*ways):
                yield (
                    (tuple(m[0] for m in moves), tuple(stock), tuple(w[0] for w in way)),
                    sum(w[1] for w in way),
                )


def _closing_cost(own, state):
    cost = 0
    for grade, bags in zip(GRADES, state[1], strict=True):
        levels = sum(level for held, level in state[0] if held == grade), bags
        below = sum(max(wanted - level, 0) for wanted, level in zip(own.safety[grade], levels, strict=True))
        cost += below and (math.inf if own.costs[grade][2] is None else below * own.costs[grade][2])
    return cost


def optimum(own):
    """Infinite if there is no plan."""
    outlets, best, known = sorted({key[:2] for key in own.demand}), math.inf, {}
    opening = tuple((grade if level else None, level) for _, grade, level in own.silos)
    reached = {(): {(opening, (0,) * len(GRADES), (0,) * len(outlets)): 0}}
    for output, cost in sorted(_outputs(own).items(), key=lambda pair: pair[1]):
        if cost >= best:
            break
        for step in (step for step in range(STEPS) if output[: step + 1] not in reached):
            states = reached[output[: step + 1]] = {}
            for state, so_far in reached[output[:step]].items():
                if (key := (step, state, output[step])) not in known:
                    known[key] = list(_next_states(own, *key, outlets))
                for following, more in known[key]:
                    states[following] = min(so_far + more, states.get(following, math.inf))
        best = min(
            [best, *(cost + paid + _closing_cost(own, state) for state, paid in reached[output].items())]
        )
    return best
