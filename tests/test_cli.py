"""The commands, run as a planner or a nightly job runs them."""

import json
import signal
import subprocess
import sys
import zipfile
from datetime import datetime

import openpyxl
import psutil
import pytest

from tests.support import libreoffice_convert

RESULTS = [
    "Summary",
    "Schedule",
    "Gantt",
    "Production",
    "Stock",
    "Costs",
    "Staffing",
    "Shortages",
    "Changes",
    "Problems",
    "Schedule as solved",
]
COMMAND = [sys.executable, "-m", "xlplanner"]


def run(*arguments):
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120)
    assert "Traceback" not in done.stderr
    return done


def rows(book, sheet):
    return list(openpyxl.load_workbook(book)[sheet].values)


def edit(book, **cells):
    workbook = openpyxl.load_workbook(book)
    for place, value in cells.items():
        sheet, cell = place.split("_")
        workbook[sheet][cell] = value
    workbook.save(book)


@pytest.fixture
def tiny(tmp_path):
    assert run("new", "tiny", tmp_path / "Tiny.xlsx").returncode == 0
    return tmp_path / "Tiny.xlsx"


def test_from_new_through_solve_to_the_sheets(tiny):
    before = tiny.read_bytes()
    done = run("solve", tiny, "--json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["problems"]) == (0, "optimal", [])
    assert (
        answer["objective"] == pytest.approx(answer["bound"]) == pytest.approx(sum(answer["costs"].values()))
    )
    assert "best" in done.stderr
    assert openpyxl.load_workbook(tiny).sheetnames[-len(RESULTS) :] == RESULTS
    header, *schedule = rows(tiny, "Schedule")
    assert header == ("Resource", "Activity", "Product", "Order", "Start", "End", "Quantity", "Locked")
    mango = [row for row in schedule if row[1:3] == ("run", "Mango")]
    assert mango[1][4:7] == (datetime(2027, 1, 5, 6, 15), datetime(2027, 1, 5, 7, 45), 1200)
    assert ("Mango", 0, 0, 1200, 0) in rows(tiny, "Stock")
    assert rows(tiny, "Costs")[-1][-1] == pytest.approx(answer["objective"])
    assert [backup.read_bytes() for backup in (tiny.parent / "xlplanner backups").iterdir()] == [before]
    opened = libreoffice_convert(tiny, "xlsx", tiny.parent / "opened")
    assert rows(opened, "Summary")[1][0] == rows(tiny, "Summary")[1][0]


def test_a_second_solve_leaves_no_litter_and_the_inputs_as_they_were(tiny):
    with zipfile.ZipFile(tiny) as before:
        inputs = {
            name: before.read(name) for name in before.namelist() if "comments" in name or "/sheet" in name
        }
    parts = []
    for _ in range(2):
        assert run("solve", tiny).returncode == 0
        with zipfile.ZipFile(tiny) as after:
            parts.append(sorted(after.namelist()))
            changed = [name for name in inputs if after.read(name) != inputs[name]]
            assert changed == []
    assert parts[0] == parts[1]
    assert sorted(path.name for path in tiny.parent.iterdir()) == ["Tiny.xlsx", "xlplanner backups"]


def test_cbc_finds_the_same_optimum_in_a_copy(tiny):
    before = tiny.read_bytes()
    answers = [
        json.loads(
            run("solve", tiny, "--out", tiny.with_stem(solver), "--set", f"Solver={solver}", "--json").stdout
        )
        for solver in ("HiGHS", "CBC")
    ]
    assert answers[1]["status"] == "optimal"
    assert answers[1]["objective"] == pytest.approx(answers[0]["objective"])
    assert tiny.read_bytes() == before


def test_bad_input_is_listed_with_links_and_the_old_plan_is_set_aside(tiny):
    run("solve", tiny)
    old = rows(tiny, "Schedule")
    edit(tiny, Rates_B2="Botler", Rates_C3="fast")
    assert json.loads(run("check", tiny, "--json").stdout)["problems"][0]["cell"] == "B2"
    for _ in range(2):
        done = run("solve", tiny)
        assert done.returncode == 2
        assert 'Rates!B2: there is no line "Botler". Did you mean "Bottler"?' in done.stderr
    book = openpyxl.load_workbook(tiny)
    assert [book["Problems"][cell].hyperlink.location.replace("'", "") for cell in ("C2", "C3")] == [
        "Rates!B2",
        "Rates!C3",
    ]
    assert "Schedule" not in book.sheetnames
    assert [row[:7] for row in rows(tiny, "Earlier schedule")] == [row[:7] for row in old]


def test_demand_that_cannot_be_met_is_explained(tiny):
    run("solve", tiny)
    edit(tiny, Products_D6=None, Demand_B6=20_000)
    done = run("solve", tiny, "--json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["objective"]) == (1, "infeasible", None)
    (problem,) = answer["problems"]
    assert (problem["sheet"], problem["cell"]) == ("Demand", "B6")
    assert problem["message"].startswith("Mango is 11,200 litres short in Mon: only Bottler can make it")
    assert rows(tiny, "Summary")[1][0].startswith("There is no plan")
    assert "Gantt" not in openpyxl.load_workbook(tiny).sheetnames


@pytest.mark.parametrize(
    "arguments",
    [
        ("--set", "Sede=1"),
        ("--set", "Seed"),
        ("--time-limit", "soon"),
        ("--time-limit", "0"),
        ("--out", "x.txt"),
    ],
)
def test_a_slip_in_the_call_changes_nothing(tiny, arguments):
    before = tiny.read_bytes()
    done = run("solve", tiny, *arguments, "--json")
    assert (done.returncode, len(json.loads(done.stdout)["problems"])) == (2, 1)
    assert tiny.read_bytes() == before


def test_new_never_overwrites_and_suggests_names(tiny):
    assert "exists already" in run("new", "lines", tiny).stdout
    done = run("new", "yoghurt", tiny.with_stem("other"))
    assert (done.returncode, 'Did you mean "yogurt"?' in done.stdout) == (2, True)


def test_an_empty_template_says_what_to_fill_in(tmp_path):
    run("new", "lines", tmp_path / "Empty.xlsx")
    done = run("check", tmp_path / "Empty.xlsx", "--json")
    sheets = [problem["sheet"] for problem in json.loads(done.stdout)["problems"]]
    assert (done.returncode, sheets) == (2, ["Periods", "Lines", "Products", "Rates", "Demand"])


def solving_until(book, sign, *arguments):
    """A running solve, once its progress has shown this sign, and its processes."""
    run("new", "reactors-24", book)
    solve = subprocess.Popen([*COMMAND, "solve", book, "--json", *arguments], stdout=-1, stderr=-1, text=True)
    next(line for line in solve.stderr if sign in line)
    family = psutil.Process(solve.pid).children(recursive=True)
    assert len(family) >= 2
    return solve, family


def still_running(family):
    _, alive = psutil.wait_procs(family, timeout=10)
    return [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize("solver", ["HiGHS", "CBC"])
def test_ctrl_c_writes_the_best_plan_and_leaves_no_process(tmp_path, solver):
    solve, family = solving_until(
        tmp_path / "Long.xlsx", "%", "--set", f"Solver={solver}", "--time-limit", "600"
    )
    solve.send_signal(signal.SIGINT)
    answer = json.loads(solve.communicate(timeout=60)[0])
    assert (solve.returncode, answer["status"]) == (0, "feasible")
    assert answer["objective"] < answer["bound"]
    assert len(rows(tmp_path / "Long.xlsx", "Schedule")) > 100
    assert not still_running(family)


def test_workers_end_when_the_command_is_killed(tmp_path):
    solve, family = solving_until(tmp_path / "Long.xlsx", "%", "--time-limit", "600")
    solve.kill()
    solve.communicate()
    assert not still_running(family)


def test_the_time_limit_and_a_good_enough_gap_each_end_the_search(tmp_path):
    run("new", "reactors-24", tmp_path / "Long.xlsx")
    short = json.loads(run("solve", tmp_path / "Long.xlsx", "--time-limit", "0.1", "--json").stdout)
    assert (short["status"], short["bound"]) == ("feasible", None)
    limits = ("--time-limit", "600", "--set", "Good enough gap=25%")
    rough = json.loads(run("solve", tmp_path / "Long.xlsx", *limits, "--json").stdout)
    assert rough["status"] == "feasible"
    assert rough["bound"] <= 1.25 * rough["objective"]


def test_it_plans_without_a_console(tiny):
    """As under pythonw, which a scheduled task on Windows may use."""
    program = "import sys; sys.stdin = sys.stdout = sys.stderr = None; from xlplanner.cli import main; main()"
    assert subprocess.run([sys.executable, "-c", program, "solve", tiny], timeout=120).returncode == 0
    assert "optimal" in str(rows(tiny, "Summary"))
