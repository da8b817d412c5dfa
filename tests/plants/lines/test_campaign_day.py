"""The planner's day with long campaigns: result sheets, hand edits, rolling forward, scenarios and why."""

from datetime import datetime, timedelta

import pytest

from tests.plants.kit import DirectLink, inputs_of
from tests.plants.lines.kit import plant_of, proved
from xlplanner.planning.inputs import read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import in_scenario, study_of
from xlplanner.plants.lines.audit import audit
from xlplanner.plants.lines.data import Cleaning, Plan, Run
from xlplanner.plants.lines.loading import load
from xlplanner.plants.lines.model.formulation import LinesFormulation
from xlplanner.plants.lines.report import report
from xlplanner.plants.lines.rolling import roll
from xlplanner.plants.lines.why.answers import answers_by_arithmetic
from xlplanner.plants.lines.why.conflicts import explain
from xlplanner.plants.lines.why.inquiry import Inquiry
from xlplanner.solving.task import Options
from xlplanner.solving.workbench import Workbench

HEADER = "Resource,Activity,Product,Start,End"
# The rest of a changeover until 2, a until 8, a changeover until 12, then b with a cleaning from 15 to 17.
FURNACE = {
    "Periods": "Period,Start,End\nJan,0,10\nFeb,10,20",
    "Lines": "Line,May stand idle,Set up for,Changeover left,Max run between cleanings,Cleaning time\n"
    "F,no,a,2,9,2",
    "Products": "Product,Shortfall cost,Closing target,Closing target cost\na,9,70,1\nb,9",
    "Rates": "Product,Line,Rate,Yield\na,F,10\nb,F,10,80%",
    "Demand": "Product,Feb\nb,8",
    "Families": "Family,Min campaign\na,5\nb,30",
    "Changeovers": "Time\n4",
    "Locations": "Storage,Overflow cost\n90,2",
    "Schedule": f"{HEADER}\nF,run,a,2,8\nF,run,b,12,15\nF,cleaning,b,15,17\nF,run,b,17,20",
}


def at(hours):
    return datetime(2027, 1, 4) + timedelta(hours=hours)


def audited(sheets):
    study = study_of(inputs_of(sheets))
    return study, audit(study.plant, study.written.plan)


def sheet_of(verdict, name):
    return next(sheet for sheet in report(verdict, None).sheets if sheet.name == name)


def test_schedule_lists_the_changeover_under_way_and_the_running_around_a_cleaning():
    _, verdict = audited(FURNACE)
    assert verdict.breaches == []
    assert [(*row[1:3], *row[4:7]) for row in sheet_of(verdict, "Schedule").records.rows] == [
        ("changeover", "a", at(0), at(2), None),
        ("run", "a", at(2), at(8), 60),
        ("changeover", "b", at(8), at(12), None),
        ("run", "b", at(12), at(15), 24),
        ("cleaning", "b", at(15), at(17), None),
        ("run", "b", at(17), at(20), 24),
    ]
    assert {"2 h", "4 h", "cleaning"} <= {cell.value for cell in sheet_of(verdict, "Gantt").cells.values()}


def test_the_gantt_does_not_repeat_a_family_in_the_names_of_its_products():
    sheets = {
        "Periods": "Period,Start,End\nJan,0,10",
        "Lines": "Line\nF",
        "Products": "Product,Family\nClear,Clear\nClear solar,Clear\nClearview,Clear",
        "Rates": "Product,F\nClear,1\nClear solar,1\nClearview,1",
        "Demand": "Product,Jan\nClear,1",
        "Schedule": f"{HEADER}\nF,run,Clear,0,4\nF,run,Clear solar,4,7\nF,run,Clearview,7,10",
    }
    labels = {cell.value for cell in sheet_of(audited(sheets)[1], "Gantt").cells.values()}
    assert {"Clear", "solar", "Clearview"} <= labels


def test_the_results_show_yield_loss_closing_target_overflow_and_cleanings():
    _, verdict = audited(FURNACE)
    result, stock = report(verdict, None), sheet_of(verdict, "Stock")
    figures = {figure.name: figure.value for figure in result.figures}
    expected = {"Yield loss": 12, "Below closing target": 10, "Most above the storage": 10, "Cleanings": 1}
    assert {name: figures[name] for name in expected} == pytest.approx(expected)
    assert figures["Changeovers"] == 2
    assert sheet_of(verdict, "Production").records.rows[1] == ("b", 0, 48, 48, pytest.approx(12))
    assert stock.records.rows[0] == ("a", 0, 60, 60, 70, 10)
    assert [stock.cells[4, column].value for column in (0, 2, 3)] == ["Above storage", 0, 10]
    assert result.sections["Use of each line"].rows == [("F", 108, 12, 0, 6, 2, 0, 1)]


@pytest.mark.parametrize(
    "rows",
    [
        "F,run,b,12,15\nF,cleaning,,15\nF,run,b,17,20",
        "F,run,b,17,20\nF,cleaning,b,15,17\nF,run,b,12,15",
        "F,run,b,12,15\nF,cleaning,b,15.01,17.01\nF,run,b,17,20",
    ],
)
def test_a_cleaning_may_be_typed_without_its_end_out_of_order_or_to_the_minute(rows):
    study, verdict = audited(FURNACE | {"Schedule": f"{HEADER}\nF,run,a,2,8\n{rows}"})
    assert study.written.plan.runs[1] == Run("F", "b", 12, 20, 48, (Cleaning(15, pytest.approx(17)),))
    assert (study.written.problems, verdict.breaches) == ([], [])


def test_a_cleaning_beside_no_run_is_passed_over_with_a_warning():
    study, verdict = audited(
        FURNACE | {"Schedule": f"{HEADER}\nF,run,a,2,8\nF,cleaning,,9,10\nF,run,b,12,20"}
    )
    (problem,) = study.written.problems
    assert (problem.cell, problem.severity) == ("D3", "warning")
    assert [breach.rule for breach in verdict.breaches] == ["lines_are_cleaned_in_time"]


@pytest.mark.parametrize(
    ("moment", "state", "down_for"),
    [
        (1, ("a", 0, 1, 0), []),
        (5, ("a", 3, 0, 3), []),
        (9, ("b", 0, 3, 6), []),
        (14, ("b", 2, 0, 8), []),
        (16, ("b", 3, 0, 0), [1]),
        (19, ("b", 5, 0, 2), []),
    ],
)
def test_rolling_forward_carries_what_is_under_way(moment, state, down_for):
    study, _ = audited(FURNACE)
    revision = roll(study.inputs.tables, study.plant, study.written.plan, moment)
    plant = load(read_inputs(revised(study.inputs, revision), {}).tables)
    line = plant.lines["F"]
    assert (line.set_up_for, line.campaign_so_far, line.changeover_left, line.run_since_cleaning) == state
    assert [down.end - down.start for down in plant.downtime["F"] if not down.is_changeover] == down_for


def test_better_quantities_leave_no_run_of_a_minute_at_the_end_of_a_campaign():
    sheets = {
        "Periods": "Period,Start,End\nJan,0,10\nFeb,10,20",
        "Lines": "Line,May stand idle,Set up for\nF,no,a",
        "Products": "Product,Shortfall cost\na,9\nb,9",
        "Rates": "Product,F\na,1\nb,1",
        "Demand": "Product,Feb\na,10\nb,6",
        "Changeovers": "Time\n4",
    }
    plant = plant_of(sheets)
    too_long = Plan((Run("F", "a", 0, 10, 10), Run("F", "a", 10, 12, 2), Run("F", "b", 16, 20, 4)))
    held = Workbench(LinesFormulation(plant), DirectLink(audit, plant), Options("HiGHS")).hold(too_long)
    assert [(run.product, run.quantity) for run in held.plan.runs] == [("a", 10), ("b", 6)]


def test_a_small_shortage_does_not_show_as_full_service():
    _, verdict = audited(FURNACE | {"Demand": "Product,Feb\nb,48.01"})
    assert report(verdict, None).figures[0].number_format == "0.00%"


@pytest.mark.parametrize(("least", "words"), [(71, "71 h"), (240, "10 days"), (78.5, "3 days 6 h 30 min")])
def test_long_campaigns_are_told_in_days(least, words):
    _, verdict = audited(FURNACE | {"Families": f"Family,Min campaign\na,{least}\nb"})
    (breach,) = verdict.breaches
    assert f"has run for 6 h, less than its Min campaign of {words}." in str(breach)


def test_scenarios_change_the_new_figures():
    changes = "S,Families,a,Min campaign,,0.5\nS,Lines,F,May stand idle,yes\nS,Rates,b,Yield,50%\n"
    changes += "S,Products,,Closing target,,2\nS,Settings,,Holding cost on,peak stock"
    inputs = inputs_of(FURNACE | {"Scenarios": f"Scenario,Sheet,For,Column,Set to,Times\n{changes}"})
    plant = load(in_scenario(inputs, "S").tables)
    store = plant.stores["", "a"]
    assert (plant.families["a"].min_campaign, plant.lines["F"].may_stand_idle) == (2.5, True)
    assert (plant.rates["F", "b"].rate, store.closing_target, store.arrivals_held) == (5, 140, 1)


def test_a_shortage_names_the_campaign_and_a_shorter_one_is_tried():
    sheets = FURNACE | {"Demand": "Product,Jan\nb,8", "Families": "Family,Min campaign\na,5\nb,6"}
    _, verdict = audited(sheets)
    inquiry = Inquiry(verdict)
    plans = {number: proved(trial.task.plant)[0].plan for number, trial in enumerate(inquiry.trials)}
    (answer,) = inquiry.answers(verdict, plans).values()
    assert "F is full; F must first run a for 5 h; a campaign of b takes" in answer.cause
    assert answer.cure == "half the Min campaign on F would cover it"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"Products": "Product,Shortfall cost,Closing target,Closing target cost\na,1,70,5\nb"},
            "Closing target",
        ),
        (
            {
                "Products": "Product,Shortfall cost,Price\na,0,1\nb",
                "Products by period": "Product,Period,Price\na,Feb,9",
                "Settings": "Setting,Value\nGoal,profit",
                "Demand": "Product,Jan,Feb\na,10,60",
            },
            "earns more in a later period",
        ),
    ],
)
def test_stock_that_is_kept_back_says_what_for(changes, cause):
    _, verdict = audited(FURNACE | {"Demand": "Product,Jan\na,10", "Locations": ""} | changes)
    (answer,) = answers_by_arithmetic(verdict).values()
    assert (answer.finding, cause in answer.cause) == ("costs more to deliver than to miss", True)


def test_a_line_that_has_no_room_for_its_output_names_the_cells_that_conflict():
    sheets = FURNACE | {"Locations": "Storage\n20", "Schedule": ""}
    plant = plant_of(sheets)
    standing, _ = proved(plant)
    problems = list(explain(inputs_of(sheets).tables, audit(plant, standing.plan), True))
    assert standing.status == "infeasible"
    assert any("Locations!A2" in str(problem) for problem in problems), problems
