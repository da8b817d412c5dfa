"""What the planner is told."""

import math
from datetime import datetime

import pytest

from tests.plants.grades.kit import WORKS, audited, proved, study
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.report import report
from xlplanner.plants.grades.safety_stocks import suggestions
from xlplanner.plants.grades.why.conflicts import explain

PRICED = "Grade, Shortfall cost \n Water, 1 \n Soda, 1 \n Grey \n Brown, 1"


def records(verdict, name):
    own = next(sheet for sheet in report(verdict, None).sheets if sheet.name == name).records
    return [dict(zip(own.headers, row, strict=True)) for row in own.rows]


def test_the_operator_is_told_when_to_start_and_when_the_grade_arrives():
    verdict = audited()
    assert report(verdict, None).sections["When to change over"].rows == [
        (
            "Mon 4 Jan 02:00: start to change R1 (Colour) from Light to Dark. "
            "Brown reaches the silos from Mon 4 Jan 05:00.",
        )
    ]
    (row,) = records(verdict, "Grade changes")
    assert (row["Reaches silos"], row["Meanwhile"], row["Quantity"]) == (datetime(2027, 1, 4, 4), "Grey", 10)


def test_the_charts_and_the_table_show_the_audits_levels():
    verdict = audited()
    charted = [row["Level"] for row in records(verdict, "Levels") if row["Chart"] == "C"]
    assert charted == [row["C"] for row in records(verdict, "Stock")] == [0] * 6 + [10, 20, 10]
    assert max(row["Level"] for row in records(verdict, "Levels") if row["Chart"] == "Warehouse") == 10


def test_the_schedule_is_read_back_as_it_was_written():
    plant = study().plant
    verdict = audit(plant, proved(plant).plan)
    assert set(study(Schedule=records(verdict, "Schedule")).written.plan.moves) == set(
        verdict.found.plan.moves
    )


@pytest.mark.parametrize(
    ("demand", "finding", "cause"),
    [
        ("Brown, Truck, 2, 5", "cannot be made in time", "none can reach the silos before Mon 4 Jan 03:00"),
        ("Soda, Truck, 7, 61", "cannot be loaded in time", "Truck loads at most 60, so 1 must be missed"),
        ("Soda, Bag, 1, 15", "cannot be bagged in time", "the machine can do 10"),
        ("Brown, Truck, 4, 5", "is made later", "it next arrives at Mon 4 Jan 05:00"),
        ("Water, Truck, 6, 5", "too little is made", "as the plant makes Soda, Grey and Brown"),
        ("Soda, Truck, 6, 5", "is there, but not loaded", "40 stays in the silos"),
        ("Soda, Bag, 6, 5", "is not bagged", "40 is in the silos then"),
    ],
)
def test_a_shortage_has_its_reason(demand, finding, cause):
    (row,) = records(audited(Grades=PRICED, Demand=f"{WORKS['Demand']} \n {demand}"), "Shortages")
    assert (row["Finding"], row["Shortfall"]) == (finding, float(demand.split(",")[-1]))
    assert cause in row["Cause"]


def test_a_missed_safety_stock_is_in_the_verdict_and_has_its_reason():
    verdict = audited(
        Grades="Grade, Safety stock in silos, Safety stock cost \n Water, 75, 1 \n Soda \n Grey \n Brown"
    )
    told, (row,) = report(verdict, None), records(verdict, "Shortages")
    assert (told.serves_all, row["Finding"]) == (False, "cannot be made in time")
    assert (
        told.service
        == "meets all demand on time, with 1 changeover, but ends below the safety stock of Water"
    )


@pytest.mark.parametrize(
    ("sheets", "settings", "expected"),
    [
        (
            {"Demand": "Grade, Mode, Due, Quantity \n Water, Truck, 3, 20 \n Brown, Truck, 5, 10"},
            {},
            "Demand!D3: Brown by Truck is 10 short at Mon 4 Jan 05:00. In the nearest plan, none of it has been made",
        ),
        (
            {
                "Silos": "Silo, Size, Holds, Opening stock \n A, 70, Soda, 10 \n B, 60, Brown, 10",
                "Demand": "Grade, Mode, Due, Quantity \n Brown, Truck, 8, 5",
            },
            {"Bagging rate": ""},
            "Silos!B3: 10 finds no silo even in the nearest plan",
        ),
    ],
)
def test_where_only_the_solver_finds_no_plan_the_nearest_one_says_why(sheets, settings, expected):
    own = study(settings, **sheets)
    standing = proved(own.plant)
    (problem,) = explain(own.inputs.tables, audit(own.plant, standing.plan), True)
    assert (standing.status, str(problem)[: len(expected)]) == ("infeasible", expected)


def test_safety_stocks_cover_the_wait_and_are_split_as_the_demand_was():
    days = [f"2026-12-{day:02}" for day in range(1, 31)]
    history = [
        f"Soda, {mode}, {day}, {tonnes}" for day in days for mode, tonnes in (("Bag", 10), ("Truck", 20))
    ]
    history += [f"Brown, Truck, {day}, 20" for day in days[::2]]
    sheet = "\n".join(["Grade, Mode, Date, Quantity", *history])
    soda, brown = suggestions(study({"Horizon": 48}, Demand_history=sheet).plant).values()
    wait = (3 + 0.25 * 48) / 24  # the delay and the changeover, and Brown's share of the Horizon
    assert (soda.share, soda.levels) == (0.75, pytest.approx({"Soda": 30, "Brown": 30 * wait}))
    assert (soda.in_silos, soda.in_bags) == pytest.approx(
        [(0.75 * 30 + 0.25 * 30 * wait) * p for p in (2 / 3, 1 / 3)]
    )
    wait, spread = (3 + 0.75 * 48) / 24, 10 * math.sqrt(30 / 29)
    assert brown.levels["Soda"] == pytest.approx(10 * wait + 1.6449 * spread * math.sqrt(wait), rel=1e-4)
