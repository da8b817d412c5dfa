import pytest

from tests.plants.network.kit import WORKS, edited, problems, works
from xlplanner.plants.network.data import HOUR

UNDER_WAY = "Task, Unit, Start, End, Quantity, Shares \n "
DUE, DELIVERY = "Material, Due, Quantity \n ", "Material, Arrival, Quantity \n "
RING = {"Flows": WORKS["Flows"] + "\n Stir, in, Mix, 0.1"}

FAULTS = [
    ({}, edited("Flows", "Cool, in", "Cold, in"), 'Flows!A7: there is no task "Cold"'),
    ({}, {"Tasks": WORKS["Tasks"] + "\n Rest, Still, 1, 0, 1"}, "Tasks!A5: Rest takes and gives nothing"),
    ({}, {"Downtime": "Resource, Start, End \n Pot, 1, 2"}, 'Downtime!A2: there is no unit "Pot"'),
    ({}, {"Downtime": "Resource, Start, End \n Still, 2, 1"}, "Downtime!C2: the downtime does not end after"),
    ({}, edited("Tasks", "3, 4, 10", "3, 12, 10"), "Tasks!D3: Min batch is above the Max batch"),
    ({}, edited("Flows", "0.2, 0.7", "0.2, 70"), "Flows!E5: 70 is more than the whole batch"),
    ({}, edited("Flows", "0.2, 0.7", "0.2, 0.1"), "Flows!E5: Max share is below the Share"),
    (
        {},
        edited("Flows", "0.3, 0.8", "0.9, 0.9"),
        "Flows!D5: the outputs of Split must add up to 1, but make 1.1",
    ),
    (
        {},
        edited("Flows", "0.3, 0.8", "0.1, 0.2"),
        "Flows!E5: the outputs of Split must add up to 1, but make 0.9",
    ),
    (
        {},
        edited("Flows", "Wax, 1", "Wax, 60 \n Cool, out, Oil, 40"),
        "Flows!D8: the outputs of Cool add up to 100",
    ),
    (
        {},
        edited("Flows", "0.7, 1", "0.7, 4"),
        "Flows!F5: After is past the batch's end: Split takes 3 h on Still",
    ),
    ({}, edited("Flows", "Raw, 1", "Raw, 1, , 1"), "Flows!F2: inputs are taken at the batch's start"),
    ({}, edited("Materials", "Raw, 40, ", "Raw, unlimited, 5"), "Materials!C2: Raw is unlimited"),
    (
        {},
        edited("Materials", "Raw, 40", "Raw, lots"),
        'Materials!B2: "lots" is not a number. Enter a number, or unl',
    ),
    ({}, edited("Tasks", "Still, 3", "Still, 3000"), "Tasks!C3: this is read as 3,000 h"),
    ({"Time step": 0.001}, edited("Tasks", "Still, 3", "Still, 3.001"), "Enter a longer one, such as 5 min"),
    ({}, {"Deliveries": DELIVERY + "Raw, 1, 1 \n" * 1001}, "Deliveries!A1002: there are 1,001 rows"),
    ({"Goal": "profit"}, {}, "the Goal profit counts the stock at the Horizon, and there is none"),
    ({"Horizon": "2027-01-03"}, {}, "the Horizon is not after the plan's start"),
    ({}, {"Deliveries": DELIVERY + "Raw, 2027-01-01, 5"}, "Deliveries!B2: this is before the plan's start"),
    (
        {},
        {"Demand": DUE + "Raw, 2027-01-01, 5"},
        "Demand!B2: this is before the plan's start, so it is shipped",
    ),
    (
        {"Goal": "profit", "Horizon": 9},
        {"Demand": DUE + "Oil, 10, 5"},
        "Demand!B2: this is after the Horizon",
    ),
    ({}, {"Under way": UNDER_WAY + "Stir, Still, 2027-01-03, , 5"}, "B2: Tasks has no row for Stir on Still"),
    (
        {},
        {"Under way": UNDER_WAY + "Stir, Kettle, 2027-01-04, , 5"},
        "C2: this is not before the plan's start",
    ),
    (
        {},
        {"Under way": UNDER_WAY + "Stir, Kettle, 2027-01-03, 2027-01-02, 5"},
        "D2: the batch does not end after",
    ),
    ({}, {"Under way": UNDER_WAY + "Split, Still, 2027-01-03, , 5, Wax 1%"}, 'as in "Oil 45%; Hot 55%"'),
    ({"Time step": 1}, {"Deliveries": DELIVERY + "Raw, 1.5, 5"}, "so batches count on Mon 4 Jan 02:00"),
    ({"Time step": 1}, {"Demand": DUE + "Oil, 7.5, 1"}, "so batches count on Mon 4 Jan 07:00"),
    (
        {},
        {"Materials": WORKS["Materials"].replace(", 4", ", 0").replace("Raw, 0", "Raw, 4")},
        "nothing to make",
    ),
    (
        {"Goal": "profit", "Horizon": 9},
        {"Materials": "Material \n Raw \n Mix \n Hot \n Oil \n Wax"},
        "can be earned",
    ),
    ({}, edited("Materials", "5, 4", "5, 40000"), "Tasks!E3: the demand takes about"),
    (
        {},
        edited("Materials", "Raw, 40", "Raw, 0"),
        "Materials!A2: nothing supplies Raw: it has no Opening stock",
    ),
    (
        {},
        edited("Materials", "Raw, 40", "Raw, 0"),
        "Materials!E5: Oil is 4 short at the end: it cannot be made, as",
    ),
    (
        {},
        edited("Tasks", "1, 2, 6", "1, 9, 12"),
        "Tasks!D4: a batch of Cool on Kettle takes at least 9 of Hot",
    ),
    ({}, RING, "Materials!A3: nothing supplies Mix: it is made only from itself"),
    (
        {},
        edited("Flows", "out, Wax", "out, Oil"),
        "Materials!E6: Wax is 4 short at the end: no task gives it",
    ),
    ({}, edited("Materials", "Raw, 40", "Raw, 5"), "Materials!B2: the demand takes at least 5.71 of Raw"),
    (
        {},
        {"Demand": DUE + "Wax, 5, 1"},
        "Demand!C2: Wax is 1 short at Mon 4 Jan 05:00: no batch of it can be ready",
    ),
    ({"Horizon": 5}, {}, "before Mon 4 Jan 06:00. Move the Horizon"),
    (
        {},
        edited("Materials", "Wax, 0, ", "Wax, 9, 8"),
        "Materials!C6: At Mon 4 Jan 00:00, Wax is 1 over its Max",
    ),
    (
        {},
        edited("Materials", "Wax, 0, ", "Wax, 0, 3"),
        "Materials!E6: the Demand for Wax must be in stock at the end",
    ),
]


def test_the_plant_itself_has_no_problem():
    assert problems() == []


@pytest.mark.parametrize(("settings", "sheets", "words"), FAULTS, ids=[own[2][:40] for own in FAULTS])
def test_a_fault_is_named_with_its_cell(settings, sheets, words):
    found = problems(settings, **sheets)
    assert any(words in problem for problem in found), found


def test_all_faults_come_at_once():
    assert (
        len(problems(**edited("Tasks", "3, 4, 10", "3, 12, 10"), **edited("Flows", "0.7, 1", "0.7, 4"))) == 2
    )


def test_times_are_rounded_up_to_the_step_with_a_warning_each():
    sheets = edited("Tasks", "Still, 3", "Still, 2.2") | edited("Flows", "0.7, 1", "0.7, 0.5")
    split = works({"Time step": 1}, **sheets).operations["Split", "Still"]
    assert (split.time, split.flows[1].after) == (3 * HOUR, HOUR)
    assert [text.partition(".  ")[0][:75] for text in problems({"Time step": 1}, **sheets)] == [
        "Tasks!C3: 2.2 h does not fit the Time step of 1 h, and is rounded up to 3 h",
        "Flows!F5: 0.5 h does not fit the Time step of 1 h, and is rounded up to 1 h",
    ]


def test_without_a_step_times_are_kept_unless_they_have_no_usable_measure():
    assert problems(**edited("Tasks", "Still, 3", "Still, 2.25")) == []
    (warning,) = problems(**edited("Tasks", "Still, 3", "Still, 2.99"))
    assert "the time step of 5 min, chosen for this plant, and is rounded up to 3 h" in warning


def test_shares_may_be_percentages_and_prices_negative():
    flows = "Task, Direction, Material, Share (%) \n Stir, in, Raw, 100 \n Split, in, Mix, 40% \n Cool, out, Wax, 250"
    plant = works(Flows=flows, **edited("Materials", "10, 2,", "10, -2.5,"))
    assert ([own[0].least for own in plant.recipes.values()], plant.materials["Mix"].price) == (
        [1, 0.4, 2.5],
        -2.5,
    )


def test_a_share_in_percent_gives_no_warning_but_a_quantity_does():
    assert problems(**edited("Flows", "0.2, 0.7", "20%, 70%")) == []
    (warning,) = problems(**edited("Tasks", "2, 2, 10", "2, 20%, 10"))
    assert "20% is read as 0.2" in warning
