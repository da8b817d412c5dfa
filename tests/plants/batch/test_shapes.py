"""Each search for a special shape of plant finds the proved optimum, and prices its plan as the audit does."""

import itertools
import math
from random import Random

import pytest

from tests.plants.batch.searching import annealed, cost_of, link_for, proved
from tests.plants.batch.shop import shop
from xlplanner.plants.batch.search import beam_search, shapes
from xlplanner.plants.batch.search.bounds import Bounds
from xlplanner.plants.batch.search.one_sequence import SequenceSearch
from xlplanner.plants.batch.search.race import Race
from xlplanner.plants.batch.search.timer import Timer
from xlplanner.plants.batch.search.work import Work

SEEDS = range(3)


def seeded(seed, units, orders, settings, changes_over=False):
    """A unit's stage is the letter of its name."""
    random, names = Random(seed), [f"P{number}" for number in range(orders)]
    pairs = itertools.permutations(names, 2) if changes_over else ()
    return shop(
        settings,
        Units=[{"Unit": unit, "Stage": unit[0]} for unit in units.split()],
        Orders=[
            {
                "Order": name,
                "Product": name,
                "Due": random.randint(5, 25),
                "Lateness cost": random.randint(1, 4),
            }
            for name in names
        ],
        Processing=[
            {"Product": name} | {unit: random.randint(1, 9) for unit in units.split()} for name in names
        ],
        Changeovers=[
            {"From": source, "To": target, "Time": random.randint(0, 6), "Cost": random.randint(0, 3)}
            for source, target in pairs
        ],
    )


def best_of_all_sequences(plant):
    """For one unit a stage and one sequence."""
    return min(cost_in_sequence(plant, batches) for batches in itertools.permutations(plant.batches))


def cost_in_sequence(plant, batches):
    free, lateness, before = dict.fromkeys(plant.units, 0), 0, None
    for batch in batches:
        end, order = 0, plant.orders[batch.order]
        for unit in plant.units:
            changeover = plant.changeover(unit, before, batch.product)
            end = free[unit] = (
                max(end, free[unit] + (changeover.time if changeover else 0)) + batch.times[unit]
            )
        lateness, before = lateness + order.lateness_cost * max(end - order.due, 0), batch.product
    return lateness if plant.goal == "lateness" else end


def check(plant, kind, optimum, number=0):
    def choose(arrays):
        search = shapes.searches_for(arrays, seed=1)[number]
        assert isinstance(search, kind)
        return search

    plan, cost = annealed(plant, choose, amount=100, coolings=3)
    assert (cost, cost_of(plant, plan)) == pytest.approx((optimum, optimum), abs=1e-3)
    assert Bounds(Work(plant)).cost <= optimum + 1e-6


@pytest.mark.parametrize("changes_over", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_flow_line(seed, changes_over):
    plant = seeded(seed, "A1 B1 C1", 6, {"Same order": "yes"}, changes_over)
    check(plant, shapes.FlowLineSearch, best_of_all_sequences(plant))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_lateness_on_a_single_unit(seed):
    plant = seeded(seed, "A1", 6, {"Goal": "lateness"}, changes_over=True)
    check(plant, shapes.SingleUnitSearch, best_of_all_sequences(plant))


@pytest.mark.parametrize("seed", SEEDS)
def test_parallel_units_without_changeovers_in_both_directions(seed):
    plant = seeded(seed, "A1 B1 B2", 4, {})
    optimum = proved(plant).cost
    for direction in range(2):
        check(plant, shapes.DispatchSearch, optimum, direction)


@pytest.mark.parametrize("storage", ["unlimited", "zero wait"])
@pytest.mark.parametrize("goal", ["makespan", "lateness", "cost"])
def test_one_sequence_on_parallel_units(goal, storage):
    settings = {"Goal": goal, "Storage": storage, "Same order": "yes", "Cost per hour": 2}
    plant = seeded(0, "A1 A2 B1 B2", 4, settings, changes_over=True)
    check(plant, SequenceSearch, proved(plant).cost)


@pytest.mark.parametrize("seed", range(10))
def test_a_beam_that_drops_nothing_has_the_best_sequence(seed):
    plant = seeded(seed, "A1 B1 C1 D1", 6, {"Same order": "yes"})
    timer, optimum = Timer(Work(plant)), best_of_all_sequences(plant)
    beams = beam_search.Beams(timer.shop, seed)
    while not (swept := beams.sweep(optimum + 1, lambda: math.inf)).is_complete:
        pass
    assert cost_of(plant, timer.plan_of(swept.layout)) == optimum
    assert beams.sweep(optimum, lambda: math.inf) == (None, True)


@pytest.mark.parametrize("same_order", ["yes", "no"])
def test_a_beam_is_a_proof_only_where_no_batch_may_overtake(same_order):
    plant = seeded(0, "A1 B1 C1 D1", 6, {"Same order": same_order})
    link = link_for(plant, seconds=1.0, tick=0.01)
    Race(Work(plant), link, seed=0, leaving=0.0).run(None, proves=True)
    assert link.standing.cost <= best_of_all_sequences(plant)
    assert link.standing.status == ("optimal" if same_order == "yes" else "feasible")
