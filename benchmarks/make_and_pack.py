"""Make-and-pack plants through the whole command, beside the plain whole model on HiGHS.

python -m benchmarks.make_and_pack [--alone] [CASE[:SECONDS] ...]

Without cases, each gets 10 s. `--alone` leaves out the plain model.
"""

import json
import math
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import pandas as pd

import xlplanner
from benchmarks.measuring import measure
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.make_and_pack.loading import load
from xlplanner.plants.make_and_pack.model.decisions import safe_ceiling
from xlplanner.plants.make_and_pack.model.formulation import PackFormulation
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.solving.engine import Request, engine_for
from xlplanner.solving.task import Options

CASES = Path(__file__).resolve().parents[2] / "shared" / "cases"
PUBLISHED = 118.55, 118.04, 116.67, 118.10, 116.90, 110.10, 116.52, 110.42, 115.37, 113.85
HEADERS = "Case", "Batches", "Limit", "Published", "Result", "Bound", "Took", "Memory", "Plain model"
_MOST_FOR_THE_MODEL = 150  # batches

Tables = dict[str, pd.DataFrame]


class Case(NamedTuple):
    name: str
    tables: Tables
    published: float | None = None


def week(name: str) -> Tables:
    tables = dict(xlplanner.read(CASES / "icecream"))
    tables["Demand"] = pd.read_csv(CASES / "icecream-weeks.csv")[["Product", name]].rename(
        columns={name: "Quantity"}
    )
    if name == "PI.01":
        tables["Vessels"]["Holds"] = ["D", None, "G", "G", "G", None]
    return tables


def without_ranks(tables: Tables) -> Tables:
    return tables | {"Products": tables["Products"].drop(columns="Packing rank")}


def harder_weeks() -> Iterator[Case]:
    """PI.02 without its Horizon, changed so that no packing line can simply run through."""
    tables = week("PI.02")
    tables["Settings"] = tables["Settings"].query("Setting != 'Horizon'")
    rates = tables["Rates"].assign(
        Rate=[3700 if float(own) == 4500 else own for own in tables["Rates"]["Rate"]]
    )
    stops = [("PROC", 50, 53, None), *(("packing", day * 24 + 20, day * 24 + 22, "yes") for day in range(5))]
    downtime = pd.DataFrame(stops, columns=["Resource", "Start", "End", "Pauses campaign"])
    for name, own in (("slow-process", {"Rates": rates}), ("downtime", {"Downtime": downtime})):
        yield Case(name, tables | own)
        yield Case(f"{name}/free", without_ranks(tables | own))


def invented(packers: int, products: int, batches: int) -> Tables:
    """A process line for two packing lines, which have three vessels each and share a smaller one."""
    random = Random(batches)
    fillers, lines = [f"K{at}" for at in range(packers // 2)], [f"L{at}" for at in range(packers)]
    names, rates = [f"P{at}" for at in range(products)], list[tuple[str, str, int]]()
    for at, name in enumerate(names):
        own = {lines[at % packers], lines[at % packers ^ random.randint(0, 1)]}
        rates += ((name, line, random.choice((1250, 1500, 1750, 2000))) for line in sorted(own))
        rates += ((name, line, 4500) for line in sorted({fillers[at % packers // 2], random.choice(fillers)}))
    vessels = [(f"{line}-{at}", 6000, line) for line in lines for at in range(3)]
    vessels += ((f"S{at}", 4000, f"{lines[at]}, {lines[at + 1]}") for at in range(0, packers, 2))
    sheets: dict[str, tuple[str, Sequence[Sequence[Any]]]] = {
        "Settings": ("Setting,Value", [("Plant type", "make and pack"), ("Start", "2027-01-04")]),
        "Lines": (
            "Line,Role,Cleaning time",
            [(own, "packing" if own in lines else "process", 2) for own in fillers + lines],
        ),
        "Vessels": ("Vessel,Size,Packing line", vessels),
        "Products": (
            "Product,Min ageing time,Max time in vessel,Kind",
            [(own, random.randint(0, 3), 24, random.choice("abcd")) for own in names],
        ),
        "Rates": ("Product,Line,Rate", rates),
        "Demand": (
            "Product,Quantity",
            [(own, round(random.uniform(0.3, 1.7) * 5500 * batches / products, -2)) for own in names],
        ),
        "Changeover rules": (
            "Resource,Attribute,Time (min)",
            [(None, None, 15), ("process", "Kind", 30), ("packing", "Kind", 90)],
        ),
    }
    return {name: pd.DataFrame(rows, columns=headers.split(",")) for name, (headers, rows) in sheets.items()}


def cases() -> Iterator[Case]:
    weeks = [Case(name := f"PI.{at:02}", week(name), figure) for at, figure in enumerate(PUBLISHED, 1)]
    yield from weeks
    yield from (Case(f"{own.name}/free", without_ranks(own.tables), own.published) for own in weeks)
    yield from harder_weeks()
    yield from (
        Case(f"invented-{size[2]}", invented(*size)) for size in ((2, 6, 20), (4, 24, 160), (12, 100, 620))
    )


def _figure(value: float | None) -> str:
    return "none" if value is None or not math.isfinite(value) else f"{value:.2f}"


def plain_model(book: Path, seconds: float) -> str:
    """With no plan to start from and no bound by arithmetic. Only the solver's time counts."""
    work = Work(load(read_inputs(book_of(book), {}).tables))
    if work.batches > _MOST_FOR_THE_MODEL:
        return ""
    model = PackFormulation(work, min(work.plant.horizon, safe_ceiling(work))).model
    outcome = engine_for(model, Options()).solve(Request(seconds))
    if outcome.solution is None:
        return "no plan"
    return _figure(outcome.solution.objective) + ", proved" * outcome.finished


def row_for(case: Case, limit: str, book: Path, is_alone: bool) -> Sequence[str]:
    xlplanner.new(case.tables, book)
    run = measure("xlplanner", "solve", book, "--time-limit", limit, "--json")
    ours = json.loads(run.output)
    batches = "" if ours["objective"] is None else str(len(pd.read_excel(book, "Batches")))
    return (
        *(case.name, batches, f"{limit} s", _figure(case.published) if case.published else ""),
        *(_figure(ours["objective"]), "proved" if ours["status"] == "optimal" else _figure(ours["bound"])),
        *(
            f"{run.seconds:.1f} s",
            f"{run.megabytes:.0f} MB",
            "" if is_alone else plain_model(book, float(limit)),
        ),
    )


def main(arguments: Sequence[str]) -> None:
    known = {case.name: case for case in cases()}
    print(f"| {' | '.join(HEADERS)} |\n" + "| --- " * len(HEADERS) + "|", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        for number, wanted in enumerate([own for own in arguments if own != "--alone"] or known):
            name, _, limit = wanted.partition(":")
            row = row_for(known[name], limit or "10", Path(scratch, f"{number}.xlsx"), "--alone" in arguments)
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
