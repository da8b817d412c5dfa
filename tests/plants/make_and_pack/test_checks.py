"""Bad data get a message with the cell and the cure."""

import pytest

from tests.plants.make_and_pack.kit import HOLDING, KITCHEN, STATES, STOPS, kitchen, problems
from xlplanner.plants.make_and_pack.data import Closed

VESSELS = "Vessel, Size, Packing line \n V1, 100, P \n "
HELD = HOLDING + "V2, 100, P \n V3, 100, Q \n V1, 100, P, "
LINES = STATES + "K, process \n P, packing \n "
RATES = "Product, K, P, Q \n Red, 100, 50 \n "
DEMAND = "Product, Quantity \n "
CASES = [
    ({"Vessels": VESSELS + "V2, 100, P; R"}, 'Vessels!C3: there is no line "R"'),
    ({"Vessels": VESSELS + "V2, 100, K"}, "Vessels!C3: K is a process line"),
    ({"Vessels": VESSELS + "Q, 100, P"}, 'Vessels!A3: "Q" is also the name of a line'),
    ({"Lines": LINES + "Q, packing \n Packing, packing"}, 'Lines!A5: "Packing" is also a role'),
    ({"Lines": STATES + "K, packing \n P, packing \n Q, packing"}, "Lines!B4: no line has the Role process"),
    ({"Downtime": STOPS + "V9, 1, 2"}, 'Downtime!A2: there is no line or vessel "V9"'),
    ({"Downtime": STOPS + "V1, 2, 1"}, "Downtime!C2: the downtime does not end after its Start"),
    ({"Downtime": STOPS + "K, 30, 31, yes"}, "Downtime!D2: only a packing line's downtime can pause"),
    ({"Changeovers": "Resource, Time \n V1, 1"}, 'Changeovers!A2: there is no line "V1"'),
    ({"Changeovers": "Resource, From, To, Time \n P, Red, Blue, 1"}, "on P from Blue to Red"),
    (
        {"Changeovers": "Resource, Time \n P, 30"},
        "Changeovers!B2: Time is read as 30 h. If minutes are meant",
    ),
    ({"Changeovers": "Resource, Time \n P, 3001"}, "Changeovers!B2: this is read as 3,001 h"),
    (
        {"Products": "Product, Min ageing time, Max time in vessel \n Red, 2, 1 \n Blue"},
        "Products!C2: this is less",
    ),
    ({"Vessels": HELD + "Red, 120"}, "Vessels!E4: this is more than the Size"),
    ({"Vessels": HELD + ", 80"}, "Vessels!E4: Holds is blank"),
    (
        {"Vessels": HELD + "Red, , 2027-01-03 12:00"},
        "Vessels!F4: by the plan's start, Red has passed its Max time",
    ),
    (
        {"Vessels": HELD + "Blue", "Demand": DEMAND + "Blue, 60"},
        "Vessels!D4: the vessels hold 40 more of Blue",
    ),
    (
        {"Vessels": HOLDING + "V1, 100, P \n V2, 100, P \n V3, 100, Q, Red"},
        "Vessels!D4: no line that packs Red",
    ),
    ({"Lines": LINES + "Q, packing, , , , yes"}, "Lines!F4: only a packing line that is Set up for"),
    ({"Lines": LINES + "Q, packing, , , Red, yes"}, "Lines!F4: Red can be packed only on P"),
    (
        {"Lines": STATES + "K, process \n P, packing,,, Red, yes \n Q, packing,,, Red, yes"},
        "Lines!F4: the campaign of",
    ),
    ({"Rates": RATES + "Blue, , 100"}, "Demand!A3: no process line has a rate for Blue"),
    ({"Rates": RATES + "Blue, 100"}, "Demand!A3: no packing line has a rate for Blue"),
    (
        {"Rates": RATES + "Blue, 100, , 100", "Vessels": VESSELS + "V2, 100, P"},
        "Demand!A3: no vessel feeds Q",
    ),
    ({"Rates": RATES + "Blue, 100, 0.001"}, "Rates!C3: at this rate the demand takes 100,000 h"),
    (
        {"Demand": DEMAND + "Red, 100100"},
        "Demand!B2: in the smallest vessels, the demand makes 1,001 batches",
    ),
    (
        {"Vessels": VESSELS + "\n".join(f"W{at}, 100, P" for at in range(100))},
        "Vessels!A102: there are 101 rows",
    ),
    ({"settings": {"Horizon": "2027-01-03"}}, "the Horizon is not after the plan's start"),
    ({"settings": {"Horizon": 7}}, "by 2 h at least: P cannot be done in less than 9 h"),
    ({"Vessels": VESSELS}, "Demand!B2: Red cannot be packed on P without a gap: a vessel takes 2 h"),
]


def test_the_kitchen_is_sound():
    assert problems() == []


@pytest.mark.parametrize(("sheets", "words"), CASES, ids=[words[:40] for _, words in CASES])
def test_one_fault_gives_one_problem(sheets, words):
    (problem,) = problems(**sheets)
    assert words in problem


def test_too_many_products_are_refused():
    names = [f"P{at}" for at in range(101)]
    found = problems(
        Products=KITCHEN["Products"] + "".join(f"\n {name}" for name in names),
        Demand=DEMAND + "\n".join(f"{name}, 1" for name in names),
    )
    assert found == ["Demand!A102: 101 products are wanted, and 100 is the most. Plan a shorter time."]


def test_a_rank_gives_way_only_where_held_batches_leave_too_few_vessels():
    sheets = {"Products": "Product, Packing rank \n Red, 1 \n Blue, 2", "Vessels": HELD + "Blue"}
    (warning,) = problems(**sheets)
    assert "Products!B3: the vessels that hold Blue leave too few for Red" in warning
    assert kitchen(**sheets).products["Blue"].rank is None
    sheets["Vessels"] += "\n V4, 100, P"
    assert (problems(**sheets), kitchen(**sheets).products["Blue"].rank) == ([], 2)


def test_vessels_are_shared_by_a_list_or_by_all():
    plant = kitchen(
        Vessels=[{"Vessel": at, "Size": 100, "Packing line": own} for at, own in enumerate(("q, p", "All"))]
    )
    assert [vessel.lines for vessel in plant.vessels.values()] == [["Q", "P"], ["P", "Q"]]


def test_downtime_goes_to_lines_by_name_role_or_blank_and_to_vessels_by_name():
    plant = kitchen(Downtime=STOPS + ", 1, 2, yes \n packing, 5, 6, yes \n P, 6, 7 \n V1, 8, 9")
    assert plant.lines["K"].closed == (Closed(1, 2),)
    assert plant.lines["P"].closed == (Closed(1, 2, pauses=True), Closed(5, 7))
    assert (plant.vessels["V1"].closed, plant.vessels["V2"].closed) == ((Closed(8, 9),), ())
