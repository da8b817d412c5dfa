"""The result sheets show the audit's figures."""

import pytest

from tests.plants.make_and_pack.kit import GOOD, STOPS, kitchen, typed
from tests.plants.make_and_pack.searching import solved
from tests.plants.make_and_pack.test_audit import BREACHES, edited
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.report import report
from xlplanner.report import look


def sheets_of(plant, plan):
    return {sheet.name: sheet for sheet in report(audit(plant, plan), None).sheets}


def test_the_gantt_chart_shows_a_vessel_filling_ageing_waiting_and_emptying():
    cells = sheets_of(plant := kitchen(), typed(plant, GOOD))["Gantt"].cells
    meaning = {cell.style.fill: cell.value for (row, _), cell in cells.items() if row == 0}
    lane = next(row for (row, column), cell in cells.items() if (column, cell.value) == (0, "V2"))
    fills = [cell.style.fill for (row, _), cell in sorted(cells.items()) if row == lane]
    assert [meaning[fill] for fill in fills if fill != look.PAPER] == [
        *("filling", "ageing", "waiting", "emptying"),
        *("filling", "waiting", "emptying"),
    ]


def test_the_hours_of_lines_and_vessels_add_up():
    sheets = sheets_of(plant := kitchen(Downtime=STOPS + "P, 9.5, 11"), typed(plant, GOOD))
    assert sheets["Line use"].records.rows[:2] == [
        ("K", 3.5, 0.5, 1, 6.5, pytest.approx(5 / 11.5)),
        ("P", 6, 1, 1, 2, 0.8),
    ]
    assert sheets["Vessel use"].records.rows[1][:-1] == ("V2", 2, 2, 1, 2, 3, 3.5)
    assert [hours for _, hours in sheets["Costs"].records.rows] == [6, 1, 1, 2, 1.5]
    assert [row[8] for row in sheets["Batches"].records.rows] == [0, 1, 0.5, 1]
    assert [row[1] for row in sheets["Schedule"].records.rows if row[0] == "P"] == [
        *("run", "run", "run", "changeover", "run", "cleaning", "cleaning")
    ]


@pytest.mark.parametrize(
    ("sheets", "bottleneck"),
    [
        ({}, "P"),
        (
            {
                "Rates": "Product, K, P \n Red, 20, 50 \n Blue, 20, 100",
                "Demand": "Product, Quantity \n Red, 100 \n Blue, 100",
            },
            "K",
        ),
        (
            {
                "Products": "Product, Min ageing time \n Red, 9 \n Blue, 9",
                "Demand": "Product, Quantity \n Red, 200 \n Blue, 100",
            },
            "vessels of P",
        ),
    ],
)
def test_summary_names_the_bottleneck(sheets, bottleneck):
    figures = report(audit(plant := kitchen(**sheets), solved(plant).plan), None).figures
    assert (figures[0].name, figures[0].value) == ("Bottleneck", bottleneck)


def test_a_plan_that_breaks_any_rule_can_still_be_shown():
    for edits, sheets, _ in BREACHES.values():
        plan = edited(plant := kitchen(**sheets), edits)
        assert sum(row[1] == "run" for row in sheets_of(plant, plan)["Schedule"].records.rows) == len(
            plan.runs
        )


def test_without_demand_the_plan_is_empty():
    standing = solved(plant := kitchen(Demand="Product, Quantity \n Red, 0"))
    assert (standing.status, standing.cost, sheets_of(plant, standing.plan)["Batches"].records.rows) == (
        "optimal",
        0,
        [],
    )
