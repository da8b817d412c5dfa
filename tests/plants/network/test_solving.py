import itertools
from dataclasses import replace
from random import Random

import pytest

from tests.plants.kit import DirectLink
from tests.plants.network.kit import WORKS, bound_to, edited, inputs, solved, typed, works
from tests.support import need_shared
from xlplanner import examples
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.network.loading import load
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.search.bench import Bench
from xlplanner.plants.network.search.dispatching import Dispatcher
from xlplanner.plants.network.search.first_plan import first_plans
from xlplanner.plants.network.search.improving import Improver
from xlplanner.plants.network.search.style import Style
from xlplanner.plants.network.why.conflicts import explain
from xlplanner.solving.task import Options

LARGE = {"S15": 10, "S16": 10, "S17": 20, "S18": 20, "S19": 30}
DUE = "Material, Due, Quantity \n "


def plant_in(folder, **settings):
    return load(read_inputs(book_of(folder), settings).tables)


def multipurpose(times=0, cleaning=False):
    plant = plant_in(examples.named("multipurpose").folder)
    demands = {
        name: replace(plant.materials[name], demand=times * own) for name, own in LARGE.items() if times
    }
    ways = {key: replace(own, cleaning=own.time // 2 * cleaning) for key, own in plant.operations.items()}
    return replace(plant, materials=plant.materials | demands, operations=ways)


def test_the_multipurpose_plant_takes_28_hours():
    standing = solved(multipurpose())
    assert (standing.status, standing.cost) == ("optimal", 28)


@pytest.mark.parametrize(
    ("case", "profit"), [("kondili_h10", 2744.375), ("kondili_cookbook_h16", 4870.33333)]
)
def test_the_kondili_plants_earn_their_optima(case, profit):
    standing = solved(plant_in(need_shared() / "benchmarks" / case))
    assert (standing.status, -standing.cost) == ("optimal", pytest.approx(profit))


@pytest.mark.parametrize("options", [{"has_two_cores": False}, {"solver": "CBC"}])
@pytest.mark.parametrize("settings", [{}, {"Goal": "profit", "Horizon": 12}])
def test_one_core_and_another_solver_prove_the_same(settings, options):
    plant = works(settings, **edited("Materials", "8, 4", "8, 8"))
    standing = solved(plant, by_rule=False, **options)
    assert (standing.status, standing.cost) == ("optimal", pytest.approx(solved(plant).cost))


@pytest.mark.parametrize(("times", "cleaning"), [(1, False), (1, True), (4, False), (4, True)])
def test_the_first_plan_by_rule_is_valid_despite_recycling_and_no_storage(times, cleaning):
    plant = multipurpose(times, cleaning)
    assert audit(plant, next(first_plans(plant))).breaches == []


def test_the_rule_knows_whether_its_plan_is_valid_in_any_style_and_from_any_moment():
    plant, random = plant_in(examples.named("resins").folder), Random(0)
    frame, first, verdicts = Frame(plant), next(first_plans(plant)), []
    for _ in range(40):
        plan, is_valid = (
            Dispatcher(frame, Style.drawn(plant, random)).resume(first, random.randrange(9) * HOUR).run()
        )
        verdicts.append((is_valid, not audit(plant, plan).breaches))
    assert all(ours == judged for ours, judged in verdicts) and (True, True) in verdicts


def test_the_rule_times_two_batches_whose_outputs_cannot_wait_for_each_other():
    flows = WORKS["Flows"].replace("Cool, in, Hot, 1", "Cool, in, Hot, 0.5 \n Cool, in, Steam, 0.5")
    plant = works(
        Materials=WORKS["Materials"] + "\n Steam, 0, 0",
        Tasks=WORKS["Tasks"] + "\n Boil, Boiler, 4, 1, 3",
        Flows=flows + "\n Boil, out, Steam, 1",
    )
    assert audit(plant, next(first_plans(plant))).breaches == []


def test_for_profit_the_first_plan_by_rule_already_sells():
    plant = works({"Goal": "profit", "Horizon": 30})
    assert sum(b.size for b in next(first_plans(plant)).batches if b.task == "Cool") > 4


@pytest.mark.parametrize(("settings", "best"), [({}, 6), ({"Goal": "profit", "Horizon": 9}, None)])
def test_windows_alone_bring_a_slack_plan_to_the_optimum(settings, best):
    plant = works(settings)
    link = DirectLink(audit, plant)
    bench = Bench(Frame(plant), link, Options(), link.standing.judge)
    bench.offer(typed(plant, "Stir Kettle 1 8, Split Still 5 8 Oil=50%, Cool Kettle 8 4"))
    improver, best = Improver(bench, seed=0), best or solved(plant).cost
    for _ in itertools.takewhile(lambda _: bench.cost > best + 1e-6, range(60)):
        improver.solve_a_window()
    assert link.standing.cost == pytest.approx(best)


def test_a_needlessly_fine_step_gives_the_same_starts():
    coarse, fine = (Frame(works({"Time step": step})).starts(0, 20 * HOUR) for step in (1, "1 min"))
    assert [(s.operation.task, s.time) for s in fine] == [(s.operation.task, s.time) for s in coarse] != []


def test_a_delivery_off_the_grid_is_met_exactly_without_a_step_and_safely_with_one():
    sheets = edited("Materials", "Raw, 40", "Raw, 0") | {
        "Deliveries": "Material, Arrival, Quantity \n Raw, 0.25, 40"
    }
    exact, stepped = solved(works(**sheets)), solved(works({"Time step": 1}, **sheets))
    assert (exact.status, exact.cost) == ("optimal", 6.25)
    assert (stepped.status, stepped.cost, stepped.bound <= 6.25) == ("feasible", 7, True)


def test_a_lock_off_the_grid_gets_the_batch_that_must_follow_it_at_once():
    plant = bound_to(works({"Time step": 1}), "Split Still 2.2 10 Oil=50%")
    assert audit(plant, next(first_plans(plant))).breaches == []
    standing = solved(plant, by_rule=False)
    assert (standing.status, standing.cost) == ("optimal", pytest.approx(6.2))


def test_a_plan_from_the_model_has_no_needless_batch_or_quantity():
    assert [(b.task, b.size) for b in solved(works(), by_rule=False).plan.batches] == [
        ("Stir", 8),
        ("Split", 8),
        ("Cool", 4),
    ]


NO_PLAN = [
    (
        {"Horizon": 7},
        edited("Materials", "8, 4", "8, 8"),
        ["takes 9 h, which is 2 h past", "to Mon 4 Jan 09:00"],
    ),
    (
        {},
        {"Demand": DUE + "Oil, 4, 9"},
        ["Demand!C2: Oil is 2 short", "is the busiest unit", "or move Due to Mon 4 Jan"],
    ),
    ({}, edited("Materials", "Raw, 40", "Raw, 7"), ["is 1 short at the end. The supply of Raw is used up"]),
    (
        {"Goal": "profit", "Horizon": 9},
        edited("Tasks", "1, 2, 6", "1, 9, 12"),
        [
            "cannot be made, as a batch of Cool on Kettle takes at least 9 of Hot, and only 8 can be stored or given"
        ],
    ),
    (
        {},
        {"Deliveries": "Material, Arrival, Quantity \n Mix, 1, 21"},
        ["Materials!C3", "Raise the Max stock to 11."],
    ),
]


@pytest.mark.parametrize(("settings", "sheets", "words"), NO_PLAN)
def test_where_there_is_no_plan_the_nearest_tells_why_and_what_to_do(settings, sheets, words):
    plant = works(settings, **sheets)
    standing = solved(plant)
    told = " ".join(map(str, explain(inputs(settings, **sheets).tables, audit(plant, standing.plan), True)))
    assert (standing.status, [own for own in words if own not in told]) == ("infeasible", []), told
