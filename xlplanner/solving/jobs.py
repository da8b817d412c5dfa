"""What a worker can be asked to do. Only running a job loads PuLP and HiGHS."""

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic

from xlplanner.solving.task import AnyTask, Link, Message, Options, OwnSearch, P, Task, Trial, Tried

_SECONDS_FOR_A_TRIAL = 0.7


def shared_clock(deadline: float) -> float:
    """A time by `time.monotonic`, as another process can read it."""
    return time.time() + deadline - time.monotonic()


@dataclass(frozen=True)
class Job(ABC, Generic[P]):
    options: Options
    deadline: float  # by the shared clock

    @abstractmethod
    def work(self, link: Link[P]) -> None: ...


@dataclass(frozen=True)
class Solving(Job[P]):
    task: AnyTask[P]
    proves: bool

    def work(self, link: Link[P]) -> None:
        if isinstance(self.task, OwnSearch):
            self.task.search(link, self.options, self.proves)
        else:
            self._solve_the_model(self.task, link)

    def _solve_the_model(self, task: Task[P], link: Link[P]) -> None:
        from xlplanner.solving.improve import Improver
        from xlplanner.solving.prove import Prover
        from xlplanner.solving.workbench import Workbench

        bench = Workbench(task.formulate(), link, self.options)
        improver = Improver(bench, 2 * self.options.seed + self.proves)
        prover = Prover(bench, improver.step)
        if self.proves:
            improver.propose()
        if not self.options.has_two_cores:  # a short try at a proof, then parts, and the bound with the rest
            seconds = link.seconds_left()
            if prover.prove(leaving=0.8 * seconds):
                return
            improver.improve(leaving=0.3 * seconds)
        if not (self.proves and prover.prove()):
            improver.improve()


@dataclass(frozen=True)
class Trying(Job[P]):
    trials: Mapping[int, Trial[P]]

    def work(self, link: Link[P]) -> None:
        from xlplanner.solving.improve import Improver
        from xlplanner.solving.workbench import Workbench

        for number, trial in self.trials.items():
            bench = Workbench(trial.task.formulate(), _Unheard(link), self.options)
            Improver(bench, self.options.seed).try_out(trial.plan, trial.focus, _SECONDS_FOR_A_TRIAL)
            link.send(Tried(number, bench.best_plan()))


@dataclass(frozen=True)
class _Unheard(Generic[P]):
    """A trial's plans are for another task, and must not pass for the real one's."""

    link: Link[P]

    def seconds_left(self) -> float:
        return self.link.seconds_left()

    def send(self, message: Message[P]) -> None:
        return None

    def take_best(self) -> P | None:
        return None

    def take_draft(self) -> P | None:
        return None
