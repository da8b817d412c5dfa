"""Hand edits, locks, the freeze, the Change cost and rolling forward."""

from dataclasses import replace
from random import Random

import pytest

from tests.plants.flow_line.kit import GOOD, inputs, line, problems, proved, typed
from tests.plants.flow_line.test_optimum import SEEDS
from tests.plants.flow_line.tiny_lines import tiny_line
from tests.plants.kit import inputs_of
from xlplanner.planning.inputs import read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import study_of
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.data import Plan
from xlplanner.plants.flow_line.loading import load
from xlplanner.plants.flow_line.replanning import commit, first_plans, lock_faults
from xlplanner.plants.flow_line.rolling import roll

HEAD = "Resource, Product, Start, End, Quantity, Locked"


def schedule_of(plant, plan, locked=()):
    date = plant.calendar.date
    return [
        {"Resource": run.stage, "Product": run.product, "Start": date(run.start), "End": date(run.end)}
        | {"Quantity": run.quantity, "Locked": "yes" if run in locked else None}
        for run in plan.runs
    ]


def committed(read):
    study = study_of(read)
    return commit(study.plant, study.written)


def written(rows):
    return study_of(inputs(Schedule=f"{HEAD} \n {rows}")).written


def test_one_quantity_gives_the_runs_at_all_stages():
    rates = "Product, Stage, Rate, Yield \n A, Cook, 4, 50% \n A, Dry, 1, 80% \n B, Cook, 1, \n B, Dry, 2,"
    study = study_of(inputs(Rates=rates, Schedule=f"{HEAD} \n Cook, A, 0,,, \n Dry, a, 1,, 4,"))
    assert [run[2:] for run in study.written.plan.runs] == [(0, 2.5, 5), (1, 6, 4)]


def test_figures_that_are_typed_to_the_minute_are_taken_as_meant():
    plan = written("Cook, A, 0,, 4.01, \n Dry, A, 0, 4, 4.008, \n Cook, B, 3,, 4, \n Dry, B, 5,, 4,").plan
    assert audit(line(), plan).breaches == []
    assert [run.start for run in plan.runs] == pytest.approx([0, 0, 3.004, 5.008])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Cook, A, 0,,,", "Schedule!E2: no row of A in this period has an End or a Quantity"),
        ("Oven, A, 0,, 1,", 'Schedule!A2: there is no stage "Oven"'),
        ("Cook,, 0,, 1,", "Schedule!B2: Product is blank"),
        ("Cook, A, 0,, 1e11,", "Schedule!E2: this would take Cook over ten years"),
        ("Cook, A, 0,, 1, \n Cook, A, 0,, 1,", "Schedule!C3: this is the same run as at C2"),
    ],
)
def test_a_row_that_cannot_be_read_is_named(rows, expected):
    assert [str(problem)[: len(expected)] for problem in written(rows).problems] == [expected]


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        ("Cook, A, 7,, 4, yes", {}, "leaves no time for A to pass the other stages within D1"),
        ("Dry, B, 1,, 4, yes", {}, "leaves no time for B"),
        ("Cook, A, 0,, 4, yes \n Dry, A, 0,, 5, yes", {}, "but the 4 from Cook give 4"),
        ("Cook, A, 0,, 2, \n Cook, B, 1.5,, 2,", {"Freeze until": 2}, "needs 1 h in one piece"),
    ],
)
def test_a_lock_that_no_plan_can_keep_is_named(rows, settings, expected):
    (problem,) = problems(settings, Schedule=f"{HEAD} \n {rows}")
    assert problem.sheet == "Schedule" and expected in problem.message


def test_locks_that_lack_only_their_changeover_are_blamed_once_there_is_no_plan():
    plant = committed(inputs(Schedule=f"{HEAD} \n Cook, A, 0,, 2, yes \n Dry, B, 2.5,, 0.5, yes"))
    assert (lock_faults(plant, True), proved(plant).status) == ([], "infeasible")
    assert [breach.about.product for breach in lock_faults(plant, False)] == ["B"]


def test_the_freeze_keeps_a_run_whose_changeover_has_begun():
    plant = committed(inputs({"Freeze until": 2.5}, Schedule=schedule_of(line(), typed(line(), GOOD))))
    assert {run[:2] for run in plant.commitments.past} == {("Cook", "A"), ("Dry", "A"), ("Cook", "B")}


@pytest.mark.parametrize(("cost", "changes"), [(1, 1), (50, 0)])
def test_a_change_is_made_only_if_it_is_worth_the_change_cost(cost, changes):
    schedule, demand = schedule_of(line(), typed(line(), GOOD)), "Product, D1, D2 \n A, 4, \n B, 4, 7"
    plant = committed(inputs({"Change cost": cost}, Schedule=schedule, Demand=demand))
    standing = proved(plant)
    assert (standing.status, audit(plant, standing.plan).costs["Changes"]) == ("optimal", cost * changes)


def solved(seed):
    plant = load(inputs_of(sheets := tiny_line(seed)).tables)
    return sheets, plant, proved(plant)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_optimum_stays_when_a_part_of_it_is_locked_and_frozen(seed):
    (sheets, plant, best), random = solved(seed), Random(seed)
    locked = [run for run in best.plan.runs if random.random() < 0.3]
    freeze = {"Freeze until": random.uniform(0, plant.periods[-1].end)} if random.random() < 0.7 else {}
    plant = committed(inputs_of(sheets | {"Schedule": schedule_of(plant, best.plan, locked)}, **freeze))
    again = proved(plant)
    assert lock_faults(plant, True) == []
    assert (again.status, again.cost) == (best.status, pytest.approx(best.cost, abs=1e-2))
    assert all(audit(plant, plan).unmet is not None for plan in first_plans(plant))


def rolled(read, plan, at):
    following = read_inputs(revised(read, roll(read.tables, load(read.tables), plan, at)), {})
    assert following.is_sound, following.problems
    return load(following.tables)


@pytest.mark.parametrize("seed", SEEDS[1::2])
def test_the_rest_of_a_plan_holds_in_the_rolled_workbook(seed):
    sheets, plant, best = solved(seed)
    sheets["Changeovers"] = [row for row in sheets["Changeovers"] if row["From"] != row["To"]]
    found, at = audit(plant, best.plan).found, Random(seed).randrange(2 * int(plant.periods[-1].end)) / 2
    following = rolled(inputs_of(sheets), best.plan, at)
    shift = plant.calendar.hours(following.calendar.start)
    lots = (runs.values() for runs in found.lots.values() if runs["S0"].start >= at - 1e-4)
    rest = [run._replace(start=run.start - shift, end=run.end - shift) for runs in lots for run in runs]
    verdict = audit(following, Plan(tuple(rest)))
    assert verdict.unmet is not None and (best.cost is None or not verdict.breaches), verdict.breaches
    for product, ledger in found.ledgers.items():
        if not any(
            any(own.shortfall) for own in (*ledger.accounts, *verdict.found.ledgers[product].accounts)
        ):
            assert verdict.found.ledgers[product].stock[-1] == pytest.approx(ledger.stock[-1], abs=1e-5)


def test_rolling_within_a_period_carries_what_is_between_the_stages():
    following = rolled(inputs(), typed(line(), GOOD), 4.5)
    assert [(own.set_up_for, own.ready) for own in following.stages] == [("B", 2.5), ("B", 2.5)]
    assert [run[:2] for run in following.under_way] == [("Cook", "B"), ("Dry", "B")]
    assert following.given == {"A": [4, 0], "B": [4, 0]}


def test_rolling_carries_the_backlog_and_finishes_a_begun_changeover():
    plan = typed(line(), "A Cook 0 3, A Dry 0 3, B Cook 10.5 6, B Dry 13.5 6")
    following = rolled(inputs(), plan, 10)
    assert [(own.set_up_for, own.ready) for own in following.stages] == [("B", 0.5), ("A", 0)]
    assert {name: own[0].demand for name, own in following.accounts.items()} == {"A": [1], "B": [10]}
    assert following.under_way == []


def test_rolled_past_the_end_the_periods_repeat():
    plant, read = line(), inputs()
    plan = replace(typed(plant, GOOD), runs=typed(plant, GOOD).runs[:4])
    following = rolled(read, plan, 20)
    assert plant.calendar.hours(following.calendar.start) == 24
    assert [own.demand for own in following.accounts["B"]] == [[6, 0]]
