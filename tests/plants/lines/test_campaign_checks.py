"""Faults in the data for campaigns, cleanings and closing stock: each with its cell, its cause and its cure."""

import pytest

from tests.plants.kit import inputs_of
from tests.plants.lines.test_checks import GOOD


def line(headers, values):
    return {"Lines": f"Line,{headers}\nJ1,{values}\nJ2"}


def mango(headers, values):
    return {"Products": f"Product,Family,{headers}\nMango,Fruit,{values}\nPlain,White"}


NONSTOP = line("May stand idle", "no")
LATER = "Product,Periods after,Quantity\nMango,{},5"
COVERED = mango("Closing target periods,Closing target cost", "2,9")
ERRORS = [
    ({"Rates": "Product,Line,Rate,Yield\nMango,J1,10,0%\nPlain,J1,10"}, "Rates!D2", "above 0% and at most"),
    ({"Rates by period": "Product,Line,Period,Yield\nMango,J1,Mon,0%"}, "Rates by period!D2", "above 0%"),
    (line("Campaign so far", 3), "Lines!B2", "Enter its family there"),
    (line("Changeover left", 3), "Lines!B2", "Enter its family there"),
    (
        {"Lines": "Line,Set up for,Changeover left\nJ1\nJ2,Fruit,1"},
        "Lines!B3",
        "Enter the family that it runs next",
    ),
    (line("Max run between cleanings,Cleaning time", "0.1,1"), "Lines!B2", "It is in hours"),
    (line("Max run between cleanings", 5), "Lines!B2", "no Cleaning time. Enter a minute or more"),
    ({"Lines": "Line,May stand idle\nJ1\nJ2,no"}, "Lines!B3", "nothing to make. Add its products"),
    (
        NONSTOP | {"Periods": "Period,Start,End,Opening cost\nMon,0,8\nTue,24,32,5"},
        "Lines!B2",
        "Tue is optional. Clear its Opening cost",
    ),
    (
        NONSTOP | {"Families": "Family,Recipe\nFruit,R\nWhite,R", "Recipes": "Recipe,Preparation time\nR,1"},
        "Lines!B2",
        "Clear a Preparation time",
    ),
    (  # a misspelt name is not also a line with nothing to make, or a coated product on its own
        {
            "Lines": "Line,May stand idle,Set up for,Changeover left\nJ1\nJ2,no,Fruit,1",
            "Products": "Product,Family,Needs coater\nMango,Fruit\nPlain,Fruit,yes",
            "Rates": "Product,Line,Rate\nMango,J22,10\nPlain,J1,10",
        },
        "Rates!B2",
        'no line "J22"',
    ),
    (mango("Needs coater", "yes"), "Products!C2", "Give it the Family of its uncoated product"),
    (mango("Closing target", 5), "Products!C2", "no Closing target cost"),
    (mango("Closing target periods", 2), "Products!C2", "no Closing target cost"),
    (COVERED | {"Later demand": f"{LATER.format(0)}\nMango,2,5"}, "Later demand!B2", "Enter 1 for the first"),
    ({"Locations": "Storage,Overflow cost\n,4"}, "Locations!B2", "Storage, which is blank"),
    (
        {"Products by period": "Product,Period,Surplus price\nMango,Mon,3"},
        "Products by period!C2",
        "Surplus price",
    ),
]
WARNINGS = [
    (line("Cleaning time", 1), "Lines!B2", "no cleaning is planned. Enter one"),
    (
        line("Set up for,Max run between cleanings,Cleaning time,Run since cleaning", "Fruit,5,1,6"),
        "Lines!E2",
        "it is cleaned first",
    ),
    ({"Families": "Family,Min campaign\nFruit,17\nWhite"}, "Families!B2", "longer than the plan"),
    (
        line("Keeps set-up", "no") | {"Families": "Family,Min campaign\nFruit,9\nWhite"},
        "Families!B2",
        "let the line keep its set-up",
    ),
    (mango("Closing target,Closing target cost,Max stock", "5,9,4"), "Products!C2", "above Max stock"),
    (COVERED | {"Later demand": LATER.format(1)}, "Products!C2", "Add the later periods there"),
    ({"Later demand": LATER.format(1)}, "Later demand!C2", "this sheet is not used"),
]


@pytest.mark.parametrize(
    ("severity", "changes", "place", "words"),
    [*(("error", *case) for case in ERRORS), *(("warning", *case) for case in WARNINGS)],
)
def test_one_fault_gives_one_problem(severity, changes, place, words):
    (problem,) = inputs_of(GOOD | changes).problems
    assert (problem.severity, f"{problem.sheet}!{problem.cell}") == (severity, place)
    assert words in problem.message


def test_changeovers_of_days_are_no_slip_on_a_line_that_never_stops():
    assert inputs_of(GOOD | NONSTOP | {"Changeovers": "From,To,Time\n,,45"}).problems == []


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Min campaign", "hours"), ("Min campaign (days)", "days"), ("Min campaign (min)", "minutes")],
)
def test_the_cure_for_a_bad_time_names_the_unit_of_its_header(header, unit):
    problems = inputs_of(GOOD | {"Families": f"Family,{header}\nFruit,long"}).problems
    assert any(f'"long" is not a number. Enter {unit}.' in str(problem) for problem in problems)
