"""What every plant type must do. Each is tried on the smallest of its examples that has scenarios."""

import functools
import shutil
from datetime import timedelta

import openpyxl
import pytest

import xlplanner
from tests.books.live import engine
from tests.books.live.fixtures import at_once, look, reopened, services, titles  # noqa: F401
from xlplanner import examples, plants
from xlplanner.planning.conclusion import ALL_RESULTS
from xlplanner.planning.inputs import book_of, read_inputs

SECONDS = 2.5  # nothing here depends on how far a search gets
ODD = timedelta(minutes=7)  # no search would choose such a time
NEVER_STOP = ("grades",)


@pytest.fixture(scope="module", params=plants.FOLDERS)
def kind(request):
    return plants.load(request.param)


@functools.cache
def example_of(type_name):
    folders = [examples.named(name).folder for name in examples.names()]
    folders.sort(key=lambda folder: sum(file.stat().st_size for file in folder.iterdir()))
    fitting = (own for own in folders if (own / "Scenarios.csv").exists())
    return next(own.name for own in fitting if read_inputs(book_of(own), {}).kind.name == type_name)


@pytest.fixture(scope="module")
def solved(kind, tmp_path_factory):
    path = xlplanner.new(example_of(kind.name), tmp_path_factory.mktemp("solved") / "Plant.xlsx")
    return xlplanner.solve(path, time_limit=SECONDS)


@pytest.fixture
def book(solved, tmp_path):
    return shutil.copy(solved.path, tmp_path / "Plant.xlsx")


def rows_of(path):
    """Each with its number."""
    headers, *rows = openpyxl.load_workbook(path)["Schedule"].values
    return [dict(zip(headers, row, strict=True), row=number) for number, row in enumerate(rows, 2)]


def runs_of(path):
    """In order of time."""
    return sorted((row for row in rows_of(path) if row["Activity"] == "run"), key=lambda row: row["Start"])


def facts(run):
    return run["Resource"], run["Product"], run["Order"], run["Start"], run["End"], run["Quantity"]


def type_schedule(path, runs):
    workbook = openpyxl.load_workbook(path)
    sheet = workbook["Schedule"]
    sheet.delete_rows(2, sheet.max_row)
    for number, run in enumerate(runs, 2):
        for header in sheet[1]:
            sheet.cell(number, header.column, run[header.value])
    workbook.save(path)


def moved(run, by, **changes):
    return run | {"Start": run["Start"] + by, "End": run["End"] + by} | changes


def unusual(kind, run):
    """In a plant that never stops, the grade that arrives would not fit a later run, so it is cut short."""
    if kind.name not in NEVER_STOP:
        return moved(run, ODD)
    share = 1 - ODD / (run["End"] - run["Start"])
    return run | {"End": run["End"] - ODD, "Quantity": round(share * run["Quantity"], 6)}


def colliding(runs, **changes):
    """The first two runs of one resource, both at the time of the first."""
    first = runs[0]
    second = next(run for run in runs[1:] if run["Resource"] == first["Resource"])
    return [first | changes, moved(second, first["Start"] - second["Start"], **changes)]


def test_the_template_has_every_sheet_with_help_and_asks_for_the_needed_ones(kind, tmp_path):
    path = xlplanner.new(kind.name, tmp_path / "Template.xlsx")
    workbook = openpyxl.load_workbook(path)
    for declared in kind.sheets:
        assert all(header.comment.text for header in workbook[declared.sheet][1]), declared.sheet
    asked = [problem.sheet for problem in xlplanner.check(path) if problem.severity == "error"]
    assert sorted(asked) == sorted(declared.sheet for declared in kind.sheets if declared.needed)


def test_check_passes_the_example_and_names_a_spoilt_cell_in_each_needed_sheet(kind, tmp_path):
    path = xlplanner.new(example_of(kind.name), tmp_path / "Plant.xlsx")
    assert xlplanner.check(path) == []
    workbook, needed = openpyxl.load_workbook(path), [own.sheet for own in kind.sheets if own.needed]
    for name in needed:
        workbook[name]["A2"] = "#REF!"
    workbook.save(path)
    assert {(name, "A2") for name in needed} <= {(p.sheet, p.cell) for p in xlplanner.check(path)}
    with pytest.raises(xlplanner.InputError):
        xlplanner.solve(path)


def test_without_the_setting_the_sheets_show_the_plant_type(kind):
    tables = xlplanner.read(example_of(kind.name))
    tables["Settings"] = tables["Settings"].query("Setting != 'Plant type'")
    assert xlplanner.check(tables) == []


def test_solve_gives_a_priced_plan_and_only_declared_sheets(kind, solved, tmp_path):
    assert (solved.status in ("optimal", "feasible"), solved.problems) == (True, [])
    assert abs(solved.objective) == pytest.approx(abs(sum(solved.costs.values())))
    before = openpyxl.load_workbook(xlplanner.new(example_of(kind.name), tmp_path / "New.xlsx"))
    after = openpyxl.load_workbook(solved.path)
    assert all(list(sheet.values) == list(after[sheet.title].values) for sheet in before)
    results = set(after.sheetnames) - set(before.sheetnames)
    assert {"Summary", "Schedule", "Gantt", "Costs", "Changes"} <= results <= {*ALL_RESULTS, *kind.views}


def test_an_untouched_plan_audits_to_its_figure_and_is_never_made_worse(solved, book):
    audited, again = xlplanner.audit(book), xlplanner.solve(book, stop=at_once())
    assert (audited.status, audited.problems) == ("feasible", [])
    assert audited.costs == pytest.approx(solved.costs, abs=1e-3)
    assert sum(again.costs.values()) <= sum(solved.costs.values()) + 1e-3


def test_the_audit_names_the_row_of_a_hand_edit_that_breaks_a_rule(book):
    edited = colliding(runs_of(book))
    others = [row for row in rows_of(book) if row["row"] not in {own["row"] for own in edited}]
    type_schedule(book, [*edited, *others])
    result = xlplanner.audit(book)
    assert result.status == "infeasible"
    assert {"2", "3"} & {problem.cell[1:] for problem in result.problems if problem.sheet == "Schedule"}
    assert list(result.tables["Changes"]["Change"]) == ["moved"]


def test_a_locked_row_stays_exactly_and_stays_locked(kind, book):
    locked = unusual(kind, runs_of(book)[0]) | {"Locked": "yes"}
    type_schedule(book, [locked])
    assert xlplanner.solve(book, time_limit=SECONDS).status in ("optimal", "feasible")
    runs = runs_of(book)
    assert ([facts(run) for run in runs if run["Locked"]], len(runs) > 1) == ([facts(locked)], True)


def test_locks_that_cannot_be_kept_are_named_and_the_schedule_stays(book):
    type_schedule(book, colliding(runs_of(book), Locked="yes"))
    before, result = runs_of(book), xlplanner.solve(book)
    assert (result.status, runs_of(book)) == ("infeasible", before)
    assert {problem.sheet for problem in result.problems if problem.cell} == {"Schedule"}
    assert xlplanner.check(book) == result.problems


def test_a_freeze_keeps_the_past_and_adds_nothing_to_it(kind, book):
    first = runs_of(book)[0]
    first = first if kind.name in NEVER_STOP else moved(first, ODD)  # its past may have no gap
    type_schedule(book, [first])
    until = first["Start"] + ODD
    assert xlplanner.solve(book, freeze_until=until, time_limit=SECONDS).status in ("optimal", "feasible")
    kept, following, *_ = runs_of(book)
    assert (facts(kept), following["Start"] >= until) == (facts(first), True)


def test_the_rolled_workbook_is_planned_from_that_time_on(book, tmp_path):
    runs = runs_of(book)
    moment = runs[len(runs) // 2]["Start"]
    xlplanner.roll(book, tmp_path / "Next.xlsx", at=moment)
    assert xlplanner.solve(tmp_path / "Next.xlsx", stop=at_once()).objective is not None
    assert runs_of(tmp_path / "Next.xlsx")[0]["Start"] >= moment


def test_scenarios_are_compared_and_the_plan_is_left_alone(book):
    names, before = list(dict.fromkeys(xlplanner.read(book)["Scenarios"]["Scenario"])), runs_of(book)
    result = xlplanner.compare(book, time_limit=SECONDS)
    assert list(result.tables["Comparison"]["Scenario"]) == ["Base", *names]
    objectives = {own.objective for own in result.scenarios.values()}
    assert (None in objectives, len(objectives) > 1, runs_of(book)) == (False, True, before)


def test_the_live_book_gets_the_same_sheets_as_a_file(kind, services, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setenv("HOME", str(tmp_path))
    path = xlplanner.new(example_of(kind.name), tmp_path / "File.xlsx")
    with engine.excel_on(services) as excel:
        book = excel.open(shutil.copy(path, tmp_path / "Live.xlsx"))
        inputs, expected = titles(book), xlplanner.solve(path, stop=at_once())
        result = xlplanner.solve(book, stop=at_once())
        live, file = reopened(book, tmp_path), openpyxl.load_workbook(path)
        assert xlplanner.audit(book).objective == pytest.approx(expected.objective)
    assert (result.objective, result.problems, result.path) == (expected.objective, [], None)
    assert live.sheetnames == file.sheetnames and len(live.sheetnames) > len(inputs)
    for name in live.sheetnames[len(inputs) :]:
        assert look(live[name]) == look(file[name]), name
