"""Bad input is named with its cell, its cause and its cure."""

import pytest

from tests.plants.grades.kit import WORKS, problems, schedule, study


def edited(sheet, old, new):
    assert old in WORKS[sheet]
    return {sheet: WORKS[sheet].replace(old, new)}


def added(sheet, row):
    return {sheet: f"{WORKS[sheet]} \n {row}"}


def under_way(*rows):
    return {"Under_way": "\n".join(["Reactor, From, To, Start", *rows])}


def setting(name, value):
    return {"settings": {name: value}}


DARK = edited("Reactors", "2, Light", "2, Dark")
NO_DARK = {"Changeovers": "From, To, Cost, Allowed, Off-spec grade \n Light, Dark, , no \n , , 1, , Grey"}
SAFE = "Grade, Safety stock in silos, Safety stock in bags \n Water, {} \n Soda, {} \n Grey \n Brown"
CASES = [
    (setting("Rate", ""), "Settings: the Rate is missing"),
    (setting("Horizon", "2027-01-03"), "Settings: the Horizon is not after the Start"),
    (
        setting("Horizon", 7.5),
        "Settings: the Horizon of 7.5 h is no multiple of the Time step, 1 h, so it counts as 8",
    ),
    (setting("Horizon", 30_000), "Settings: the Horizon has 30,000 time steps"),
    (setting("Time step", 1e9), "Settings: the Time step is longer than a month"),
    (setting("Service level", "20%"), "Settings: enter a Service level from 50%"),
    (setting("Freeze until", 2), "Settings: the plant never stops, and no Schedule says"),
    (edited("Reactors", "2, Light", "2.4, Light"), "Reactors!C2: 2.4 h is no multiple"),
    (edited("Reactors", "2, Light", "2880, Light"), "Reactors!C2: this is over 200 time steps"),
    (
        edited("Reactors", "2, Light", "2, Lihgt"),
        'Reactors!D2: no grade has the value "Lihgt" for R1. Did you mean',
    ),
    (
        {"Reactors": DARK["Reactors"].replace("High", "Low")},
        "Reactors!D2: what first reaches the silos is Dark and Low",
    ),
    (edited("Properties", "Water, Light, Low", "Water, Light,"), "Properties!B2: Water has no value for R2"),
    (
        edited("Properties", "Light, Low", "light, HIGH"),
        "Properties!C3: Soda and Water are both light and HIGH",
    ),
    ({"Changeovers": "Resource, From, To, Cost \n R1, Light, Dark, 1"}, "on R1 from Dark to Light"),
    (
        {"Changeovers": "Resource, From, To, Cost \n R1, Low, , 1"},
        'Changeovers!B2: no grade has the value "Low" for R1',
    ),
    ({"Changeovers": "Time, Off-spec grade \n 1, Grey"}, "Changeovers: no changeover has a Cost"),
    (NO_DARK, "Grades!A5: no allowed changeover leads to Brown from Soda"),
    (added("Grades", "Blue"), "Grades!A6: Blue has no Properties"),
    (edited("Silos", "Soda, 10", ", 10"), "Silos!C2: A has an Opening stock, but of no grade"),
    (edited("Silos", "Soda, 10", "Soda, 61"), "Silos!D2: A cannot hold 61: its Size is 60"),
    ({"Silos": "Silo, Size \n" + "\n".join(f"S{n}, 9" for n in range(41))}, "Silos!A42: there are 41 rows"),
    (
        edited("Silos", "60", "15") | setting("Warehouse size", 0),
        "Silos!B4: the silos must overflow by Mon 4 Jan 05:00",
    ),
    (added("Loading", "r1, silo"), "Loading!A4: Schedule uses this name for a reactor"),
    (
        added("Reactors", "Bagging, Size, 0, Big"),
        "Reactors!A4: Schedule uses this name for the bagging machine",
    ),
    (
        {"Grades": "Grade, Opening stock in bags \n Water, 6 \n Soda, 6 \n Grey \n Brown"}
        | setting("Warehouse size", 11),
        "Settings: Grades has an Opening stock in bags of 12",
    ),
    (added("Demand", "Soda, Truck, 2027-01-01, 1"), "Demand!C4: this is due before the plan starts"),
    (
        added("Demand", "Soda, Truck, 7, 61"),
        "Demand!D4: 61 is due in one time step, and Truck loads at most 60",
    ),
    (added("Demand", "Brown, Truck, 2, 5"), "none can reach the silos before Mon 4 Jan 03:00"),
    (
        added("Demand", "Brown, Truck, 5, 25"),
        "Demand!D4: 25 more Brown is needed by Mon 4 Jan 05:00 than is in stock",
    ),
    (
        setting("Bagging rate", ""),
        "Demand!D2: 10 of Soda must be bagged by Mon 4 Jan 03:00, and Settings has no",
    ),
    (
        {"Grades": SAFE.format(40, 30)},
        "Grades!B2: 90 of Water, Soda and Brown must be made by Mon 4 Jan 08:00",
    ),
    (
        {"Demand_history": "Grade, Mode, Date, Quantity \n Soda, Bag, 2027-01-01, 5"},
        "history!C2: the history spans",
    ),
    (
        under_way("R1, Dark, Light, 2027-01-04 01:00"),
        "Under way!D2: this changeover begins after the plan's Start",
    ),
    (
        under_way("R1, Light, Dark, 2027-01-03 23:00"),
        "Under way!C2: the last changeover of R1 is to Dark, but it is",
    ),
    (under_way("R1, Light, Light, 2027-01-03 23:00"), "Under way!C2: From and To are the same"),
    (
        under_way("R1, Light, Dark, 2027-01-03 22:00", "R1, Light, Dark, 2027-01-03 23:00") | DARK,
        "Under way!B3: the changeover before, at C2, left R1 at Dark",
    ),
    (
        under_way("R2, Low, High, 2027-01-03 23:00", "R1, Light, Dark, 2027-01-03 22:00") | DARK,
        "Under way!D3: its material reaches the silos at Mon 4 Jan 00:00, but that of the changeover at D2",
    ),
    (
        under_way("R1, Light, Dark, 2027-01-03 23:00")
        | {"Reactors": DARK["Reactors"].replace("High", "Low")},
        "Under way!C2: this changeover reaches the silos at Mon 4 Jan 01:00, and the other reactors cannot",
    ),
]
ROWS = [
    ("R3, changeover, Dark, , 2", 'A9: there is no reactor "R3"'),
    ("R1, changeover, Brown, , 2", "C9: enter the value that R1 changes to: Light or Dark"),
    ("R1, changeover, Dark, , 2.5", "E9: a changeover starts with a time step. Enter Mon 4 Jan 02:00 or"),
    ("R1, changeover, Dark, , 200", "E9: the plan ends at Mon 4 Jan 08:00"),
    ("R2, run, , A, 0, 1", "C9: Product is blank"),
    ("R2, run, Soda, , 0, 1", "D9: Silo is blank"),
    ("R2, run, Soda, Z, 0, 1", 'D9: there is no silo "Z"'),
    ("R2, loading, Soda, A, 0, 1", "B9: this does not go with R2"),
    ("Bag, loading, Soda, A, 0, 1", "D9: Bag is loaded from the warehouse"),
    ("Truck, loading, Soda, A, 0", "G9: nothing says how much"),
]


def test_the_plant_of_the_tests_is_sound():
    assert problems() == []


@pytest.mark.parametrize(("sheets", "expected"), CASES, ids=[expected[:50] for _, expected in CASES])
def test_a_fault_is_named(sheets, expected):
    assert [found for found in problems(**sheets) if expected in found], problems(**sheets)


def test_a_grade_out_of_reach_is_only_doubted_while_its_stock_is_enough():
    silos = edited("Silos", "C, 60, ,", "C, 60, Brown, 20")
    assert {p.severity for p in study(**NO_DARK, **silos).inputs.problems} == {"warning"}


def test_too_many_long_changeovers_are_refused():
    found = problems(
        {"Horizon": 100},
        Reactors="Reactor, Set up for \n R1, 0",
        Grades="Grade \n" + "\n".join(f"G{n}" for n in range(20)),
        Properties="Grade, R1 \n" + "\n".join(f"G{n}, {n}" for n in range(20)),
        Changeovers="Time, Cost \n 20, 1",
        Silos="Silo, Size \n A, 9",
        Demand="Grade, Mode, Due, Quantity \n G1, Truck, 5, 1",
    )
    assert "the possible changeovers take 7,600 time steps" in found[0]


@pytest.mark.parametrize(("row", "expected"), ROWS)
def test_a_row_of_the_schedule_that_cannot_be_read_is_named(row, expected):
    (problem,) = study(Schedule=schedule(more=row)).written.problems
    assert f"Schedule!{expected}" in str(problem)
