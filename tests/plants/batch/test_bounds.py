"""The bound by arithmetic is never above a valid plan, and sees the bottleneck."""

import pytest

from tests.plants.batch.random_shops import random_shop
from tests.plants.batch.searching import annealed, cost_of
from tests.plants.batch.shop import shop
from tests.plants.kit import RowBook
from xlplanner.planning.inputs import read_inputs
from xlplanner.planning.study import study_of
from xlplanner.plants.batch.search.bounds import Bounds
from xlplanner.plants.batch.search.work import Work


@pytest.mark.parametrize("seed", range(40))
def test_annealed_plans_keep_every_rule_and_the_bound(seed):
    plant = study_of(read_inputs(RowBook(random_shop(seed)), {})).plant
    plan, cost = annealed(plant)
    assert cost_of(plant, plan) == pytest.approx(cost, abs=1e-3)
    assert Bounds(Work(plant)).cost <= cost + 1e-6


def test_the_bottleneck_waits_for_its_first_batch_and_then_does_all_its_work():
    assert Bounds(Work(shop())).makespan == 1 + 2 + 3


def test_the_bottleneck_changes_over_to_all_products_but_the_first():
    plant = shop(Changeovers="Resource, From, To, Time \n F1, Red, Blue, 4 \n F1, Blue, Red, 2")
    assert Bounds(Work(plant)).makespan == 1 + 2 + 2 + 3


def test_an_order_is_at_least_as_late_as_with_the_plant_to_itself():
    orders = "Order, Product, Release, Due, Lateness cost \n A, Red, 3, 6, 10 \n B, Blue, 0, 6, 20"
    assert Bounds(Work(shop({"Goal": "lateness"}, Orders=orders))).cost == 10 * (3 + 2 + 3 - 6)


def test_orders_that_are_released_late_have_the_bottleneck_only_from_then_on():
    orders = "Order, Product, Release \n A, Red, 0 \n B, Red, 20 \n C, Red, 20"
    assert Bounds(Work(shop(Orders=orders))).makespan == 20 + 2 + 3 + 3
