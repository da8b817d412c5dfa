"""One search from start to end: plans by rule at once, then a prover and an improver side by side."""

import contextlib
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from queue import Empty
from typing import Generic

from xlplanner.solving.jobs import Job, Solving, shared_clock
from xlplanner.solving.processes import Inbox, Worker, running
from xlplanner.solving.standing import Standing
from xlplanner.solving.task import AnyTask, Bound, Failed, Finished, Found, Message, Options, P

_TICK = 0.05  # seconds between looks at the clock


@dataclass
class Search(Generic[P]):
    standing: Standing[P]
    options: Options
    deadline: float  # by time.monotonic
    is_stopped: Callable[[], bool]
    on_tick: Callable[[], None]

    def run(self, task: AnyTask[P] | None, first_plans: Iterable[P], draft: P | None = None) -> None:
        """Without a task, only the first plans are tried. At least one is, however late it gets.

        A draft is a plan that may break rules, but is worth repairing.
        """
        inbox: Inbox[P] = Inbox()
        with running(self._jobs(task), inbox) as workers:
            for plan in first_plans:
                self._hear(None, Found(plan), workers)
                self.on_tick()
                if self._is_over():
                    return
            if draft is not None and draft is not self.standing.plan:
                self._hear(None, Found(draft, sound=False), workers)
            self._follow(inbox, list(workers))

    def _jobs(self, task: AnyTask[P] | None) -> list[Job[P]]:
        if task is None or self._is_over():
            return []
        roles = (True, False) if self.options.has_two_cores else (True,)
        return [Solving(self.options, shared_clock(self.deadline), task, proves) for proves in roles]

    def _is_over(self) -> bool:
        is_good_enough = self.standing.is_within(self.options.good_enough_gap)
        return is_good_enough or self.is_stopped() or time.monotonic() >= self.deadline

    def _follow(self, inbox: Inbox[P], workers: list[Worker[P]]) -> None:
        while workers and not self._is_over():
            with contextlib.suppress(Empty):
                speaker, message = inbox.get(timeout=_TICK)
                if isinstance(message, Finished):
                    return
                if message is None:
                    workers.remove(speaker)
                else:
                    self._hear(speaker, message, workers)
            self.on_tick()

    def _hear(self, speaker: Worker[P] | None, message: Message[P], workers: list[Worker[P]]) -> None:
        match message:
            case Found(plan, sound) if not sound or self.standing.offer(plan):
                for worker in workers:
                    if worker is not speaker:
                        worker.tell(message)
            case Bound(value):
                self.standing.claimed_bound = max(self.standing.claimed_bound, value)
            case Failed(reason):
                note = f"A part of the search failed ({reason}), so a better plan may have been missed."
                self.standing.notes += [] if note in self.standing.notes else [note]
