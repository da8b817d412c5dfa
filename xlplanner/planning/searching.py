"""Running a plant's search against the clock, with the audit as its judge. It may run on another machine."""

import contextlib
import signal
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from xlplanner import plants
from xlplanner.planning.result import Progress
from xlplanner.plants.plant_type import Answers
from xlplanner.plants.settings import Settings
from xlplanner.report.aim import Aim
from xlplanner.solving.search import Search
from xlplanner.solving.standing import Standing
from xlplanner.solving.task import Options, Score
from xlplanner.solving.trying import try_all

_SECONDS_BETWEEN_REPORTS = 0.5
_LEAST_TO_ASK, _MOST_TO_ASK, _SHARE_TO_ASK = 1.5, 7.0, 0.12  # seconds, and of the limit, for the question why
_TOO_LARGE = (
    "The plant is too large for the solver, so this plan is made by rule alone. "
    "Plan a shorter time, or fewer products or families."
)


@dataclass(frozen=True)
class Errand:
    """All that a search needs."""

    plant_type: str
    plant: Any
    settings: Settings
    seconds: float
    earlier: Any = None  # the plan in the workbook
    has_two_cores: bool = True
    asks_why: bool = True


@dataclass(frozen=True)
class Outcome:
    standing: Standing[Any]
    answers: Answers | None = None


@dataclass
class Judge:
    plant_type: str
    plant: Any
    misses_demand: bool = False  # the last plan that it was shown

    def __call__(self, plan: object) -> Score | None:
        verdict = plants.load(self.plant_type).audit(self.plant, plan)
        self.misses_demand = verdict.misses_demand
        return None if verdict.unmet is None else Score(verdict.unmet, verdict.cost)


def search(
    errand: Errand, stop: threading.Event | None = None, progress: Callable[[Progress], None] | None = None
) -> Outcome:
    kind, settings, began = plants.load(errand.plant_type), errand.settings, time.monotonic()
    deadline, is_stopped = began + errand.seconds, (stop or threading.Event()).is_set
    judge, task = Judge(errand.plant_type, errand.plant), kind.task(errand.plant)
    standing: Standing[Any] = Standing(judge)
    reporter = _Reporter(standing, settings.aim, began, progress)
    options = Options(settings.solver, settings.seed, settings.good_enough_gap, errand.has_two_cores)
    to_ask = min(_SHARE_TO_ASK * errand.seconds, _MOST_TO_ASK) if errand.asks_why and kind.inquiry else 0.0

    def is_over() -> bool:
        return is_stopped() or (
            to_ask >= _LEAST_TO_ASK
            and judge.misses_demand
            and time.monotonic() > deadline - to_ask
            and standing.cost is not None
        )

    Search(standing, options, deadline, is_over, reporter.now_and_then).run(
        task, kind.first_plans(errand.plant), errand.earlier
    )
    outcome = Outcome(standing)
    if task is None:
        standing.notes.append(_TOO_LARGE)
    elif errand.asks_why and standing.cost is not None and deadline - time.monotonic() >= _LEAST_TO_ASK:
        outcome = _ask_why(
            errand, outcome, options, min(deadline, time.monotonic() + _MOST_TO_ASK), is_stopped
        )
    reporter.report()
    return outcome


def _ask_why(
    errand: Errand, outcome: Outcome, options: Options, deadline: float, is_stopped: Callable[[], bool]
) -> Outcome:
    kind, standing = plants.load(errand.plant_type), outcome.standing
    if kind.inquiry is None:
        return outcome
    inquiry = kind.inquiry(kind.audit(errand.plant, standing.plan))
    plans = try_all(inquiry.trials, options, deadline - 0.3, is_stopped)
    for plan in plans.values():  # a trial may come upon a better plan
        standing.offer(plan)
    return replace(outcome, answers=inquiry.answers(kind.audit(errand.plant, standing.plan), plans))


class _Reporter:
    def __init__(
        self, standing: Standing[Any], aim: Aim, began: float, progress: Callable[[Progress], None] | None
    ) -> None:
        self._standing, self._aim, self._began, self._progress = standing, aim, began, progress
        self._due = 0.0

    def now_and_then(self) -> None:
        if time.monotonic() >= self._due:
            self.report()

    def report(self) -> None:
        self._due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        objective, bound = (
            None if x is None else self._aim.sign * x for x in (self._standing.cost, self._standing.bound)
        )
        if self._progress:
            seconds = time.monotonic() - self._began
            self._progress(
                Progress(seconds=seconds, objective=objective, bound=bound, is_hours=self._aim.is_hours)
            )


@contextlib.contextmanager
def stopping_on(number: signal.Signals, stop: threading.Event) -> Iterator[None]:
    """The signal ends the search, and cannot interrupt the writing."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(number) is None:
        yield
        return
    before = signal.signal(number, lambda *_: stop.set())
    try:
        yield
    finally:
        signal.signal(number, before)
