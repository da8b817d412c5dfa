"""Hand edits, locks, the freeze, the Change cost, and rolling forward."""

from dataclasses import replace

import pytest

from tests.plants.grades import brute_force, kit
from tests.plants.grades.kit import WORKS, audited, problems, proved, schedule, study, works
from xlplanner.planning.inputs import read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import study_of
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.data import Change, Plan
from xlplanner.plants.grades.replanning import commit, first_plans, lock_faults
from xlplanner.plants.grades.rolling import roll
from xlplanner.plants.plan_sheets import Written
from xlplanner.tables.problems import InputError


def tiny_study(seed):
    sheets, settings = brute_force.sheets_of(brute_force.tiny_plant(seed))
    return study_of(kit.inputs_of(sheets, **kit.SETTINGS | settings))


def bound_to(plant, plan, **settings):
    plant = replace(plant, settings=replace(plant.settings, **settings))
    return commit(plant, Written(plan, {}, [], False, plan))


@pytest.fixture(scope="module")
def solved():
    """Tiny plants that have a plan, each with its best."""
    studies = filter(None, map(tiny_study, range(100, 125)))
    pairs = [(own, standing) for own in studies if (standing := proved(own.plant)).status == "optimal"]
    assert len(pairs) > 8
    return pairs


def test_blank_cells_follow_from_the_rates_and_a_start_to_the_minute_is_taken_as_meant():
    rows = {
        "soda": "R2, , Soda, A, 0, , 13.34",
        "more": "R1, run, soda, a, 2027-01-04 01:20, 4, 999",
        "bagging": "Bagging, , Soda, A, 0, , 10",
        "truck": "Truck, , Brown, C, 7, 8",
    }
    verdict = audited(rows=rows)
    assert (verdict.breaches, verdict.found.in_silos("Soda", -1)) == ([], pytest.approx(40))


def test_times_that_lost_their_fraction_of_a_millisecond_get_it_back_from_the_quantity():
    at = "2027-01-04 01:25:42.857"
    rows = f"{kit.HEAD} \n R2, run, Soda, A, 0, {at}, 10 \n R2, run, Soda, B, {at}, 3, 11"
    first, second = study({"Rate": 7}, Schedule=rows).written.plan.moves
    assert first.end == second.start == 10 / 7


def test_locked_rows_may_miss_an_empty_silo_by_the_rounding_of_their_times():
    rows = ("Bagging, , Soda, A, 2027-01-04 00:14:59.998, , 20, yes", "R2, run, Soda, A, 0, 4, , yes")
    plant = works(
        {"Bagging rate": 20},
        Schedule="\n".join([kit.HEAD, *rows]),
        Silos="Silo, Size, Holds, Opening stock \n A, 60, Soda, 5 \n B, 60 \n C, 60",
    )
    assert proved(plant).status == "optimal"


def test_rows_outside_a_moved_plan_are_left_out_with_a_warning():
    written = study({"Horizon": 6}, Schedule=schedule()).written
    assert (max(move.end for move in written.plan.moves), len(written.plan.moves)) == (6, 5)
    assert [note.severity for note in written.notes] == ["warning"]
    early = schedule(change="R1, changeover, Dark, , 2027-01-03 23:00")
    assert "enter it in Under way" in study(Schedule=early).written.notes[0].message


@pytest.mark.parametrize(
    "row",
    [
        "R1, changeover, Dark, , 1, , , yes",
        "R2, changeover, Low, , 9, , , yes",
        "R2, run, Soda, C, 0.25, 1.75, , yes",
        "R2, run, Water, B, 1, 2, , yes",
        "Bagging, bagging, Soda, A, 0.75, 2.25, 5, yes",
        "Truck, loading, Brown, B, 7, 8, 5, yes",
    ],
)
def test_a_locked_row_stays_in_a_proved_plan(row):
    plant = works({"Horizon": 10}, Schedule=f"{kit.HEAD} \n {row}", Silos=f"{WORKS['Silos']} \n D, 60")
    standing, kept = proved(plant), plant.commitments.kept
    assert (standing.status, lock_faults(plant, True)) == ("optimal", [])
    assert [own for own in (*standing.plan.changes, *standing.plan.moves) if own.locked] == [
        *kept.changes,
        *kept.moves,
    ]


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        (
            {"more": "R2, run, Brown, B, 1, 2, , yes"},
            {},
            "E9: No allowed changeovers bring Brown to the silos at",
        ),
        ({"more": "R2, changeover, High, , 0, , , yes"}, {}, "E9: The changeover of R2 to High would reach"),
        (
            {"more": "Truck, loading, Soda, A, 1, 2, 3, yes"},
            {},
            "E9: 3 more of Soda is loaded by Truck than is due",
        ),
        (
            {"soda": "R2, run, Soda, A, 1, 4"},
            {"Freeze until": 2},
            "E3: No silo takes the 10 that arrive from",
        ),
        ({"bagging": None}, {"Freeze until": 3}, "E6: The warehouse is 10 of Soda short by Mon 4 Jan 03:00"),
    ],
)
def test_what_cannot_be_kept_is_named_without_a_solver(rows, settings, expected):
    assert [own for own in problems(settings, Schedule=schedule(**rows)) if f"Schedule!{expected}" in own]


def test_a_lock_that_only_the_solver_can_refute_is_named():
    plant = works(Schedule=f"{kit.HEAD} \n Bagging, bagging, Brown, A, 0, 1, , yes")
    assert (lock_faults(plant, True), proved(plant).status) == ([], "infeasible")
    assert [own.rule for own in lock_faults(plant, False)] == ["only_what_is_there_is_drawn"]


def test_the_freeze_keeps_the_past_to_the_end_of_its_step_and_frees_the_rest_of_a_run():
    rush = "Grade, Mode, Due, Quantity \n Soda, Bag, 3, 10 \n Water, Truck, 4, 10"
    plant = works({"Freeze until": 1.5}, Schedule=schedule(truck=None), Demand=rush)
    standing = proved(plant)
    assert (standing.status, standing.plan.changes) == ("optimal", (Change("R2", "Low", 2),))
    assert [(m.kind, m.start, m.end) for m in standing.plan.moves if m.start < 2] == [
        ("run", 0, 2),
        ("bagging", 0, 1),
    ]
    assert (
        proved(works({"Freeze until": 3}, Schedule=schedule(truck=None), Demand=rush)).status == "infeasible"
    )


def test_a_change_cost_keeps_changeovers_that_cost_less_than_dropping_them():
    demand = "Grade, Mode, Due, Quantity \n Soda, Bag, 3, 10"
    for change_cost, changes in ((4, 0), (6, 1)):
        standing = proved(works({"Change cost": change_cost}, Schedule=schedule(), Demand=demand))
        assert (standing.status, standing.cost, len(standing.plan.changes)) == (
            "optimal",
            4 + changes,
            changes,
        )


def test_freezing_or_locking_part_of_the_best_plan_keeps_its_cost(solved):
    for number, (own, best) in enumerate(solved):
        moves = tuple(replace(move, locked=at % 2 == number % 2) for at, move in enumerate(best.plan.moves))
        for plant in (
            bound_to(own.plant, best.plan, freeze_until=1 + number % 5),
            bound_to(own.plant, replace(best.plan, moves=moves)),
        ):
            again = proved(plant)
            assert (again.status, again.cost, lock_faults(plant, True)) == (
                "optimal",
                pytest.approx(best.cost),
                [],
            )
            assert next(first_plans(plant)) == plant.commitments.earlier


def rest_of(plan, at):
    changes = (replace(change, step=change.step - at) for change in plan.changes if change.step >= at)
    moves = filter(None, (move.within(at, 1e9) for move in plan.moves))
    return Plan(tuple(changes), tuple(replace(m, start=m.start - at, end=m.end - at) for m in moves))


def test_the_rest_of_a_plan_is_valid_in_the_rolled_workbook_and_ends_alike(solved):
    carried = 0
    for (own, best), at in ((pair, at) for pair in solved for at in (1, 2, 3)):
        revision = roll(own.inputs.tables, own.plant, best.plan, at)
        settings = kit.SETTINGS | vars(own.plant.settings) | {"start": revision.settings["start"]}
        given = {name: settings[name] or "" for name in ("start", "rate", "bagging_rate", "warehouse_size")}
        inputs = read_inputs(revised(own.inputs, revision), given | {"Time step": 1, "Horizon": 5 - at})
        if following := study_of(inputs):
            before, after = audit(own.plant, best.plan), audit(following.plant, rest_of(best.plan, at))
            assert (after.breaches, after.found.output) == ([], before.found.output[at:])
            assert after.found.bags[-1] == pytest.approx(before.found.bags[-1])
            assert after.costs["Safety stock"] == pytest.approx(before.costs["Safety stock"])
            carried += bool(following.plant.under_way)
        else:
            errors = [p.message for p in inputs.problems if p.severity == "error"]
            assert all("no rows yet" in own or "leads to" in own for own in errors), errors
    assert carried > 3


def test_rolling_carries_what_is_owed_and_starts_with_a_time_step():
    grades = "Grade, Backlog cost \n Water \n Soda, 1 \n Grey \n Brown"
    own = study(Schedule=schedule(bags="Bag, loading, Soda, , 2, 3, 4"), Grades=grades)
    revision = roll(own.inputs.tables, own.plant, own.written.plan, 2.5)
    demand, under_way = revision.rows.values()
    assert [(row.grade, row.due.hour, row.quantity) for row in demand] == [("Soda", 3, 6), ("Brown", 8, 20)]
    assert [(row.source, row.target, row.start.hour) for row in under_way] == [("Light", "Dark", 2)]
    assert revision.notes == ["It starts with the next time step, at Mon 4 Jan 03:00."]
    with pytest.raises(InputError, match="Give a time within it"):
        roll(own.inputs.tables, own.plant, own.written.plan, 9)
