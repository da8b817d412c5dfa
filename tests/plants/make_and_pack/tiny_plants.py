"""Seeded plants of a few batches, in which all times are whole hours."""

import itertools
import math
from dataclasses import replace
from random import Random

from xlplanner.plants.calendar import UNDATED_START, Calendar
from xlplanner.plants.changeovers import Changeover, Changeovers
from xlplanner.plants.make_and_pack.data import Closed, Commitments, Held, Line, Plan, Plant, Product, Vessel
from xlplanner.plants.make_and_pack.replanning import first_plans
from xlplanner.plants.make_and_pack.sheets import Settings

TWISTS = (
    *("sizes", "shared", "two kettles", "ranks", "short life", "held", "goes on", "odd changeovers"),
    *("downtime", "pauses", "locks", "freeze", "change cost", "horizon"),
)


def tiny_plant(seed, twists):
    random = Random(f"{seed} {sorted(twists)}")
    fillers = ["K1", "K2"][: 1 + ("two kettles" in twists)]
    lines = {name: _line(name, name[0] == "P", random, twists) for name in (*fillers, "P1", "P2")}
    feeds = [["P1"], ["P1"], ["P1", "P2"] if "shared" in twists else ["P2"]]
    vessels = {
        f"V{at}": Vessel(
            f"V{at}", random.choice((1, 2)) if "sizes" in twists else 2, own, _closed(random, twists, 0.3)
        )
        for at, own in enumerate(feeds, 1)
    }
    products = {}
    for name, demand, line in (
        ("A", random.choice((3, 4)), "P1"),
        ("B", random.choice((1, 2)), "P1"),
        ("C", 1, "P2"),
    ):
        rates = {own: 1 for own in fillers if own == "K1" or random.random() < 0.8} | {
            line: random.choice((0.5, 1))
        }
        rates |= {"P1": 0.5} if name == "A" else {"P1": 1, "P2": 1} if "shared" in twists else {}
        ageing = random.choice((0, 1, 2))
        longest = ageing + random.choice((0, 1, 3)) if "short life" in twists else math.inf
        rank = random.choice((None, 1, 2, 3)) if "ranks" in twists else None
        products[name] = Product(
            name, demand - ("sizes" in twists and demand > 3), rates, ageing, longest, rank
        )
    if "held" in twists or "goes on" in twists:
        name, vessel = random.choice((("A", "V1"), ("A", "V2"), ("B", "V1")))
        filled = -3 if "goes on" in twists else random.choice((-1, 0, 1))
        products[name] = replace(
            products[name], held=[Held(vessel, random.choice((1, vessels[vessel].size)), filled)]
        )
        if "goes on" in twists:
            lines["P1"] = replace(lines["P1"], set_up_for=name, goes_on=True)
    settings = Settings(change_cost=random.choice((0.5, 2)) if "change cost" in twists else 0.0)
    plant = Plant(
        settings, Calendar(UNDATED_START), lines, vessels, products, _changeovers(lines, random, twists)
    )
    plant = _committed(plant, random, twists) if {"locks", "freeze", "change cost"} & {*twists} else plant
    return replace(plant, horizon=random.randint(12, 16)) if "horizon" in twists else plant


def _line(name, packs, random, twists):
    closed = _closed(random, twists, 0.6)
    if packs and "pauses" in twists:
        start = random.randint(1, 4) + (closed[0].end if closed else random.randint(0, 4))
        closed = [*closed, Closed(start, start + random.randint(1, 2), pauses=True)]
    set_up_for = random.choice((None, None, "A", "B"))
    return Line(name, packs, random.choice((0, 1, 2)), random.choice((0, 0, 1)), set_up_for, closed=closed)


def _closed(random, twists, chance):
    start = random.randint(0, 7)
    return (
        [Closed(start, start + random.randint(1, 2))]
        if "downtime" in twists and random.random() < chance
        else []
    )


def _changeovers(lines, random, twists):
    is_odd = "odd changeovers" in twists
    return Changeovers(
        Changeover(
            resource=line,
            source=source,
            target=target,
            time=random.choice((0, 0, 1, 4) if is_odd and source != target else (0, 1)),
            allowed=not (is_odd and source != target and random.random() < 0.12),
        )
        for line, source, target in itertools.product(lines, "ABC", "ABC")
        if source != target or (is_odd and random.random() < 0.2)
    )


def _committed(plant, random, twists):
    """The earlier plan is a poor one, and for a demand that has since changed."""
    a = plant.products["A"]
    before = replace(
        plant, products={**plant.products, "A": replace(a, demand=a.demand + random.choice((-1, 0)))}
    )
    earlier = next(first_plans(before), None)
    if earlier is None:
        return plant
    until = random.randint(1, 6) if "freeze" in twists else -math.inf
    locked = [
        run for run in earlier.runs if run.start < until or ("locks" in twists and random.random() < 0.25)
    ]
    return replace(plant, commitments=Commitments(earlier, Plan(tuple(locked)), until))


def stretched(plant, by):
    """All takes so many times as long, and the given runs' times are rounded as a workbook may round them."""

    def at(hours):
        return round(hours * by * 3.6e6) / 3.6e6

    def closed(own):
        return [replace(span, start=span.start * by, end=span.end * by) for span in own.closed]

    def plan(own):
        return own and Plan(tuple(replace(run, start=at(run.start), end=at(run.end)) for run in own.runs))

    def product(own):
        rates = {line: rate / by for line, rate in own.rates.items()}
        held = [replace(batch, filled=at(batch.filled)) for batch in own.held]
        return replace(own, rates=rates, ageing=own.ageing * by, longest=own.longest * by, held=held)

    keys = itertools.product(plant.lines, "ABC", "ABC")
    rows, bound = filter(None, itertools.starmap(plant.changeovers.between, keys)), plant.commitments
    return replace(
        plant,
        settings=replace(plant.settings, change_cost=plant.settings.change_cost * by),
        lines={
            name: replace(own, cleaning_time=own.cleaning_time * by, ready=at(own.ready), closed=closed(own))
            for name, own in plant.lines.items()
        },
        vessels={name: replace(own, closed=closed(own)) for name, own in plant.vessels.items()},
        products={name: product(own) for name, own in plant.products.items()},
        changeovers=Changeovers(replace(row, time=row.time * by) for row in rows),
        horizon=plant.horizon * by,
        commitments=Commitments(plan(bound.earlier), plan(bound.locked), bound.frozen_until * by),
    )
