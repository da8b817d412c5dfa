"""Each rule of the audit is broken once."""

from dataclasses import replace

import pytest

from tests.plants.make_and_pack.kit import GOOD, HOLDING, STATES, STOPS, bound, kitchen, typed
from xlplanner.plants.make_and_pack.audit import RULES, audit

LINES = STATES + "K, process, 1 \n Q, packing \n P, packing, 1, "
BOTH = {
    "Vessels": "Vessel, Size, Packing line \n V1, 100, all \n V2, 100, all \n V3, 100, Q",
    "Rates": "Product, K, P, Q \n Red, 100, 50, 50 \n Blue, 100, 100, ",
}
# For each rule: the edits to the good plan, those to the data, and words of the message.
BREACHES = {
    "no_run_is_there_twice": ({"V2 8": "V2 8, Blue/1 P V2 9"}, {}, "already on P at Mon 4 Jan 08:00"),
    "held_batches_are_not_filled": (
        {},
        {"Vessels": HOLDING + "V1, 100, P, Red \n V2, 100, P"},
        "what V1 holds",
    ),
    "batches_are_filled_and_packed": ({"Blue/1 K V2 6, ": ""}, {}, "Blue/1 is packed, but never filled"),
    "batches_are_numbered_in_order": ({"Blue/1": "Blue/2"}, {}, "no batch 1"),
    "the_oldest_batch_is_packed_first": ({"K V1 0": "K V1 1", "K V2 1": "K V2 0"}, {}, "filled before Red/1"),
    "what_is_filled_is_packed": ({"P V2 8": "P V1 8"}, {}, "is in V2, but is packed from V1"),
    "vessels_feed_their_lines": (
        {"V2 6": "V3 6", "V2 8": "V3 8"},
        {},
        "V3 cannot be emptied by P, only by Q",
    ),
    "batches_fit_their_vessels": ({"V2 6": "V2 6 120", "V2 8": "V2 8 120"}, {}, "is 120, and V2 takes 100"),
    "batches_fill_their_vessels": ({"V1 0": "V1 0 50", "V1 2": "V1 3 50"}, {}, "may leave room"),
    "the_demand_is_met": ({}, {"Demand": "Product, Quantity \n Red, 280 \n Blue, 100"}, "Red is 30 short"),
    "batches_are_aged": ({"K V1 4": "K V1 5"}, {}, "before it is aged, at Mon 4 Jan 06:30"),
    "batches_are_packed_in_time": (
        {},
        {"Products": "Product, Max time in vessel \n Red, 1.5 \n Blue"},
        "30 min over",
    ),
    "a_vessel_holds_one_batch": ({"K V1 4": "K V1 3"}, {}, "while Red/1 is in it, until Mon 4 Jan 04:00"),
    "vessels_are_not_down": ({}, {"Downtime": STOPS + "V2, 3, 4"}, "Red/2 is in V2 while that is down"),
    "lines_suit_their_products": ({"P V2 8": "Q V2 8"}, {}, "Q has no rate for Blue"),
    "runs_take_their_time": ({"V2 8": "V2 8 100 8.5"}, {}, "takes 1 h on P, so it ends at Mon 4 Jan 09:00"),
    "runs_avoid_downtime": ({}, {"Downtime": STOPS + "P, 2.5, 3"}, "runs on P while that is down"),
    "lines_are_ready": ({}, {"Lines": LINES + "3"}, "before P is Ready"),
    "a_line_does_one_run": ({"K V2 1": "K V2 0.5"}, {}, "K is busy with Red/1"),
    "changeovers_are_allowed": (
        {},
        {"Changeovers": "From, To, Allowed \n Red, Blue, no \n Blue, Red"},
        "may not",
    ),
    "changeovers_have_their_time": (
        {},
        {"Downtime": STOPS + "P, 7.25, 7.5"},
        "can be done by Mon 4 Jan 08:15",
    ),
    "a_campaign_keeps_to_one_line": ({"Red/3 P": "Red/3 Q"}, BOTH, "cannot go from P to Q"),
    "campaigns_have_no_gaps": ({"P V1 6": "P V1 6.5", "V2 8": "V2 9"}, {}, "gap of 30 min before Red/3"),
    "begun_campaigns_go_on": ({}, {"Lines": LINES + ", Red, yes"}, "goes on at once on P"),
    "campaigns_follow_their_ranks": ({}, {"Products": "Product, Packing rank \n Red, 2 \n Blue, 1"}, "lower"),
    "the_horizon_is_kept": ({}, {"settings": {"Horizon": 9}}, "1 h after the Horizon"),
}


def edited(plant, edits):
    text = GOOD
    for old, new in edits.items():
        text = text.replace(old, new)
    return typed(plant, text)


def rules_broken(plant, plan):
    return [breach.rule for breach in audit(plant, plan).breaches]


def test_a_good_plan_ends_with_the_last_cleaning():
    verdict = audit(plant := kitchen(), typed(plant, GOOD))
    assert (verdict.breaches, verdict.unmet, verdict.costs) == ([], 0, {"Makespan": 10})
    slow = kitchen(
        Lines=STATES + "K, process, 5 \n P, packing, 1 \n Q, packing, 20", Downtime=STOPS + "K, 8, 10"
    )
    assert audit(slow, typed(slow, GOOD)).cost == 14


@pytest.mark.parametrize("rule", BREACHES)
def test_a_broken_rule_is_named(rule):
    edits, sheets, words = BREACHES[rule]
    verdict = audit(plant := kitchen(**sheets), edited(plant, edits))
    assert any(words in breach.message for breach in verdict.breaches if breach.rule == rule), (
        verdict.breaches
    )
    assert verdict.unmet == (1 if rule == "the_horizon_is_kept" else None)


def test_locks_and_the_freeze_bind_a_new_plan():
    plant = bound(locked=[3])
    assert rules_broken(plant, edited(plant, {"V2 6": "V2 6.5"})) == ["locked_rows_are_kept"]
    plant = bound(GOOD.replace("V2 6", "V2 7"), settings={"Freeze until": 6.25})
    assert rules_broken(plant, edited(plant, {"V2 6": "V2 6.5"})) == ["nothing_is_added_before_the_freeze"]
    assert {rule.__name__ for rule in RULES} - {*BREACHES} == {
        "locked_rows_are_kept",
        "nothing_is_added_before_the_freeze",
    }


def test_more_than_the_demand_needs_a_lock():
    plant = kitchen(Demand="Product, Quantity \n Red, 250 \n Blue, 60")
    plan = typed(plant, GOOD)
    assert rules_broken(plant, plan) == ["batches_fill_their_vessels"]
    assert rules_broken(plant, replace(plan, marked=frozenset(plan.runs[3:4]))) == []


@pytest.mark.parametrize(("pauses", "broken"), [("yes", []), ("no", ["campaigns_have_no_gaps"])])
def test_a_campaign_stops_only_for_downtime_that_pauses_it(pauses, broken):
    plant = kitchen(Downtime=STOPS + f"P, 6, 7, {pauses}")
    assert rules_broken(plant, edited(plant, {"P V1 6": "P V1 7", "V2 8": "V2 9"})) == broken


def test_a_pause_within_a_batch_puts_off_its_end():
    plant = kitchen(Downtime=STOPS + "P, 8.5, 10, yes")
    assert rules_broken(plant, typed(plant, GOOD)) == ["runs_avoid_downtime"]
    verdict = audit(plant, edited(plant, {"V2 8": "V2 8 100 10.5"}))
    assert (verdict.breaches, verdict.cost) == ([], 11.5)


def test_another_vessel_is_a_change_and_another_time_is_none():
    plant = bound(settings={"Change cost": 2})
    assert audit(plant, edited(plant, {"V2 8": "V2 9"})).costs == {"Makespan": 11, "Changes": 0}
    assert audit(plant, edited(plant, {"V2 6": "V1 7", "V2 8": "V1 8"})).costs == {
        "Makespan": 10,
        "Changes": 2,
    }
