"""What a worker does to plan a network. The solver is loaded only there."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.data import Plan, Plant
from xlplanner.plants.network.model.frame import Frame
from xlplanner.solving.task import Finished, Link, Options, Score

_SECONDS_TO_COME_NEAR = 4.0  # once it is known that there is no plan


@dataclass(frozen=True)
class NetworkTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        """One worker proves and the other improves. After a try in vain, the prover improves for as long."""
        from xlplanner.plants.network.search.bench import Bench
        from xlplanner.plants.network.search.improving import Improver
        from xlplanner.plants.network.search.proof import Prover

        bench = Bench(Frame(self.plant), link, options, self._score)
        prover, improver = Prover(bench), Improver(bench, 2 * options.seed + proves)
        improving, began = improver.steps(), time.monotonic()
        for _ in prover.steps() if proves else ():
            if prover.is_settled or link.seconds_left() <= 0:
                break
            if prover.is_stuck:
                _go_on(improving, min(time.monotonic() - began, link.seconds_left()))
            began = time.monotonic()
        if not prover.is_settled:
            _go_on(improving, link.seconds_left())
            return
        if math.inf in (bench.cost, bench.bound):
            _go_on(improver.last_steps(), min(link.seconds_left(), _SECONDS_TO_COME_NEAR))
        link.send(Finished())

    def _score(self, plan: Plan) -> Score | None:
        """Where only the makespan counts, a plan that passes the Horizon is shortened like any other."""
        plant = self.plant
        verdict = audit(
            plant if plant.goal == "profit" or plant.change_cost else replace(plant, horizon=None), plan
        )
        return None if verdict.unmet is None else Score(verdict.unmet, verdict.cost)


def _go_on(steps: Iterator[None], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    for _ in steps:
        if time.monotonic() >= deadline:
            return
