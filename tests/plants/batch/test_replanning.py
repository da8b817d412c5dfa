"""At whatever moment a plan is frozen or rolled forward, the rest of it can still be run."""

from dataclasses import replace
from datetime import datetime
from random import Random

import pytest

from tests.plants.batch.random_shops import random_shop
from tests.plants.batch.shop import rule_plan, schedule_of, typed, with_sheets
from tests.plants.kit import RowBook, inputs_of
from xlplanner.planning.inputs import read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import problems_in, study_of
from xlplanner.plants.batch.audit import audit
from xlplanner.plants.batch.data import Plan
from xlplanner.plants.batch.replanning import commit, lock_faults
from xlplanner.plants.batch.rolling import roll
from xlplanner.plants.batch.sheets import UnderWay
from xlplanner.plants.batch.why.conflicts import impossibilities
from xlplanner.tables.problems import errors
from xlplanner.tables.revision import grid_of

SEEDS = range(25)
OVERTAKEN_IN_TIME = 157  # has Same order, and its batches' times suggest another sequence than the units keep


def planned(seed):
    """The sheets with their Schedule, the plan, and a moment within it."""
    sheets = random_shop(seed)
    plant = study_of(read_inputs(RowBook(sheets), {})).plant
    plan = rule_plan(plant)
    moment = Random(seed).randint(1, int(max(step.start for step in plan.steps) * 4)) / 4
    return sheets | {"Schedule": schedule_of(plant, plan)}, plan, moment


def frozen(sheets, moment):
    study = study_of(read_inputs(RowBook(sheets), {"Freeze until": moment})).for_planning()
    return commit(study.plant, study.written), study.written.plan


@pytest.mark.parametrize("seed", [*SEEDS, OVERTAKEN_IN_TIME])
def test_a_frozen_plan_still_holds_and_takes_a_rush_order(seed):
    sheets, plan, moment = planned(seed)
    plant, read = frozen(sheets, moment)
    assert (lock_faults(plant, True), audit(plant, read).breaches) == ([], [])
    sheets["Orders"].append({"Order": "Rush", "Product": "Blue", "Due": moment + 5, "Lateness cost": 99})
    anew = rule_plan(frozen(sheets, moment)[0])
    past = [
        {(s.batch, s.unit, round(s.start, 5)) for s in own.steps if s.start < moment - 1e-6}
        for own in (plan, anew)
    ]
    assert (past[0], len(anew.steps)) == (past[1], len(plan.steps) + 3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_rest_of_a_plan_fits_the_rolled_workbook(seed):
    sheets, plan, moment = planned(seed)
    inputs = read_inputs(RowBook(sheets), {})
    plant = study_of(inputs).plant
    following = read_inputs(revised(inputs, roll(inputs.tables, plant, plan, moment)), {})
    assert errors(problems_in(following)) == []
    rolled = study_of(following).plant
    left = (
        s for s in plan.steps if s.batch in rolled.routes and s.unit in rolled.batch_by_key[s.batch].times
    )
    rest = (replace(s, start=s.start - moment, end=s.end - moment) for s in left)
    verdict = audit(rolled, Plan(tuple(rest)))
    assert verdict.breaches == []
    finishes = {
        name: at - moment for name, at in audit(plant, plan).found.finishes.items() if at > moment + 1e-6
    }
    assert verdict.found.finishes == pytest.approx(finishes, abs=1e-3)
    assert rule_plan(rolled)


def test_a_set_up_that_has_begun_is_not_planned_again():
    sheets = with_sheets({"Units": "Unit, Stage, Setup time \n M1, Mix \n M2, Mix \n F1, Fill, 1"})
    sheets["Settings"] += " \n Start, 2027-01-04 \n Storage, zero wait"
    inputs = read_inputs(RowBook(sheets), {})
    plant = study_of(inputs).plant
    revision = roll(inputs.tables, plant, typed(plant, "A M1 0, A F1 2, B M1 5, B F1 6"), 1.5)
    assert [(row.order, row.unit) for row in revision.rows[UnderWay]] == [("A", "M1"), ("A", "F1")]
    assert problems_in(read_inputs(revised(inputs, revision), {})) == []


def test_the_first_batch_has_its_number_beside_the_others():
    rows = [
        UnderWay(order="A", batch=number, unit="M1", start=datetime(2027, 1, 4), end=2) for number in (1, 2)
    ]
    assert [row[1] for row in grid_of(UnderWay, rows).rows] == ["Batch", 1, 2]


def test_a_freeze_that_leaves_no_open_hours_is_named():
    inputs = inputs_of(
        with_sheets({"Working hours": "Start, End \n 06:00, 22:00"}), **{"Freeze until": "2099-01-01"}
    )
    problems = list(impossibilities(inputs.tables, commit(study_of(inputs).plant, None)))
    assert [(problem.cell, "Freeze until" in problem.message) for problem in problems] == [
        ("A2", True),
        ("A3", True),
    ]
