"""The result sheets, and why demand is missed."""

import pytest

from tests.plants.flow_line.kit import GOOD, bound_to, inputs, line, proved, typed
from tests.plants.kit import DirectLink
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.loading import load
from xlplanner.plants.flow_line.report import VIEWS, report
from xlplanner.plants.flow_line.why.conflicts import explain
from xlplanner.plants.flow_line.why.inquiry import Inquiry
from xlplanner.solving.jobs import Trying
from xlplanner.solving.task import Options

ONLY_A = "A Cook 0 4, A Dry 0 4"
PRODUCTS = "Product, Price, Backlog cost, {} \n A, 10, 2, \n B, 20, 4, {}"


def records(plant, text, answers=None):
    sheets = report(audit(plant, typed(plant, text)), answers).sheets
    return {sheet.name: [list(row) for row in sheet.records.rows] for sheet in sheets if sheet.records}


def test_each_customer_has_its_sales_and_backlog():
    plant = line(
        Customers="Customer, Price \n X, \n Y, 15", Demand="Product, Customer, D1, D2 \n A, X, 3, \n A, Y, 2,"
    )
    tables = records(plant, ONLY_A)
    assert tables["Sales"] == [["X", 3, 2, 1, 0, 20, 4, pytest.approx(2 / 3)], ["Y", 2, 2, 0, 0, 30, 0, 1]]
    assert tables["Deliveries"] == [["A", "X", 2, 0, 2], ["A", "Y", 2, 0, 2]]
    assert tables["Backlog"] == [["A", "X", 1, 1]]
    assert tables["Production"] == [["A", 4, 0, 4, 4], ["B", 0, 0, 0, 0]]


def test_the_bottleneck_shifts_with_the_product_and_each_minute_counts_where_it_falls():
    rows = records(line(), f"{ONLY_A}, B Cook 10.5 6, B Dry 13.5 6")["Bottlenecks"]
    assert rows == [
        ["D1", "Dry", 4, 0, 6, 0.25, pytest.approx(0.4)],
        ["D2", "Cook", 6, 0.5, 3.5, 0.65, pytest.approx(0.4)],
    ]


def test_changeover_rules_count_and_are_shown():
    plant = line(
        Changeovers=None,
        Products="Product, Price, Colour \n A, 1, red \n B, 1, blue",
        Changeover_rules="Resource, Attribute, Time, Cost \n Dry, Colour, 1, 7",
    )
    verdict = audit(plant, typed(plant, GOOD))
    assert verdict.costs["Changeovers"] == 7
    assert {sheet.name for sheet in report(verdict, None).sheets} == {"Schedule", *VIEWS}


@pytest.mark.parametrize(
    ("finding", "cause", "text", "sheets"),
    [
        ("cannot be made", "B has no rates", ONLY_A, {"Rates": "Product, Cook, Dry \n A, 2, 1"}),
        ("cannot be made", "12 are needed by then", ONLY_A, {"Demand": "Product, D1 \n B, 12"}),
        (
            "costs more to make than to miss",
            "costs 50 to make, and at most 28",
            ONLY_A,
            {"Products": PRODUCTS.format("Cost per unit", 50)},
        ),
        (
            "is less than a run",
            "its smallest run makes 5",
            ONLY_A,
            {"Products": PRODUCTS.format("Min run quantity", 5)},
        ),
        ("needs another changeover", "adds 6 of changeovers", ONLY_A, {}),
        (
            "the line is full",
            "4 more would take 2 h on Dry, the bottleneck in D1 at 90% use, which runs A",
            "A Cook 0 9, A Dry 0 9",
            {},
        ),
        ("has no allowed changeover", "forbidden", ONLY_A, {"Changeovers": "Allowed \n no"}),
        ("is not planned", "There is room for it in D1", "B Cook 0 3, B Dry 2 3", {}),
        (
            "is kept for later demand",
            "3 are held",
            "B Cook 0 3, B Dry 2 3",
            {
                "Customers": "Customer, Price \n X, \n Y, 90",
                "Demand": "Product, Customer, D1, D2 \n B, X, 4, \n B, Y,, 3",
            },
        ),
    ],
)
def test_a_shortage_has_its_finding(finding, cause, text, sheets):
    row = next(row for row in records(line(**sheets), text)["Shortages"] if row[0] == "B")
    assert row[6] == finding and cause in row[7]


def test_a_shortage_in_the_past_is_frozen():
    assert records(bound_to(line(), frozen_until=10), ONLY_A)["Shortages"][0][6] == "is frozen"


def test_trials_show_which_stage_is_worth_speeding_up():
    plant = line(Demand="Product, D1 \n A, 30")
    verdict, link, plans = audit(plant, proved(plant).plan), DirectLink(audit, plant), {}
    inquiry = Inquiry(verdict)
    link.send = lambda tried: plans.update({tried.number: tried.plan})
    Trying(Options(), 0.0, dict(enumerate(inquiry.trials))).work(link)
    answers = inquiry.answers(verdict, plans)
    assert answers == pytest.approx(
        {"Cook": 0, "Dry": 26, "": 26}
    )  # 1 more a day, and 3 days of backlog less
    lines = [text for (text,) in report(verdict, answers).sections["Bottlenecks"].rows]
    assert "With Dry 10% faster, the same sequences would earn 26 more." in lines


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (
            {
                "Products": "Product, Price \n A, 1 \n B, 1",
                "Changeovers": "Time \n 6",
                "Demand": "Product, D1 \n A, 4 \n B, 4",
            },
            ("Demand", "short at the end of D1", "Lower the demand by at least"),
        ),
        (
            {
                "Products": "Product, Price, Backlog cost, Min run quantity, Max stock \n A, 1,, 5, 0.5 \n B, 1, 1,,"
            },
            ("Products", "A is 0.5 above its Max stock", "smallest run"),
        ),
        (
            {
                "Products": "Product, Price, Backlog cost, Min stock \n A, 1, 1, 4 \n B, 1, 1, 4",
                "Changeovers": "Time \n 6",
            },
            ("Products", "below its Min stock at the end of D1", "Lower it"),
        ),
    ],
)
def test_the_nearest_plan_tells_why_there_is_none(sheets, expected):
    read = inputs(**sheets)
    standing = proved(plant := load(read.tables))
    first, *_ = explain(read.tables, audit(plant, standing.plan), True)
    assert (standing.status, first.sheet) == ("infeasible", expected[0])
    assert all(part in first.message for part in expected[1:]), first.message
