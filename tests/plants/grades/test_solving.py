"""The search on the examples, and where its quick ways do not suffice."""

import itertools

import pytest

from tests.plants.grades.kit import Listener, proved, works
from xlplanner import examples
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.flows import Kept
from xlplanner.plants.grades.loading import load
from xlplanner.plants.grades.model.formulation import Formulation
from xlplanner.plants.grades.model.storage import Detail
from xlplanner.plants.grades.replanning import first_plans
from xlplanner.plants.grades.routes import Routes
from xlplanner.plants.grades.search.race import Race
from xlplanner.solving.engine import Request, engine_for
from xlplanner.solving.task import Options


def example(name, **settings):
    return load(read_inputs(book_of(examples.named(name).folder), settings).tables)


def pooled(plant):
    model = Formulation(Routes(plant), Kept(plant), Detail.COUNTED).model
    return engine_for(model, Options())


def test_the_routes_of_the_pet_plant_give_the_papers_order_of_grades_and_its_delay():
    routes = Routes(example("pet"))
    runs = {(leg.source[1], *leg.output, leg.target[1]) for leg in routes.legs}
    steps = {pair for run in runs for pair in itertools.pairwise(run) if len(set(pair)) == 2}
    assert steps == {pair[::way] for pair in (("WG", "SD"), ("SD", "G"), ("G", "FH")) for way in (1, -1)}
    assert ("SD", *["SD"] * 3, *["WG"] * 3, "WG") in runs
    assert min(leg.source[0] for leg in routes.legs if "G" in leg.output) == 12


def test_the_pet_week_is_proved_with_few_long_stretches():
    plant = example("pet")
    standing = proved(plant)
    assert (standing.status, standing.cost) == ("optimal", pytest.approx(3))
    stretches = [move for move in standing.plan.moves if move.kind != "loading"]
    assert len(stretches) <= 15
    assert pooled(plant).relax(Request(60)).objective > 2  # it is 0.4 without the rules on visits


def test_a_wide_beam_finds_the_best_two_weeks_that_the_plans_by_rule_miss():
    plant = example("pet", Horizon=336)
    by_rule, link = audit(plant, next(first_plans(plant))), Listener(plant)
    Race(plant, link, Options()).propose()
    assert (by_rule.unmet, by_rule.cost > 3, link.standing.cost) == (0, True, pytest.approx(3))


def test_windows_improve_a_poor_plan():
    plant = example("polypropylene", Horizon=72)
    poor = next(first_plans(example("polypropylene", Horizon=6)))
    link = Listener(plant, poor, seconds=600, tick=1)
    Race(plant, link, Options()).improve(seed=0)
    assert link.standing.cost == pytest.approx(proved(plant).cost)
    assert link.standing.plan.changes != poor.changes


def test_where_pooled_silos_promise_too_much_the_single_silos_give_the_proof():
    """Pooled, the two half-full silos could be poured together to take Water."""
    plant = works(
        {"Horizon": 3, "Bagging rate": ""},
        Grades="Grade, Shortfall cost \n Water, 2 \n Soda \n Grey \n Brown",
        Silos="Silo, Size, Holds, Opening stock \n A, 60, Soda, 10 \n B, 60, Soda, 10",
        Demand="Grade, Mode, Due, Quantity \n Water, Truck, 3, 10",
    )
    standing = proved(plant)
    assert pooled(plant).solve(Request(60)).bound == pytest.approx(3)
    assert (standing.status, standing.cost) == ("optimal", 20)


def test_silos_of_many_sizes_are_pooled_without_losing_the_optimum():
    silos = "Silo, Size, Holds, Opening stock \n A, 35, Soda, 10 \n B, 10 \n C, 15 \n D, 12"
    standing = proved(works(Silos=silos))
    assert (standing.status, standing.cost) == ("optimal", 5)


def test_a_silo_is_bagged_empty_to_take_another_grade():
    plant = works(Silos="Silo, Size, Holds, Opening stock \n A, 60, Soda, 10 \n B, 60, Water, 20")
    standing = proved(plant)
    assert (standing.status, standing.cost) == ("optimal", 5)
    assert len({(move.silo, move.grade) for move in standing.plan.moves if move.kind == "run"}) == 3


def test_another_solver_gives_the_same_proof():
    standing = proved(works(), solver="CBC")
    assert (standing.status, standing.cost) == ("optimal", 5)
