"""A cure that is named gives a plan."""

import re

import pytest

import xlplanner
from tests.plants.make_and_pack.kit import GOOD, HOLDING, STATES, STOPS, inputs, kitchen, typed
from tests.plants.make_and_pack.searching import solved
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.loading import load
from xlplanner.plants.make_and_pack.why.conflicts import explain
from xlplanner.plants.make_and_pack.why.cures import obstacles

pytestmark = pytest.mark.usefixtures("patient")
RANKS = "Product, Min ageing time, Packing rank \n Red, 1, 1 \n Blue, 0, 2"


def told(settings=None, **sheets):
    tables = inputs(settings, **sheets).tables
    standing = solved(plant := load(tables))
    assert standing.status == "infeasible"
    causes = explain(tables, audit(plant, standing.plan), True) if standing.plan else obstacles(tables, plant)
    return [str(cause) for cause in causes]


def test_a_week_that_does_not_fit_is_told_by_how_much_and_what_would_make_it():
    later, less, ranks, *others = told({"Horizon": 9.5}, Products=RANKS)
    assert "the shortest plan ends 30 min after the Horizon, on P. It fits a Horizon of 10 h" in later
    assert less == "Demand!B2: it fits with 25 less of Red: in 9.5 h."
    assert ranks == "Products!C2: it fits if all Packing ranks are cleared: in 9.5 h."
    assert others == ["Demand!B3: it fits with 50 less of Blue: in 9.5 h."]


@pytest.mark.parametrize("horizon", [8.9, 7, 4])
def test_each_cut_that_is_named_fits(horizon):
    cures = [own for own in told({"Horizon": horizon}) if own.startswith("Demand")]
    assert cures
    for cure in cures:
        demand = {"Red": 250, "Blue": 100} | dict.fromkeys(re.findall(r"without (\w+)", cure), 0)
        demand |= {
            name: demand[name] - float(cut) for cut, name in re.findall(r"([\d.]+) less of (\w+)", cure)
        }
        rows = [{"Product": name, "Quantity": quantity} for name, quantity in demand.items()]
        assert solved(kitchen({"Horizon": horizon}, Demand=rows)).status == "optimal"


@pytest.mark.parametrize(
    ("sheets", "cure"),
    [
        (
            {"Products": RANKS, "Changeovers": "From, To, Allowed \n Red, Blue, no \n Blue, Red, yes"},
            "Changeovers!C2: there is a plan of 9 h if this changeover is allowed.",
        ),
        (
            {"Vessels": HOLDING + "V1, 100, P, Red \n V2, 100, P", "Downtime": STOPS + "P, 1, 9"},
            "if what the vessels hold of Red may pass its Max time in vessel.",
        ),
        (
            {"Vessels": HOLDING + "V1, 100, P, Red \n V2, 100, P", "Downtime": STOPS + "P, 1, 7"},
            "if all Downtime of P has yes under Pauses campaign.",
        ),
        (
            {"Lines": STATES + "K, process \n P, packing, , , Red, yes \n Q, packing"},
            "if the campaign of Red need not go on at once.",
        ),
        (
            {"Products": "Product, Min ageing time \n Red, 1.75 \n Blue, 0"},
            "with one more vessel like V1.",
        ),
    ],
)
def test_where_no_plan_exists_the_rule_in_the_way_is_named(sheets, cure):
    assert any(own.endswith(cure) for own in told(**sheets)), told(**sheets)


def test_an_audit_blames_the_demand_and_the_horizon_at_their_cells():
    tables = inputs(
        Settings="Setting, Value \n Horizon, 9", Demand="Product, Quantity \n Red, 250 \n Blue, 130"
    ).tables
    verdict = audit(plant := load(tables), typed(plant, GOOD))
    assert [(own.sheet, own.cell) for own in explain(tables, verdict, False)] == [
        ("Demand", "B3"),
        ("Settings", "B2"),
    ]


def test_the_whole_command_says_that_the_demand_does_not_fit():
    result = xlplanner.solve(xlplanner.read("sauces"), settings={"Horizon": 15})
    assert (result.status, result.objective) == ("infeasible", None)
    assert "ends 1 h 50 min after the Horizon, on Jars" in result.problems[0].message
