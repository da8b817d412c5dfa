"""Each rule is broken once, and the costs are worked out by hand."""

import pytest

from tests.plants.flow_line.kit import GOOD, bound_to, line, typed
from xlplanner.plants.flow_line.audit import RULES, audit

STRICT = "Product, Price \n A, 10 \n B, 20"
BREAKING = {
    "runs_have_a_rate": ("C Cook 0 1 1", {"Products": "Product, Backlog cost \n A, 1 \n B, 1 \n C, 1"}),
    "runs_lie_in_open_periods": ("A Cook 0 4, A Dry 7 4", {}),
    "stages_are_ready": (GOOD, {"Stages": "Stage, Ready \n Cook, 1 \n Dry,"}),
    "runs_avoid_downtime": (GOOD, {"Downtime": "Resource, Start, End \n Dry, 14, 15"}),
    "runs_keep_to_their_rates": ("A Cook 0 4 3, A Dry 0 4", {}),
    "runs_keep_to_their_minimums": ("A Cook 0 4, A Dry 0 4, B Cook 6 0.01, B Dry 7 0.01", {}),
    "a_stage_does_one_thing_at_a_time": ("A Cook 0 4, A Dry 0 4, B Cook 1 4, B Dry 5 4", {}),
    "a_product_runs_once_a_period": ("A Cook 0 2, A Dry 0 2, A Cook 4 2, A Dry 4 2", {}),
    "changeovers_are_allowed": (GOOD, {"Changeovers": "From, To, Time, Allowed \n ,, 1, \n A, B,, no"}),
    "changeovers_have_their_time": (GOOD, {"Downtime": "Resource, Start, End \n Cook, 2.4, 2.5"}),
    "products_pass_every_stage": ("A Cook 0 4, A Dry 10 4", {}),
    "stages_take_what_they_are_given": ("A Cook 0 4, A Dry 0 5", {}),
    "no_stage_is_ahead_of_the_one_before": ("B Cook 0 4, B Dry 1 4", {}),
    "all_stages_keep_one_sequence": ("A Cook 0 2, B Cook 2 2, B Dry 3 2, A Dry 5 2", {}),
    "demand_that_may_not_wait_is_met": ("A Cook 0 4, A Dry 0 4", {"Products": STRICT}),
    "stock_keeps_to_its_minimum": ("", {"Products": "Product, Backlog cost, Min stock \n A, 1, 1 \n B, 1,"}),
    "stock_keeps_to_its_maximum": (
        "A Cook 0 6, A Dry 0 6",
        {"Products": "Product, Backlog cost, Max stock \n A, 1, 1 \n B, 1,"},
    ),
}
BINDING = {
    "locked_rows_are_kept": lambda plant: {"marked": frozenset(typed(plant, "A Cook 1 4").runs)},
    "nothing_is_added_before_the_freeze": lambda plant: {"frozen_until": 0.5},
}


def broken(plant, text):
    return {breach.rule for breach in audit(plant, typed(plant, text)).breaches}


def test_each_rule_has_a_case():
    assert {rule.__name__ for rule in RULES} == {*BREAKING, *BINDING}


@pytest.mark.parametrize("rule", BREAKING)
def test_a_plan_breaks_just_this_rule(rule):
    text, sheets = BREAKING[rule]
    assert broken(line(**sheets), text) == {rule}


@pytest.mark.parametrize("rule", BINDING)
def test_a_plan_breaks_just_this_commitment(rule):
    plant = line()
    assert broken(bound_to(plant, **BINDING[rule](plant)), GOOD) == {rule}


@pytest.mark.parametrize(
    ("rule", "text", "sheets"),
    [
        (
            "runs_lie_in_open_periods",
            GOOD,
            {"Periods": "Period, Start, End, Closed \n D1, 0, 10, \n D2, 10, 20, yes"},
        ),
        ("no_stage_is_ahead_of_the_one_before", "A Cook 1 4, A Dry 0 4", {}),
        ("runs_keep_to_their_minimums", GOOD, {"Products": "Product, Min run quantity \n A, 4 \n B, 5"}),
    ],
)
def test_a_rule_is_broken_in_its_other_way(rule, text, sheets):
    assert broken(line(**sheets), text) == {rule}


def test_a_valid_plan_is_priced():
    plant = line(Stages="Stage, Cost per hour \n Cook, 1 \n Dry,")
    verdict = audit(plant, typed(plant, "A Cook 0 3, A Dry 0 3, B Cook 3 5, B Dry 6 5"))
    assert (verdict.breaches, verdict.unmet) == ([], 0)
    costs = {"Running": 6.5, "Changeovers": 6, "Holding": 1, "Backlog": 2 * 2 + 5 * 4, "Sales": -130}
    assert {kind: cost for kind, cost in verdict.costs.items() if cost} == pytest.approx(costs)


def test_a_changeover_may_straddle_periods_or_be_done_the_evening_before():
    text = "A Cook 5.5 4, A Dry 5.5 4, B Cook 10 1, B Dry 10.5 1"
    assert broken(line(), text) == set()
    apart = line(Periods="Period, Start, End \n D1, 0, 9.9 \n D2, 10, 20")
    assert broken(apart, text) == {"changeovers_have_their_time"}
    assert audit(apart, typed(apart, text)).found.lanes["Cook"][1].changes_at == pytest.approx(8.9)


def served(backlog_cost):
    plant = line(
        Customers=f"Customer, Price, Backlog cost \n First,, {backlog_cost} \n Second,, {backlog_cost} \n Dear, 30, 0",
        Demand="Product, Customer, D1, D2 \n A, Second, 2, \n A, First, 3, \n A, Dear,, 2",
    )
    found = audit(plant, typed(plant, "A Cook 0 4, A Dry 0 4")).found
    return {own.customer: list(own.dealings.delivered) for own in found.customers}


def test_stock_is_kept_for_a_customer_who_pays_more_unless_waiting_costs_more():
    assert served(2) == {"First": [2, 0], "Second": [0, 0], "Dear": [0, 2]}
    assert served(12) == {"First": [3, 0], "Second": [1, 0], "Dear": [0, 0]}


def test_a_customers_terms_fall_back_on_its_general_row_and_then_on_the_product():
    plant = line(
        Customers="Customer, Product, Price, Shortfall cost \n X,, 7, 1 \n X, A, 9,",
        Demand="Product, Customer, D1 \n A, x, 1 \n B, X, 1 \n B,, 1",
    )
    terms = {name: [tuple(own.terms) for own in accounts] for name, accounts in plant.accounts.items()}
    assert terms == {"A": [(9, 2, 1)], "B": [(7, 4, 1), (20, 4, None)]}
