"""The baseline for flow lines: the rolling horizon with iterative improvement of Aguirre, Liu and Papageorgiou.

python -m benchmarks.flow_line_rival INPUT

It has the paper's settings, on HiGHS and one thread, and no solve has a time limit:

1. Model H1 over 4 weeks, to a gap of 5%. Then 2 more weeks, with the choices of 2 more fixed, until the end.
2. Model H3, to a gap of 1%, for each week and product in turn: what runs in that week and the product's place
   in it are free. Each solve starts from the best plan.

Two things differ, so that its plans can pass our audit: a run lasts a minute at least, and a stage starts no earlier
than the one before it in the first week too.
It is for plants like the paper's: periods that touch, a Backlog cost on all demand, and no downtime.
"""

import itertools
import json
import sys
import time

from benchmarks.flow_line_paper import PaperModel, Sequences
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.data import Plant
from xlplanner.plants.flow_line.loading import load
from xlplanner.solving.model import Solution, Variable

HORIZON, STEP, ROLLING_GAP, IMPROVING_GAP = 4, 2, 0.05, 0.01


def _fixed(model: PaperModel, sequences: Sequences, free: int | None = None) -> dict[Variable, float]:
    weeks = ((w, own) for w, own in enumerate(sequences) if w != free)
    return {choice: value for week in weeks for choice, value in model.choices(*week).items()}


def _note(step: str, solution: Solution) -> None:
    print(f"{time.process_time():8.1f} s  {step}: {-solution.objective:,.2f}", file=sys.stderr, flush=True)


def rolling_horizon(plant: Plant) -> Sequences:
    sequences: Sequences = []
    for settled in itertools.count(0, STEP):
        model = PaperModel(plant, min(settled + HORIZON, len(plant.periods)), general=False)
        solution = model.solve(_fixed(model, sequences[:settled]), ROLLING_GAP)
        sequences = model.sequences(solution)
        _note(f"{len(sequences)} weeks", solution)
        if len(sequences) == len(plant.periods):
            break
    return sequences


def improved(model: PaperModel, best: Solution) -> Solution:
    for week, product in itertools.product(model.weeks, model.products):
        sequences = model.sequences(best)
        fixed = _fixed(model, sequences, free=week)
        for w, sequence in enumerate(sequences):
            fixed |= dict(model.order(w, [own for own in sequence if (w, own) != (week, product)]))
        found = model.solve(fixed, IMPROVING_GAP, best)
        best = found if found.objective < best.objective else best
        _note(f"{product} in week {week + 1}", best)
    return best


def main(source: str) -> None:
    plant = load(read_inputs(book_of(source), {}).tables)
    sequences = rolling_horizon(plant)
    model = PaperModel(plant, len(plant.periods), general=True)
    rolled, rolling_seconds = model.solve(_fixed(model, sequences), 0.0), time.process_time()
    best = improved(model, rolled)
    exact = model.solve(_fixed(model, model.sequences(best)), 0.0)  # clears the solver's rounding
    verdict = audit(plant, model.plan(exact))
    figures = {"rolled": -rolled.objective, "rolling_seconds": rolling_seconds, "claimed": -exact.objective}
    figures |= {"objective": -verdict.cost, "seconds": time.process_time(), "is_valid": not verdict.breaches}
    print(json.dumps(figures))


if __name__ == "__main__":
    main(sys.argv[1])
