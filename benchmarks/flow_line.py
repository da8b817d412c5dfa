"""Flow lines through the whole command, beside the paper's method. It prints the table for the manual.

python -m benchmarks.flow_line [--alone] [PRODUCTS-WEEKS-SEED:SECONDS ...]

`--alone` leaves out the baseline, which runs until it ends: about ten minutes for 20 products.
"""

import json
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import xlplanner
from benchmarks.flow_line_plants import write_plant
from benchmarks.measuring import measure

CASES = (*(f"7-4-{seed}:30" for seed in range(1, 7)), "20-18-1:60", "20-18-2:60")
HEADERS = "Case", "Limit", "Profit", "Bound", "Took", "Memory", "Baseline", "Its CPU time"


def _baseline(folder: Path) -> Sequence[str]:
    theirs = json.loads(measure("benchmarks.flow_line_rival", folder).output)
    return f"{theirs['objective']:,.2f}" + " (invalid)" * (
        not theirs["is_valid"]
    ), f"{theirs['seconds']:.0f} s"


def row_for(name: str, limit: str, scratch: Path, is_alone: bool) -> Sequence[str]:
    products, weeks, seed = map(int, name.split("-"))
    folder = write_plant(products, weeks, seed, scratch / name)
    book = xlplanner.new(folder, scratch / "Plant.xlsx")
    run = measure("xlplanner", "solve", book, "--time-limit", limit, "--json")
    ours = json.loads(run.output)
    bound = "none" if ours["bound"] is None else f"{ours['bound']:,.0f}"
    return (
        *(
            name,
            f"{limit} s",
            f"{ours['objective']:,.2f}",
            "proved" if ours["status"] == "optimal" else bound,
        ),
        *(f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB", *(("", "") if is_alone else _baseline(folder))),
    )


def main(arguments: Sequence[str]) -> None:
    print(f"| {' | '.join(HEADERS)} |\n" + "| --- " * len(HEADERS) + "|", flush=True)
    for case in [own for own in arguments if own != "--alone"] or CASES:
        name, limit = case.split(":")
        with tempfile.TemporaryDirectory() as scratch:
            print(
                f"| {' | '.join(row_for(name, limit, Path(scratch), '--alone' in arguments))} |", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1:])
