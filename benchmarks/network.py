"""Network plants through the whole command, beside the plain model. It prints a table for the manual.

python -m benchmarks.network [--alone | --plain] [CASE ...]

`--alone` leaves out the plain model, and `--plain` runs nothing else.
"""

import json
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import xlplanner
from benchmarks.measuring import measure
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.network.loading import load
from xlplanner.plants.network.model.formulation import Timetable
from xlplanner.plants.network.model.frame import Frame
from xlplanner.solving.engine import Request
from xlplanner.solving.highs import HighsEngine

SHARED = Path(__file__).resolve().parents[2] / "shared"
HEADERS = (
    "Case",
    "Limit",
    "Target",
    "Result",
    "Bound",
    "Took",
    "Memory",
    "Plain model",
    "Its bound",
    "Its time",
)


class Case(NamedTuple):
    folder: str
    limit: int
    target: str
    hours: int = 0  # that the plain model is given, for makespan
    times: int = 1  # the demand
    has_cleaning: bool = False


CASES = {
    "multipurpose-small": Case("cases/multipurpose-small", 10, "28, proved", hours=40),
    "multipurpose-large": Case("cases/multipurpose-large", 30, "at most 49", hours=60),
    "kondili_h10": Case("benchmarks/kondili_h10", 10, "2,744.375, proved"),
    "kondili_cookbook_h16": Case("benchmarks/kondili_cookbook_h16", 10, "4,870.333, proved"),
    "large-fourfold": Case("cases/multipurpose-large", 60, "a plan and a bound", hours=200, times=4),
    "large-with-cleaning": Case("cases/multipurpose-large", 30, "", hours=90, has_cleaning=True),
}


def workbook_of(case: Case, path: Path) -> Path:
    """The raw material of these cases is unlimited, so it matches any demand."""
    tables = xlplanner.read(SHARED / case.folder)
    if case.times > 1:
        tables["Materials"]["Demand"] = tables["Materials"]["Demand"].astype(float) * case.times
    if case.has_cleaning:
        tables["Tasks"]["Cleaning time"] = tables["Tasks"]["Time"].astype(float) / 2
    return xlplanner.new(tables, path)


def _figure(value: float | None) -> str:
    return "none" if value is None or abs(value) > 1e15 else f"{value:,.3f}".rstrip("0").rstrip(".")


def ours(case: Case, book: Path) -> Sequence[str]:
    run = measure("xlplanner", "solve", book, "--time-limit", case.limit, "--json")
    result = json.loads(run.output)
    bound = "proved" if result["status"] == "optimal" else _figure(result["bound"])
    return _figure(result["objective"]), bound, f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB"


def plain(case: Case, book: Path) -> Sequence[str]:
    """All starts up to a given horizon, with the makespan as a variable, handed whole to HiGHS."""
    plant, began = load(read_inputs(book_of(book), {}).tables), time.monotonic()
    frame, end, sign = Frame(plant), plant.horizon or case.hours * HOUR, plant.settings.sign
    table = Timetable(frame, frame.starts(0, end, end), end)
    table.charge_the_goal()
    if plant.goal == "makespan":
        table.model.charge(1.0, makespan := table.model.amount())
        for (operation, start), own in table.loads.items():
            table.model.require(makespan >= (start + operation.time) / HOUR * own.batches)
    outcome = HighsEngine(table.model, seed=0).solve(Request(case.limit))
    return (
        _figure(sign * outcome.solution.objective) if outcome.solution else "no plan",
        "proved" if outcome.finished else _figure(round(sign * outcome.bound, 1)),
        f"{time.monotonic() - began:.1f} s",
    )


def main(arguments: Sequence[str]) -> None:
    print(f"| {' | '.join(HEADERS)} |\n" + "| --- " * len(HEADERS) + "|", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name in [own for own in arguments if not own.startswith("--")] or CASES:
            case, book = CASES[name], workbook_of(CASES[name], Path(scratch, f"{name}.xlsx"))
            theirs = ("",) * 3 if "--alone" in arguments else plain(case, book)
            own = ("",) * 4 if "--plain" in arguments else ours(case, book)
            print(f"| {' | '.join((name, f'{case.limit} s', case.target, *own, *theirs))} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
