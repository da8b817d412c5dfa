from dataclasses import replace

import pytest

from tests.plants.network.kit import GOOD, bound_to, edited, typed, works
from xlplanner.plants.network.audit import RULES, audit
from xlplanner.plants.network.data import HOUR, Plan

PROFIT = {"Goal": "profit", "Horizon": 8}
UNDER_WAY = "Task, Unit, Start, End, Quantity, Shares \n "


def changed(old, new):
    assert old in GOOD
    return GOOD.replace(old, new)


def stretched(plant):
    *others, last = typed(plant, GOOD).batches
    return Plan((*others, last._replace(end=last.end + HOUR)))


BREACHES = {
    "units_suit_their_tasks": (works, changed("Cool Kettle", "Cool Still"), "Move it to Kettle"),
    "batches_take_their_time": (works, stretched, "takes 1 h, so it ends at Mon 4 Jan 06:00"),
    "batch_sizes_keep_to_their_limits": (works, changed("0 10", "0 11"), "over its Max batch of 10"),
    "shares_keep_to_their_limits": (
        lambda: works(**edited("Flows", "0.2, 0.7", "0.2, 0.4")),
        GOOD,
        "has 50% of Oil, and Flows allows 20% to 40%",
    ),
    "flexible_shares_make_a_whole": (works, changed("Oil=50%", "Oil=60%;Hot=50%"), "add up to 110%"),
    "batches_lie_within_the_plan": (
        lambda: works(PROFIT),
        f"{GOOD}, Stir Kettle 8 2",
        "ends after the Horizon",
    ),
    "a_unit_holds_one_batch": (works, f"{GOOD}, Stir Kettle 1 2", "Stir runs there until Mon 4 Jan 02:00"),
    "units_are_cleaned_between_tasks": (
        works,
        f"{GOOD}, Stir Kettle 7.5 2",
        "after Cool until Mon 4 Jan 08:00",
    ),
    "batches_avoid_downtime": (
        lambda: works(Downtime="Resource, Start, End \n Still, 4.9, 6"),
        GOOD,
        "Downtime from Mon 4 Jan 04:54",
    ),
    "inputs_are_in_stock": (works, changed("0 10", "0 9"), "takes 1 more of Mix than is in stock"),
    "stock_fits_its_storage": (
        works,
        changed("5 5", "5.1 5"),
        "Hot cannot be stored, and at Mon 4 Jan 05:00",
    ),
    "demand_is_met": (
        lambda: works(Demand="Material, Due, Quantity \n Oil, 2.9, 1"),
        GOOD,
        "Oil is 1 short for its shipment at Mon 4 Jan 02:54",
    ),
    "all_is_done_by_the_horizon": (lambda: works({"Horizon": 5.5}), GOOD, "30 min after the Horizon"),
    "locked_rows_are_kept": (lambda: bound_to(works(), "Stir Kettle 0 9"), GOOD, "is not kept"),
    "nothing_is_added_before_the_freeze": (lambda: bound_to(works(), frozen=1), GOOD, "before the freeze"),
}


def test_every_rule_is_broken_below():
    assert set(BREACHES) == {rule.__name__ for rule in RULES}


@pytest.mark.parametrize("rule", BREACHES)
def test_a_plan_that_breaks_one_rule_is_told_so(rule):
    make, plan, words = BREACHES[rule]
    plant = make()
    verdict = audit(plant, plan(plant) if callable(plan) else typed(plant, plan))
    assert [(breach.rule, words in breach.message) for breach in verdict.breaches] == [(rule, True)]
    assert verdict.unmet != 0


def test_the_same_task_follows_without_cleaning_and_the_last_cleaning_is_no_part_of_the_makespan():
    plant = works()
    verdict = audit(plant, typed(plant, f"{GOOD}, Stir Kettle 2 2"))
    assert (verdict.breaches, verdict.costs) == ([], {"Makespan": 6})


def test_profit_is_the_worth_of_stock_and_shipments_less_the_costs():
    plant = works(PROFIT, Demand="Material, Due, Quantity \n Oil, 3, 1 \n Oil, 9, 50")
    assert audit(plant, typed(plant, GOOD)).costs == {
        "Batches": 3,
        "Processing": 5,
        "Materials": 0,
        "Shipments": -5,
        "Closing stock": -(30 * 1 + 4 * 5 + 5 * 8),
    }


def test_what_is_drawn_from_an_unlimited_material_costs_its_price():
    plant = works(PROFIT, **edited("Materials", "Raw, 40", "Raw, unlimited"))
    costs = audit(plant, typed(plant, GOOD)).costs
    assert (costs["Materials"], costs["Closing stock"]) == (10, -65)


def test_the_makespan_waits_for_a_delivery_only_if_the_demand_needs_it():
    plant = works(Deliveries="Material, Arrival, Quantity \n Wax, 9, 2 \n Wax, 20, 2")
    assert audit(plant, typed(plant, GOOD)).cost == 6
    assert (
        audit(plant, typed(plant, changed("Oil=50%, Cool Kettle 5 5", "Oil=70%, Cool Kettle 5 3"))).cost == 9
    )


def test_missed_demand_and_lacking_storage_measure_how_near_a_plan_is():
    plant = works()
    assert audit(plant, typed(plant, "Stir Kettle 0 10, Stir Kettle 2 3")).unmet == 4 + 4 + 3
    assert audit(plant, typed(plant, "Split Still 0 10")).unmet is None


def test_a_batch_under_way_holds_its_unit_and_gives_only_what_is_still_to_come():
    plant = works(Under_way=f"{UNDER_WAY} Split, Still, 2027-01-03 22:00, 1.5, 10, Oil 50%")
    verdict = audit(plant, typed(plant, "Cool Kettle 1.5 5"))
    assert [breach.message for breach in verdict.breaches] == ["Oil is 4 short of its Demand at the end."]
    assert "a_unit_holds_one_batch" in {
        b.rule for b in audit(plant, typed(plant, "Split Still 1 4")).breaches
    }


def test_the_change_cost_counts_new_and_moved_batches_but_not_their_sizes():
    plant = bound_to(
        works({"Change cost": 0.25}), earlier="Stir Kettle 0 3, Split Still 3 10, Stir Kettle 9 2"
    )
    assert audit(plant, typed(plant, GOOD)).costs == {"Makespan": 6, "Changes": 0.5}
    unbound = replace(plant, commitments=replace(plant.commitments, earlier=None))
    assert audit(unbound, typed(plant, GOOD)).costs == {"Makespan": 6}
