"""What the sheets mean."""

import math

import pytest

from tests.plants.batch.shop import shop, with_sheets
from tests.plants.kit import inputs_of
from xlplanner.planning.study import in_scenario
from xlplanner.plants.batch.data import Closed, Stage
from xlplanner.plants.batch.loading import load


def spans(plant, unit, count):
    return [(span.start, span.end) for span in plant.units[unit].closed[:count]]


def test_processing_reads_the_same_as_a_list_and_with_units_across():
    rows = "Product, Unit, Time (min) \n red, m1, 120 \n Red, M2, 240 \n RED, F1, 180 \n Blue, M1, 60 \n Blue, F1, 120"
    assert shop(Processing=rows).routes == shop().routes


def test_a_product_skips_a_stage_without_a_time():
    plant = shop(Processing="Product, M1, M2, F1 \n Red, 2, 4, 3 \n Blue, 0, -, 2")
    assert plant.routes["B", 1] == {"Fill": {"F1": 2}}


@pytest.mark.parametrize(
    ("quantity", "own_size", "batches"),
    [
        (5, "", [2, 2, 1]),
        (4, "", [2, 2]),
        (1, "", [1]),
        ("", "", [None]),
        (5, 4, [4, 1]),
        (2.1, 0.7, [0.7] * 3),
    ],
)
def test_a_quantity_is_split_by_the_batch_size(quantity, own_size, batches):
    orders = f"Order, Product, Quantity, Batch size \n A, Red, {quantity}, {own_size}"
    plant = shop(Orders=orders, Products="Product, Batch size \n Red, 2")
    assert [batch.quantity for batch in plant.batches] == pytest.approx(batches)


@pytest.mark.parametrize(
    ("row", "stage"),
    [
        (", ,", Stage("Mix", max_wait=0)),
        (", 2, 1", Stage("Mix", max_wait=2, transfer_time=1)),
        ("unlimited, ,", Stage("Mix")),
        ("none, 2,", Stage("Mix", max_wait=2, blocks=True)),
    ],
)
def test_stages_overrides_the_setting_for_storage(row, stage):
    plant = shop({"Storage": "zero wait"}, Stages=f"Stage, Storage, Max wait, Transfer time \n mix, {row}")
    assert plant.stages == [stage, Stage("Fill", max_wait=0)]


def test_the_pair_decides_a_changeover_and_then_the_unit_its_stage_and_any():
    rows = (
        "Resource, From, To, Time \n , , , 1 \n Mix, , , 2 \n M2, , , 3 \n , Blue, Red, 4 \n Mix, Red, Red, 5"
    )
    change = shop(Changeovers=rows).changeover
    assert [change(unit, "Red", "Blue").time for unit in ("F1", "M1", "M2")] == [1, 2, 3]
    assert (change("M2", "Blue", "Red").time, change("M2", "Red", "Red").time) == (4, 5)
    assert change("F1", "Red", "Red") is None


def test_changeovers_may_be_a_matrix_or_follow_from_attributes():
    matrix = shop(Changeovers="Resource, From, Red, Blue \n Fill, Red, , 2 \n Fill, Blue, 1,")
    ruled = shop(
        Products="Product, Shade \n Red, dark \n Blue, light",
        Changeover_rules="Resource, Attribute, From, To, Time \n Fill, Shade, , , 1 \n Fill, Shade, dark, light, 2",
    )
    for plant in (matrix, ruled):
        assert [plant.changeover("F1", *pair).time for pair in (("Red", "Blue"), ("Blue", "Red"))] == [2, 1]
        assert plant.changeover("M1", "Red", "Blue") is None


def test_the_most_specific_working_hours_count_and_touching_rows_are_one_stretch():
    rows = [
        {"Days": "Mon-Fri", "Start": "06:00", "End": "14:00"},
        {"Days": "Mon-Fri", "Start": "14:00", "End": "22:00"},
        {"Resource": "Fill", "Days": "Sun", "Start": "22:00", "End": "06:00"},
        {"Resource": "M2", "Start": "00:00", "End": "24:00"},
    ]
    plant = shop(Working_hours=rows)
    assert spans(plant, "M1", 6) == [(-50, 6), (22, 30), (46, 54), (70, 78), (94, 102), (118, 174)]
    assert spans(plant, "F1", 2) == [(6, 166), (174, 334)]
    assert (plant.units["M2"].closed, plant.units["F1"].closed[-1].end) == ((), math.inf)


def test_working_hours_reach_as_far_as_a_plan_may():
    orders = "Order, Product, Quantity, Batch size, Release \n A, Red, 30, 1, 1680"
    plant = shop(Orders=orders, Working_hours="Days, Start, End \n Mon, 06:00, 10:00")
    assert plant.units["F1"].closed[-1].start > (10 + 2 * 30) * 168


def test_downtime_is_for_a_unit_a_stage_or_all():
    plant = shop(Downtime="Resource, Start, End, Leaves clean \n M2, 5, 6, yes \n Mix, 3, 4, \n , 1, 2,")
    assert plant.units["M2"].closed == (Closed(1, 2), Closed(3, 4), Closed(5, 6, leaves_clean=True))
    assert spans(plant, "F1", 9) == [(1, 2)]


def in_a_scenario(*rows):
    headers = ("Sheet", "For", "Column", "Set to", "Times")
    changes = [{"Scenario": "S", **dict(zip(headers, row, strict=False))} for row in rows]
    return in_scenario(inputs_of(with_sheets({"Scenarios": changes})), "S")


def test_a_scenario_may_add_an_order_a_unit_and_a_day_of_downtime():
    inputs = in_a_scenario(
        ("Orders", "Rush, Blue"),
        ("Orders", "Rush", "Due", "3"),
        ("Units", "F2, Fill"),
        ("Processing", "Blue, F2", "Time", "5"),
        ("Processing", "Mix", "Time", None, 2),
        ("Downtime", "Mix, Tue"),
        ("Downtime", "F1, 2027-01-06"),
    )
    assert inputs.problems == []
    plant = load(inputs.tables)
    assert (plant.orders["Rush"].due, plant.routes["Rush", 1]) == (
        3,
        {"Mix": {"M1": 2}, "Fill": {"F1": 2, "F2": 5}},
    )
    assert [spans(plant, unit, 9) for unit in ("M2", "F1", "F2")] == [[(24, 48)], [(48, 72)], []]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("Orders", "Rush"), "a new one needs Product"),
        (("Orders", "Rush", "Due", "3"), 'nothing in the data is called "Rush"'),
        (("Downtime", "M1, Someday"), 'nothing in the data is called "Someday"'),
        (("Downtime", "M1"), "a new one needs Start and End"),
    ],
)
def test_a_scenario_that_is_not_complete_is_named_with_its_cell(row, words):
    (problem,) = in_a_scenario(row).problems
    assert (problem.sheet, problem.cell, words in problem.message) == ("Scenarios", "C2", True)
