import pytest

from tests.plants.kit import inputs_of

GOOD = {
    "Periods": "Period,Start,End\nMon,0,8\nTue,24,32",
    "Lines": "Line\nJ1\nJ2",
    "Products": "Product,Family\nMango,Fruit\nPlain,White",
    "Rates": "Product,Line,Rate\nMango,J1,10\nPlain,J1,10",
    "Demand": "Product,Period,Quantity\nMango,Mon,5\nPlain,Tue,5",
}

ERRORS = [
    ({"Rates": ""}, "Rates", 'there is no sheet "Rates"'),
    ({"Rates": "Product,Line,Rte\nMango,J1,10\nPlain,J1,1"}, "Rates!C1", 'Did you mean it by "Rte"'),
    (
        {"Rates": "Product,Line,Rate\nMango,J5,10\nPlain,J1,1"},
        "Rates!B2",
        'no line "J5". Lines has J1 and J2',
    ),
    ({"Demand": "Product,Period,Quantity\nMangoo,Mon,5"}, "Demand!A2", 'Did you mean "Mango"?'),
    ({"Lines": "Line\nJ1\nj1"}, "Lines!A3", "duplicate of the row at A2"),
    ({"Rates": "Product,Line,Rate\nMango,J1,fast\nPlain,J1,1"}, "Rates!C2", '"fast" is not a number'),
    ({"Rates": "Product,Line,Rate\nMango,J1,-10\nPlain,J1,1"}, "Rates!C2", "-10 is negative"),
    ({"Rates": "Product,Line,Rate,Min rate\nMango,J1,10,11\nPlain,J1,1"}, "Rates!D2", "above Rate"),
    ({"Periods": "Period,Start,End\nMon,0,25\nTue,24,32"}, "Periods!B3", "Tue starts before Mon ends"),
    ({"Periods": "Period,Start,End\nMon,8,8\nTue,24,32"}, "Periods!C2", "does not end after its Start"),
    ({"Downtime": "Resource,Start,End\nJ1,5,4"}, "Downtime!C2", "does not end after its Start"),
    ({"Changeovers": "From,To,Time\nFruit,White,1"}, "Changeovers!A2", "on J1 from White to Fruit"),
    ({"Changeovers": "From,To,Time\n,,1\nFruity,White,1"}, "Changeovers!A3", 'Did you mean "Fruit"?'),
    ({"Rates": "Product,Line,Rate\nMango,J1,10"}, "Demand!A3", 'no line makes "Plain"'),
    ({"Families": "Family,Workers\nFruits,2\nWhite,1"}, "Products!B2", 'Did you mean "Fruits"?'),
    ({"Recipes": "Recipe,Min quantity,Max quantity\nR,5,4"}, "Recipes!C2", "below Min quantity"),
    ({"Settings": "Setting,Value\nGoal,proft"}, "Settings!B2", 'Did you mean "profit"?'),
    ({"Settings": "Setting,Value\nPlant type,lanes"}, "Settings!B2", "no plant type"),
    ({"Settings": "Setting,Value\nSolver,Nonesuch"}, "Settings!B2", "is not installed"),
]


def test_good_data_have_no_problems():
    assert inputs_of(GOOD).problems == []


@pytest.mark.parametrize(("changes", "place", "cause"), ERRORS)
def test_one_fault_gives_one_error(changes, place, cause):
    (problem,) = inputs_of(GOOD | changes).problems
    assert problem.severity == "error"
    assert str(problem).startswith(f"{place}: ")
    assert cause in problem.message


def test_all_faults_are_found_at_once():
    sheets = GOOD | {
        "Periods": "Period,Start,End\nMon,0,25\nTue,24,32",
        "Rates": "Product,Line,Rate\nMango,J5,-1\nMango,J1,x",
        "Demand": "Product,Mon,Tue\nMangoo,1,2\nPlain,,5",
    }
    places = [f"{problem.sheet}!{problem.cell}" for problem in inputs_of(sheets).problems]
    assert places == ["Periods!B3", "Rates!B2", "Rates!C2", "Rates!C3", "Demand!A2", "Demand!A3"]


def test_packs_need_a_size():
    problems = inputs_of(GOOD, **{"Demand in": "packs"}).problems
    assert [(problem.cell, "no Pack size" in problem.message) for problem in problems] == [
        ("A2", True),
        ("A3", True),
    ]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"Lines": "Line,Cost per huor\nJ1,5"}, 'If it means "Cost per hour"'),
        ({"Changeover": "From,To,Time\n,,1"}, 'If it means "Changeovers"'),
        ({"Settings": "Setting,Value\nGoal,profit"}, "no product has a Price"),
        ({"Crews": "Workers,Period\n3,Mon"}, "no crew limit in Tue"),
        (
            {"Changeovers": "From,To,Time\n,,45"},
            'longer than any period. If minutes are meant, head the column "Time (min)"',
        ),
        (
            {"Periods": "Period,Start,End\nMon,0,120\nTue,168,288", "Changeovers": "From,To,Time\n,,45"},
            "like minutes",
        ),
        ({"Changeovers": "From,To,Time\n,,0.03125"}, "lost its format"),
        ({"Demand": "Product,Mon\nMango,50000"}, "Demand and Rates are in the same unit"),
        (
            {"Products": "Product\nMango\nPlain\nLime", "Rates": "Product,J1\nMango,10\nPlain,12\nLime,720"},
            "720 an hour is far from the usual 12",
        ),
    ],
)
def test_what_is_probably_a_slip_gives_a_warning(changes, cause):
    (problem,) = inputs_of(GOOD | changes).problems
    assert problem.severity == "warning"
    assert cause in problem.message
