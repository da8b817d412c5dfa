"""Each rule is broken once, and the costs are worked out by hand."""

from dataclasses import replace

import pytest

from tests.plants.grades.kit import WORKS, audited, schedule, study, works
from xlplanner.plants.grades.audit import MISSES, RULES, audit
from xlplanner.plants.grades.data import Change

NO_DARK = WORKS["Changeovers"].replace("grade", "grade, Allowed").replace("Grey", "Grey, no")
BROKEN = {  # rows of Schedule, and other sheets
    "changeovers_change_something": ({"more": "R2, changeover, High, , 6"}, {}),
    "changeovers_are_allowed": (
        {},
        {"Changeovers": NO_DARK, "Silos": f"{WORKS['Silos']} \n D, 20, Brown, 20"},
    ),
    "changeovers_lead_to_a_grade": ({"more": "R2, changeover, Low, , 7"}, {}),
    "no_material_is_in_two_changeovers": (
        {
            "a": "R2, changeover, Low, , 8",
            "b": "R1, changeover, Light, , 5",
            "c": "R2, changeover, High, , 9",
        },
        {},
    ),
    "runs_have_the_grade_that_arrives": ({"change": "R1, changeover, Dark, , 3"}, {}),
    "one_silo_is_filled_at_a_time": ({"more": "R2, run, Soda, A, 1, 2"}, {}),
    "a_silo_holds_one_grade": ({"grey": "R2, run, Grey, A, 4, 5"}, {}),
    "silos_do_not_overflow": ({}, {"Silos": WORKS["Silos"].replace("A, 60", "A, 39")}),
    "only_what_is_there_is_drawn": ({"bagging": "Bagging, bagging, Soda, A, 3, 4"}, {}),
    "one_silo_is_bagged_from_at_a_time": (
        {"a": "Bagging, bagging, Soda, A, 6, 7", "b": "Bagging, bagging, Grey, B, 6.5, 7"},
        {},
    ),
    "bagging_keeps_to_its_rate": ({"bagging": "Bagging, bagging, Soda, A, 0, 0.5, 10"}, {}),
    "loading_fits_the_time_step": ({"more": "Bagging, bagging, Brown, C, 7, , 1"}, {}),
    "the_warehouse_does_not_overflow": ({}, {"settings": {"Warehouse size": 9}}),
    "only_what_is_due_is_loaded": ({"more": "Truck, loading, Brown, C, 6, 7, 5"}, {}),
    "all_output_goes_into_a_silo": ({"soda": "R2, run, Soda, A, 0, 3.5"}, {}),
    "strict_demand_is_met_in_time": ({"bags": None}, {}),
    "strict_safety_stocks_are_reached": (
        {},
        {"Grades": "Grade, Safety stock in silos \n Water, \n Soda, 41 \n Grey, \n Brown, 10"},
    ),
}
OF_LOCKS = ("locked_rows_are_kept", "nothing_is_added_before_the_freeze")


def rules_broken(verdict):
    return {breach.rule for breach in verdict.breaches}


def priced(**costs):
    heads, figures = ", ".join(name.replace("_", " ") for name in costs), ", ".join(map(str, costs.values()))
    return f"Grade, {heads} \n Water \n Soda, {figures} \n Grey \n Brown"


def test_every_rule_has_a_test():
    assert {rule.__name__ for rule in (*RULES, *MISSES)} == {*BROKEN, *OF_LOCKS}


def test_a_good_plan_passes_and_its_colour_arrives_after_the_delay():
    verdict = audited()
    assert (verdict.breaches, verdict.unmet, verdict.cost) == ([], 0.0, 5.0)
    assert verdict.found.output == ["Soda"] * 4 + ["Grey"] + ["Brown"] * 3
    assert [verdict.found.in_silos(grade, -1) for grade in ("Soda", "Grey", "Brown")] == [40, 10, 10]


@pytest.mark.parametrize("rule", BROKEN)
def test_a_broken_rule_is_the_only_one_named(rule):
    rows, others = BROKEN[rule]
    verdict = audited(rows=rows, **others)
    also = {"runs_have_the_grade_that_arrives"} if rule == "no_material_is_in_two_changeovers" else set()
    assert rules_broken(verdict) == {rule} | also
    assert (verdict.unmet is None) == (rule in {own.__name__ for own in RULES})


def test_the_warehouse_loads_no_faster_than_its_rate():
    verdict = audited(Loading="Mode, From, Rate \n Truck, silo, \n Bag, warehouse, 8")
    assert [b.message for b in verdict.breaches] == [
        "Bag needs 1.25 h for what leaves in the 1 h from Mon 4 Jan 02:00."
    ]


@pytest.mark.parametrize(("time", "soda"), [(0, 1), (1, 1), (2, 2), (3, 2), (4, 3)])
def test_the_first_half_of_a_blended_changeover_counts_as_the_old_grade(time, soda):
    changeovers = f"Time, Cost \n {time}, 1"
    verdict = audited(rows={"change": "R2, changeover, Low, , 1"}, Changeovers=changeovers)
    assert verdict.found.output == ["Soda"] * soda + ["Water"] * (8 - soda)


def test_a_silo_takes_another_grade_only_in_the_step_after_it_is_emptied():
    silos = WORKS["Silos"].replace("B, 60, ,", "B, 60, Water, 10")
    assert not audited(rows={"more": "Bagging, bagging, Water, B, 3, 4"}, Silos=silos).breaches
    late = audited(rows={"more": "Bagging, bagging, Water, B, 4, 5"}, Silos=silos)
    assert rules_broken(late) == {"a_silo_holds_one_grade"}


@pytest.mark.parametrize(
    ("costs", "expected"),
    [
        ({"Backlog_cost": 1}, {"Backlog": 10 * 2 + 6 * 4}),
        ({"Backlog_cost": 1, "Shortfall_cost": 7}, {"Backlog": 10 * 2 + 6 * 4}),
        ({"Backlog_cost": 1, "Shortfall_cost": 5}, {"Backlog": 4 * 2, "Shortfall": 6 * 5}),
    ],
)
def test_what_is_never_loaded_is_owed_or_lost_whichever_costs_less(costs, expected):
    verdict = audited(rows={"bags": "Bag, loading, Soda, , 4, 5, 4"}, Grades=priced(**costs))
    assert not verdict.breaches
    assert {kind: cost for kind, cost in verdict.costs.items() if cost} == {"Changeovers": 5} | expected


def test_shortfall_and_safety_stock_are_paid_by_the_unit():
    grades = priced(Shortfall_cost=3, Safety_stock_in_silos=45, Safety_stock_in_bags=7, Safety_stock_cost=2)
    verdict = audited(rows={"bags": "Bag, loading, Soda, , 2, 3, 6"}, Grades=grades)
    assert (verdict.unmet, verdict.costs["Shortfall"], verdict.costs["Safety stock"]) == (0, 12, 2 * (5 + 3))


def test_a_changeover_under_way_arrives_and_costs_nothing():
    verdict = audited(
        rows={"change": None},
        Reactors=WORKS["Reactors"].replace("2, Light", "6, Dark"),
        Under_way="Reactor, From, To, Start \n R1, Light, Dark, 2027-01-03 22:00",
    )
    assert (verdict.breaches, verdict.cost) == ([], 0)


def test_locks_and_the_freeze_bind_a_new_plan():
    locked = works(Schedule=schedule(change="R1, changeover, Dark, , 2, , , yes"))
    plan = locked.commitments.earlier
    assert "locked_rows_are_kept" in rules_broken(audit(locked, replace(plan, changes=())))
    frozen = works({"Freeze until": 2}, Schedule=schedule())
    more = study(Schedule=schedule(more="Bagging, bagging, Soda, A, 1, 3")).written.plan
    assert (audit(frozen, frozen.commitments.earlier).breaches, rules_broken(audit(frozen, more))) == (
        [],
        {OF_LOCKS[1]},
    )


def test_the_change_cost_counts_a_moved_changeover_twice():
    plant = works({"Change cost": 2}, Schedule=schedule())
    moved = replace(plant.commitments.earlier, changes=(Change("R1", "Dark", 1),))
    assert [audit(plant, own).costs["Changes"] for own in (plant.commitments.earlier, moved)] == [0, 4]
