"""The model, the bound and the search agree with trying everything."""

import math
from random import Random

import pytest

from tests.plants.make_and_pack.brute_force import BruteForce
from tests.plants.make_and_pack.searching import by_the_model, by_the_search, solved
from tests.plants.make_and_pack.tiny_plants import TWISTS, stretched, tiny_plant
from xlplanner.plants.make_and_pack.search.bounds import least_makespan
from xlplanner.plants.make_and_pack.search.work import Work


def check(plant):
    """It gives the optimum, and what the search alone reached."""
    model, whole, search = by_the_model(plant), solved(plant), by_the_search(plant, 60)
    if model.status == "infeasible":
        assert (BruteForce(plant, at_most=17).cost, whole.status, search.cost) == (None, "infeasible", None)
        return None, None
    optimum = BruteForce(plant, at_most=model.cost).cost
    assert (model.status, whole.status) == ("optimal", "optimal")
    assert (model.cost, whole.cost) == pytest.approx((optimum, optimum), abs=1e-4)
    assert least_makespan(Work(plant)).hours <= optimum + 1e-6
    return optimum, search.cost


@pytest.mark.parametrize("twist", ["plain", *TWISTS])
def test_each_feature_alone_agrees_with_brute_force(twist):
    optimum, searched = check(tiny_plant(1, [twist]))
    assert searched == optimum


@pytest.mark.parametrize("seed", range(16))
def test_mixed_features_agree_with_brute_force(seed):
    check(tiny_plant(seed, Random(seed).sample(TWISTS, 4)))


def check_rounding(plant):
    exact, rounded = solved(plant), solved(stretched(plant, math.e))
    assert (rounded.status, rounded.cost) == (
        exact.status,
        exact.cost and pytest.approx(exact.cost * math.e, abs=1e-4),
    )


@pytest.mark.parametrize("seed", range(6))
def test_locks_whose_times_a_workbook_has_rounded_are_still_kept_and_proved(seed):
    check_rounding(tiny_plant(seed, ["locks", "freeze", *Random(seed).sample(TWISTS, 2)]))
