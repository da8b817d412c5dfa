"""The PET plant through the whole command, and rolled forward. It prints the tables of docs/grades-performance.md.

python -m benchmarks.grades [CASE ...]

A case is WEEKS:SEED, such as 2:0; plain:WEEKS:SEED for the model with single silos alone; roll:SEED; or large.
"""

import json
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from pathlib import Path
from random import Random

from pandas import DataFrame

import xlplanner
from benchmarks.grades_demand import DAYS, START, demand_rows
from benchmarks.measuring import measure
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.grades.flows import Kept
from xlplanner.plants.grades.loading import load
from xlplanner.plants.grades.model.changes import Changes
from xlplanner.plants.grades.model.storage import Detail, Storage
from xlplanner.plants.grades.routes import Routes
from xlplanner.solving.engine import Request, engine_for
from xlplanner.solving.model import Model
from xlplanner.solving.task import Options

LIMITS = {"1": 10, "2": 60}  # seconds, by weeks
SEEDS = range(5)
HEADERS = "Case", "Limit", "Result", "Bound", "Took", "Memory"
ROLL_HEADERS = (
    "Seed",
    "Colour",
    "Viscosity",
    "A week",
    "Weeks proved",
    "Slowest",
    "Weeks below safety stock",
    "Demand missed",
)
# Where a week has no plan. So dear that the least is missed, whatever the changeovers.
PRICED = {"Safety stock cost": 1.0, "Shortfall cost": 100.0}


def pet(seed: int, days: int) -> dict[str, DataFrame]:
    tables = xlplanner.read("pet")
    rows = [row for row in demand_rows(seed) if row[2] < START + timedelta(days=days)]
    del tables["Demand history"]
    return tables | {"Demand": DataFrame(rows, columns=["Grade", "Mode", "Due", "Quantity"])}


def large_plant() -> dict[str, DataFrame]:
    """Invented: 12 grades from 3 colours and 4 viscosities, 20 silos and three weeks."""
    random, tables = Random(0), pet(0, 0)
    grades = {f"C{c}V{v}": (f"C{c}", f"V{v}") for c in range(3) for v in range(4)}
    weights = [random.uniform(0.3, 1) ** 2 for _ in grades]
    demand = [
        (
            *random.choices(list(grades), weights),
            random.choice(["Silo truck", "Container", "Big bag"]),
            hour,
            24,
        )
        for hour in range(4, 504, 3)
    ]
    changes: list[Sequence[object]] = [
        ("POLY", None, None, 4, 1, "yes", "G"),
        ("SSP", None, None, 0, 0, "no", None),
    ]
    changes += (
        ("SSP", f"V{a}", f"V{b}", 8, 1, "yes", None) for a in range(4) for b in range(4) if abs(a - b) == 1
    )
    rows: dict[str, tuple[str, Sequence[Sequence[object]]]] = {
        "Reactors": ("Reactor,Delay,Set up for", [("POLY", 48, "C0"), ("SSP", 0, "V0")]),
        "Grades": (
            "Grade,Opening stock in bags,Safety stock in silos,Safety stock cost,Shortfall cost",
            [*((grade, 60, 100, 0.01, 0.1) for grade in grades), ("G", 0, 0, 0, 0)],
        ),
        "Properties": ("Grade,POLY,SSP", [(grade, *values) for grade, values in grades.items()]),
        "Changeovers": ("Resource,From,To,Time,Cost,Allowed,Off-spec grade", changes),
        "Silos": (
            "Silo,Size,Holds,Opening stock",
            [(f"S{at}", 430, grade, 150 if grade else 0) for at, grade in enumerate([*grades, *[None] * 8])],
        ),
        "Demand": ("Grade,Mode,Due,Quantity", demand),
    }
    return tables | {name: DataFrame(own, columns=heads.split(",")) for name, (heads, own) in rows.items()}


def _figure(value: float | None) -> str:
    return "none" if value is None else f"{value:,.2f}".rstrip("0").rstrip(".")


def commanded(name: str, tables: dict[str, DataFrame], hours: int, limit: int, folder: Path) -> Sequence[str]:
    book = xlplanner.new(tables, folder / "Plant.xlsx")
    run = measure("xlplanner", "solve", book, "--time-limit", limit, "--json", "--set", f"Horizon={hours}")
    ours = json.loads(run.output)
    result = "no plan exists" if ours["status"] == "infeasible" else _figure(ours["objective"])
    bound = "proved" if ours["status"] in ("optimal", "infeasible") else _figure(ours["bound"])
    return name, f"{limit} s", result, bound, f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB"


def plain(name: str, weeks: str, seed: int) -> Sequence[str]:
    """The baseline: every silo by itself, handed whole to HiGHS. Only the solver's time counts."""
    plant = load(read_inputs(book_of(pet(seed, 14)), {"Horizon": 168 * int(weeks)}).tables)
    model, routes = Model(), Routes(plant)
    Storage(model, plant, Kept(plant), Changes(model, routes, routes.legs).made, Detail.SINGLE)
    began = time.monotonic()
    outcome = engine_for(model, Options()).solve(Request(LIMITS[weeks]))
    result = _figure(outcome.solution.objective if outcome.solution else None)
    bound = "proved" if outcome.finished else _figure(outcome.bound)
    return name, f"{LIMITS[weeks]} s", result, bound, f"{time.monotonic() - began:.1f} s", ""


def weeks_rolled(seed: int, folder: Path) -> Iterator[tuple[xlplanner.Result, xlplanner.Result]]:
    """Each week's solve and audit. Each is strict, unless it is proved that it then has no plan."""
    book = xlplanner.new(pet(seed, DAYS), folder / "0.xlsx")
    for week in range(1, DAYS // 7 + 1):
        solved = xlplanner.solve(book)
        if solved.status == "infeasible":
            tables = xlplanner.read(book)
            book = xlplanner.new(
                tables | {"Grades": tables["Grades"].assign(**PRICED)}, folder / f"{week}a.xlsx"
            )
            solved = xlplanner.solve(book)
        audited = xlplanner.audit(book)
        if (audited.status, audited.problems) != ("feasible", []):
            raise SystemExit(f"Week {week} fails its audit: {audited.problems}")
        yield solved, audited
        xlplanner.roll(book, following := folder / f"{week}.xlsx", at=168)
        if book.stem.endswith("a") and week < DAYS // 7:
            tables = xlplanner.read(following)
            strict = tables["Grades"].drop(columns=list(PRICED))
            following = xlplanner.new(tables | {"Grades": strict}, folder / f"{week}b.xlsx")
        book = following


def rolled(seed: int, folder: Path) -> Sequence[str]:
    solves, audits = zip(*weeks_rolled(seed, folder), strict=True)
    changes = Counter(name for own in audits for name in own.tables["Grade changes"]["Reactor"])
    return (
        *map(str, (seed, changes["POLY"], changes["SSP"])),
        f"{(changes['POLY'] + changes['SSP']) / len(solves):.3f}",
        str(sum(own.status == "optimal" for own in solves)),
        f"{max(own.seconds for own in solves):.1f} s",
        str(sum(bool(own.costs["Safety stock"]) for own in audits)),
        f"{sum(own.costs['Shortfall'] for own in audits) / PRICED['Shortfall cost']:.0f} t",
    )


def row_for(case: str, folder: Path) -> Sequence[str]:
    match case.split(":"):
        case ["large"]:
            return commanded(case, large_plant(), 504, 60, folder)
        case ["roll", seed]:
            return rolled(int(seed), folder)
        case ["plain", weeks, seed]:
            return plain(case, weeks, int(seed))
        case [weeks, seed]:
            return commanded(case, pet(int(seed), 14), 168 * int(weeks), LIMITS[weeks], folder)
    raise SystemExit(__doc__)


def main(cases: Sequence[str]) -> None:
    usual = [f"{way}{weeks}:{seed}" for way in ("", "plain:") for weeks in LIMITS for seed in SEEDS]
    last: Sequence[str] = ()
    for case in cases or [*usual, "large", "roll:0", "roll:1", "roll:2"]:
        if (headers := ROLL_HEADERS if case.startswith("roll") else HEADERS) != last:
            print(f"\n| {' | '.join(headers)} |\n" + "| --- " * len(headers) + "|")
        with tempfile.TemporaryDirectory() as folder:
            print(f"| {' | '.join(row_for(case, Path(folder)))} |", flush=True)
        last = headers


if __name__ == "__main__":
    main(sys.argv[1:])
