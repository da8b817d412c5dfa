"""Hand edits, locks, the freeze and rolling forward."""

from datetime import timedelta

import pytest

from tests.plants.make_and_pack.kit import GOOD, STOPS, bound, inputs, kitchen, rows_of, typed
from tests.plants.make_and_pack.searching import solved
from xlplanner import examples
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import study_of
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.loading import load
from xlplanner.plants.make_and_pack.replanning import first_plans, lock_faults
from xlplanner.plants.make_and_pack.report import report
from xlplanner.plants.make_and_pack.rolling import roll

DEMAND = "Product, Quantity \n Blue, 100 \n Red, "


def read(rows, **sheets):
    return study_of(inputs(Schedule=rows, **sheets)).written


def good_rows():
    return rows_of(plant := kitchen(), typed(plant, GOOD))


def test_what_a_typed_schedule_leaves_blank_follows_from_the_rules():
    rows = [{key: row[key] for key in ("Resource", "Product", "Start")} for row in good_rows()]
    for row, vessel in zip(rows, ("V1", "V2", "V1", "V2"), strict=False):
        row["Vessel"] = vessel
    written = read(rows[::-1])
    assert (written.problems, {*written.plan.runs}) == ([], {*typed(kitchen(), GOOD).runs})


def test_times_that_are_typed_to_the_minute_close_up():
    rates = "Product, K, P \n Red, 130, 47 \n Blue, 110, 90"
    plant = kitchen(Rates=rates)
    rows = rows_of(plant, plan := solved(plant).plan)
    for row in rows:
        row |= {
            key: (row[key] + timedelta(seconds=30)).replace(second=0, microsecond=0)
            for key in ("Start", "End")
        }
    verdict = audit(plant, read(rows, Rates=rates).plan)
    assert (verdict.breaches, verdict.cost) == ([], pytest.approx(audit(plant, plan).cost, abs=1 / 60))


def test_batches_that_trade_places_are_numbered_anew():
    plant = kitchen()
    swapped = "Red/2 K V2 0, Red/1 K V1 1, Red/3 K V2 4 50, Red/2 P V2 2, Red/1 P V1 4, Red/3 P V2 6 50"
    written = read(rows_of(plant, typed(plant, f"{swapped}, Blue/1 K V1 6, Blue/1 P V1 8")))
    assert audit(plant, written.plan).breaches == []


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ({"Vessel": "V7"}, 'Schedule!D2: there is no vessel "V7"'),
        ({"Resource": "V1"}, 'Schedule!A2: there is no line "V1"'),
        ({"Product": None}, "Schedule!B2: Product is blank"),
        ({"Batch": 0}, "Schedule!C2: batches are counted from 1"),
        ({"Vessel": None}, "Schedule!D2: Vessel is blank"),
    ],
)
def test_a_row_that_cannot_be_read_is_named(edit, words):
    (problem,) = read([good_rows()[0] | edit]).problems
    assert str(problem).startswith(words)


def test_a_lock_is_kept_although_a_better_plan_lacks_it():
    free, locked = solved(bound()), solved(bound(locked=[7]))
    assert (free.cost, locked.cost, locked.status) == (9.5, 10, "optimal")
    assert typed(kitchen(), GOOD).runs[7] in locked.plan.runs


def test_a_change_cost_keeps_the_plan_unless_the_gain_is_larger():
    assert audit(plant := bound(settings={"Change cost": 1}), solved(plant).plan).costs["Changes"] == 0
    assert audit(plant := bound(settings={"Change cost": 0.1}), solved(plant).plan).costs["Makespan"] == 9.5


def test_after_the_freeze_more_demand_extends_the_campaign_and_a_later_audit_accepts_it():
    plant = bound(settings={"Freeze until": 4.25}, Demand=DEMAND + "300", Vessels=VESSELS)
    verdict = audit(plant, solved(plant).plan)
    assert [stay.quantity for stay in verdict.found.stays["Red"]] == [100, 100, 50, 50]
    records = report(verdict, None).sheets[0].records
    rows = [dict(zip(records.headers, row, strict=True)) for row in records.rows]
    later = study_of(inputs(Schedule=rows, Demand=DEMAND + "300", Vessels=VESSELS))
    assert audit(later.plant, later.written.plan).breaches == []


VESSELS = "Vessel, Size, Packing line \n V1, 100, P \n V2, 100, P \n V3, 100, P"


def test_a_frozen_campaign_goes_on_after_a_breakdown_that_pauses_it():
    plant = bound(settings={"Freeze until": 3.5}, Downtime=STOPS + "P, 4, 6, yes")
    assert (lock_faults(plant, True), solved(plant).cost) == ([], 12)


@pytest.mark.parametrize(
    ("locked", "sheets", "words"),
    [
        ([0], {"Downtime": STOPS + "K, 0, 1"}, "runs on K while that is down"),
        ([2], {"Demand": DEMAND + "100"}, "too small for as many batches as Red/3 needs"),
        (
            [4],
            {"Products": "Product, Min ageing time \n Red, 1.25 \n Blue", "Vessels": VESSELS},
            "even with the plant",
        ),
    ],
)
def test_a_lock_that_no_plan_can_keep_is_named_at_once(locked, sheets, words):
    (fault,) = lock_faults(bound(locked=locked, **sheets), True)
    assert (words in fault.message, fault.about) == (True, typed(kitchen(), GOOD).runs[locked[0]])


@pytest.mark.usefixtures("patient")
def test_a_lock_that_only_the_search_shows_impossible_is_named_afterwards():
    plant = bound(settings={"Freeze until": 2.5}, Downtime=STOPS + "K, 3, 8")
    assert (lock_faults(plant, True), solved(plant).status) == ([], "infeasible")
    (fault,) = lock_faults(plant, False)
    assert fault.message == "There is a plan only without the packing of Red/1 at Mon 4 Jan 02:00."


@pytest.mark.parametrize("at", [0, 0.4, 2, 4.9, 6.7, 7.6, 8.5, 12.25, 15])
def test_a_rolled_plant_goes_on_as_the_plan_would_have(at):
    before = read_inputs(book_of(examples.named("sauces").folder), {})
    plant = load(before.tables)
    plan = list(first_plans(plant))[-1]
    after = read_inputs(revised(before, roll(before.tables, plant, plan, at)), {})
    standing = solved(rolled := load(after.tables))
    assert (after.problems, standing.status) == ([], "optimal")
    assert (at + standing.cost, at + rolled.horizon) == pytest.approx(
        (audit(plant, plan).cost, plant.horizon)
    )


def test_rolling_leaves_what_is_in_the_vessels_and_on_the_lines():
    before = inputs()
    after = read_inputs(revised(before, roll(before.tables, kitchen(), typed(kitchen(), GOOD), 4.25)), {})
    plant = load(after.tables)
    red = plant.products["Red"]
    assert (red.demand, [(own.vessel, own.quantity, own.filled) for own in red.held]) == (
        137.5,
        [("V2", 87.5, -2.25), ("V1", 50, 0.25)],
    )
    assert [(own.set_up_for, own.ready, own.goes_on) for own in plant.lines.values()] == [
        ("Red", 0.25, False),
        ("Red", 0, True),
        (None, 0, False),
    ]
