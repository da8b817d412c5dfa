"""Reading Schedule back, locks, the freeze, rolling forward, and the result sheets."""

from dataclasses import replace

import pytest

from tests.plants.network.kit import GOOD, WORKS, bound_to, edited, inputs, problems, solved, typed, works
from xlplanner import examples
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import study_of
from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.data import HOUR, Flow, Plan
from xlplanner.plants.network.loading import load
from xlplanner.plants.network.replanning import first_plans
from xlplanner.plants.network.report import report
from xlplanner.plants.network.rolling import roll
from xlplanner.plants.network.shares import shares_in, shares_text
from xlplanner.tables.notation import BadCell

SCHEDULE = "Resource, Product, Start, End, Quantity, Shares, Locked \n "


def sheets_of(plant, plan):
    return {sheet.name: sheet for sheet in report(audit(plant, plan), None).sheets}


def test_shares_are_read_back_whatever_the_materials_are_called():
    names = ("Acid 30%", "Acid", "a; b", "Acid")
    flows = [Flow(name, at < 2, 0.1, 0.9, None) for at, name in enumerate(names)]
    shares = (1 / 3, 2 / 3, 0.25, 0.75)
    assert shares_in(shares_text(flows, shares), flows) == pytest.approx(shares, abs=1e-11)
    assert shares_in("acid out: 12,5 %", flows) == pytest.approx((0.5, 0.5, 0.875, 0.125))
    for text in ("Acid 40%", "Acid in 0.4", "a; b 40%; a; b 40%"):
        with pytest.raises(BadCell, match="does not give the shares of"):
            shares_in(text, flows)


def test_the_written_schedule_is_read_back_as_the_same_plan():
    plant = works()
    plan = typed(plant, "Stir Kettle 0.1 9, Split Still 2.1 9 Oil=44.4444444444%, Cool Kettle 5.1 5")
    records = sheets_of(plant, plan)["Schedule"].records
    assert [row[1] for row in records.rows] == ["run", "cleaning", "run", "run"]
    written = study_of(
        inputs(Schedule=[dict(zip(records.headers, row, strict=True)) for row in records.rows])
    ).written
    assert (written.problems, audit(plant, written.plan).breaches) == ([], [])
    assert [batch[:5] for batch in written.plan.batches] == [batch[:5] for batch in plan.batches]


def test_blanks_in_a_typed_row_are_filled_and_bad_rows_are_named():
    rows = "still, split, 2 \n Still, , 5 \n Still, Boil, 5 \n Still, Split, 8, , , half \n Still, Split, 2"
    written = study_of(inputs(Schedule=SCHEDULE + rows)).written
    assert written.plan == typed(works(), "Split Still 2 10, Split Still 2 10")
    assert sorted(problem.cell for problem in written.problems) == ["B3", "B4", "F5"]


@pytest.mark.parametrize(
    ("settings", "rows", "words"),
    [
        ({}, "Kettle, Stir, 0, , 11, , yes", "over its Max batch"),
        ({}, "Still, Split, 1, , 5, , yes", "takes 5 more of Mix than can be in stock by then"),
        ({"Horizon": 9}, "Kettle, Stir, 8, , 5, , yes", "ends after the Horizon"),
        ({"Freeze until": 7}, "Kettle, Stir, 0 \n Still, Split, 2", "Hot cannot be stored"),
    ],
)
def test_a_lock_that_nothing_can_mend_is_named_without_a_solver(settings, rows, words):
    assert [
        own for own in problems(settings, Schedule=SCHEDULE + rows) if words in own and "Schedule!C" in own
    ]


def test_a_lock_that_other_batches_can_serve_is_no_fault():
    assert problems(Schedule=SCHEDULE + "Still, Split, 2, , 10, , yes") == []


def test_a_change_cost_keeps_a_plan_that_is_only_a_little_slower():
    late = "Stir Kettle 0.5 10, Split Still 2.5 10 Oil=50%, Cool Kettle 5.5 5"
    costs = [
        solved(bound_to(works({"Change cost": cost}), earlier=late), by_rule=False).cost for cost in (0.1, 1)
    ]
    assert costs == pytest.approx([6.3, 6.5])


def rolled(read, plant, plan, hours):
    following = read_inputs(revised(read, roll(read.tables, plant, plan, hours)), {})
    assert following.is_sound, following.problems
    return load(following.tables)


@pytest.mark.parametrize("hours", [0, 1.2, 4, 7, 8, 9.5, 14, 16])
def test_the_rest_of_a_plan_is_valid_in_the_rolled_workbook_and_a_rule_finds_one_too(hours):
    read = read_inputs(book_of(examples.named("resins").folder), {})
    plant = load(read.tables)
    plan, at = next(first_plans(plant)), round(hours * HOUR)
    following, whole = rolled(read, plant, plan, hours), audit(plant, plan)
    rest = Plan(tuple(b._replace(start=b.start - at, end=b.end - at) for b in plan.batches if b.start >= at))
    verdict = audit(following, rest)
    assert (verdict.breaches, verdict.cost) == ([], pytest.approx(whole.cost - hours))
    closing = [[own.closing for own in v.found.accounts.values()] for v in (verdict, whole)]
    assert closing[0] == pytest.approx(closing[1])
    assert audit(following, next(first_plans(following))).breaches == []


def test_rolling_keeps_a_cleaning_that_is_owed_and_the_horizon_s_date():
    settings = WORKS["Settings"] + "\n Horizon, 20"
    read, plant = inputs(Settings=settings), works(Settings=settings)
    following = rolled(read, plant, typed(plant, GOOD), 7)
    assert following.horizon == 13 * HOUR
    assert [b.rule for b in audit(following, typed(following, "Stir Kettle 0.5 2")).breaches] == [
        "units_are_cleaned_between_tasks"
    ]


def test_the_result_sheets_show_the_audit_s_figures():
    plant = works({"Goal": "profit", "Horizon": 8}, Downtime="Resource, Start, End \n Still, 7, 9")
    sheets = sheets_of(plant, typed(plant, f"{GOOD}, Stir Kettle 2 4"))
    assert ("Mix", 0, 0, 14, 10, 0, 4, 0, 4, 10) in sheets["Stock"].records.rows
    assert sheets["Unit use"].records.rows == [
        ("Kettle", 3, 5, 1, 2, 0.75),
        ("Still", 1, 3, 0, 4, pytest.approx(3 / 7)),
    ]
    assert (plant.date(3 * HOUR), "Oil", "made", "Split", "Still", 5, 5) in sheets["Movements"].records.rows
    assert ("Batches", "Stir on Kettle", 2, 6, None) in sheets["Costs"].records.rows
    assert {"Split", "10", "4"} <= {cell.value for cell in sheets["Gantt"].cells.values()}


def test_each_stored_material_has_a_chart_in_steps_against_its_limit():
    plant = works(**edited("Materials", "Raw, 40", "Raw, unlimited"))
    levels = sheets_of(plant, typed(plant, f"{GOOD}, Stir Kettle 2 4"))["Levels"]
    assert [(chart.title, [own.name for own in chart.series]) for chart in levels.charts] == [
        ("Mix", ["Stock", "Max stock"]),
        ("Oil", ["Stock", "Demand"]),
        ("Wax", ["Stock", "Demand"]),
    ]
    mix = [(time.hour, level) for name, _, time, level in levels.records.rows if name == "Mix"]
    assert mix == [(0, 0), (4, 0), (4, 4), (6, 4)]


def test_an_empty_plan_is_reported_too():
    plant = works()
    plant = replace(plant, materials={name: replace(own, demand=0) for name, own in plant.materials.items()})
    assert report(audit(plant, Plan()), None).service == "runs 0 batches"
