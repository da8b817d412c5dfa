"""What a worker does to plan a network. The solver is loaded only there."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.data import Plan, Plant
from xlplanner.plants.network.model.frame import Frame
from xlplanner.solving.task import Finished, Link, Options, Score, Task

_SECONDS_TO_COME_NEAR, _WINDOWS_TO_COME_NEAR = 4.0, 12  # once it is known that there is no plan


@dataclass(frozen=True)
class NetworkTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        """One worker proves and the other improves. One that is alone does both, for equal times."""
        from xlplanner.plants.network.search.bench import Bench
        from xlplanner.plants.network.search.proof import Prover
        from xlplanner.plants.network.search.windows import Improver

        bench = Bench(Frame(self.plant), link, options, self._score)
        prover, improving = Prover(bench), Improver(bench, 2 * options.seed + proves).steps()
        owed, began = -1.0, time.monotonic()
        for _ in prover.steps() if proves else ():
            if prover.is_settled or link.seconds_left() <= 0.2:
                break
            if not options.has_two_cores:
                owed += time.monotonic() - began
                owed -= _go_on(improving, min(owed, link.seconds_left()))
                began = time.monotonic()
        if not prover.is_settled:
            _go_on(improving, link.seconds_left())
            return
        if bench.cost == math.inf or bench.bound == math.inf:
            _go_on(improving, min(link.seconds_left(), _SECONDS_TO_COME_NEAR), _WINDOWS_TO_COME_NEAR)
        link.send(Finished())

    def _score(self, plan: Plan) -> Score | None:
        verdict = audit(
            replace(self.plant, horizon=None) if self.plant.goal == "makespan" else self.plant, plan
        )
        return None if verdict.unmet is None else Score(verdict.unmet, verdict.cost)


def _go_on(steps: Iterator[None], seconds: float, most: float = math.inf) -> float:
    """It gives the seconds that it took."""
    began = time.monotonic()
    while time.monotonic() - began < seconds - 0.2 and (most := most - 1) >= 0:
        next(steps)
    return time.monotonic() - began


def task_for(plant: Plant) -> Task[Plan]:
    return cast(Task[Plan], NetworkTask(plant))
