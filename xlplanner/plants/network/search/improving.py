"""Improving a plan: by finishing it anew by rule, or by solving a window of time anew.

The batches outside a window keep their starts, but not their sizes.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from random import Random

from xlplanner.plants.network.data import HOUR, Plan
from xlplanner.plants.network.model.formulation import Scope, Timetable
from xlplanner.plants.network.model.frame import MOST_STARTS, Start
from xlplanner.plants.network.search.bench import FIRST_FOUND, Bench
from xlplanner.plants.network.search.dispatching import Dispatcher
from xlplanner.plants.network.search.style import Style
from xlplanner.solving.engine import Request
from xlplanner.solving.model import weighted

_SECONDS = 1.0  # for a window, at first
_SECONDS_BY_RULE, _MOST_BY_RULE = 0.5, 20  # in one go
_MOST_IN_VAIN = 3
_MEMORY = 0.85


@dataclass
class _Way:
    """A way to improve, and how it has been paying."""

    take: Callable[[], None]
    wins: float = 1.0
    seconds: float = 1.0


class Improver:
    def __init__(self, bench: Bench, seed: int) -> None:
        self._bench, self._frame, self._random = bench, bench.frame, Random(seed)
        self._width = float(self._frame.lead)  # of a window
        self._seconds, self._cut = _SECONDS, 1  # the steps that the plan is to lose

    def steps(self) -> Iterator[None]:
        """It pauses after each try, and never ends."""
        bench, ways = self._bench, [_Way(self._finish_by_rule, wins=3.0), _Way(self.solve_a_window)]
        while True:
            bench.catch_up()
            (way,) = self._random.choices(ways, [(own.wins + 0.1) / (own.seconds + 0.1) for own in ways])
            way = (
                ways[-1] if self._frame.limit is not None and bench.cost < math.inf else way
            )  # no rule for profit
            began, score = time.monotonic(), bench.score
            way.take()
            way.wins = _MEMORY * way.wins + bench.score.beats(score)
            way.seconds = _MEMORY * way.seconds + time.monotonic() - began
            yield

    def last_steps(self) -> Iterator[None]:
        """For the nearest plan, once it is known that no valid one exists. It ends when it stops gaining."""
        in_vain, self._width = 0, math.inf
        while in_vain < _MOST_IN_VAIN:
            self._bench.catch_up()
            score = self._bench.score
            self.solve_a_window()
            in_vain = 0 if self._bench.score.beats(score) else in_vain + 1
            yield

    def _finish_by_rule(self) -> None:
        """Anew from some moment on, in some other style."""
        bench, frame = self._bench, self._frame
        deadline = time.monotonic() + min(_SECONDS_BY_RULE, bench.link.seconds_left() / 10)
        for _ in range(_MOST_BY_RULE):
            moment = self._random.randint(frame.opens - frame.longest, max(bench.last_end, frame.opens))
            plan = self._random.choice(
                (bench.plan, bench.plan, frame.plant.commitments.earlier or bench.plan)
            )
            dispatcher = Dispatcher(frame, Style.drawn(frame.plant, self._random)).resume(plan, moment)
            bench.offer(dispatcher.run(give_up=bench.cost * HOUR + 0.5)[0])
            if time.monotonic() > deadline:
                return

    def solve_a_window(self) -> None:
        bench, frame = self._bench, self._frame
        if bench.cost == math.inf:
            reach = frame.grid.floor(max(bench.last_end, frame.last_event) + 2 * frame.lead)
            self._solve_anew(frame.limit or reach, "nearest")
        elif frame.limit is not None:
            self._solve_anew(frame.limit, "whole")
        elif frame.plant.change_cost and self._random.random() < 0.7:  # a later end may need fewer changes
            self._solve_anew(
                self._random.randint(bench.last_end, max(round(bench.cost * HOUR), bench.last_end)), "whole"
            )
        elif self._random.random() < 0.4:
            self._loosen()
        else:
            self._shorten()

    def _window(self, end: int) -> tuple[int, int]:
        frame = self._frame
        most = MOST_STARTS / 4 / max(len(frame.operations), 1) / len(frame.grid.offsets) * frame.grid.step
        self._width = min(max(self._width, frame.longest), max(end - frame.opens, 1), most)
        width = round(self._width)
        first = self._random.randint(frame.opens - width // 4, max(end - width + width // 4, frame.opens))
        first = max(min(first, end - width), frame.opens)
        return first, first + width

    def _solve(self, table: Timetable, scope: Scope, request: Request) -> bool:
        """True if it gives a better plan. It learns how wide a window can be solved in the time."""
        began = time.monotonic()
        outcome = self._bench.solve(table.model, request, self._random.randrange(1000))
        if not outcome.finished:
            self._width, self._seconds = 0.85 * self._width, 1.02 * self._seconds
        elif time.monotonic() - began < self._seconds / 2:
            self._width *= 1.1
        return outcome.solution is not None and self._bench.adopt(table, outcome.solution, scope)

    def _far_from(self, first: int, last: int, starts: Iterable[Start]) -> list[Start]:
        """Those that are nearer may be dropped."""
        return [
            own for own in starts if not first - self._frame.longest <= own.time <= last + self._frame.lead
        ]

    def _solve_anew(
        self, end: int, scope: Scope, charge: Callable[[Timetable, int, int], None] | None = None
    ) -> None:
        """With a Change cost, the earlier plan's starts are open too, wherever they lie."""
        bench, frame, (first, last) = self._bench, self._frame, self._window(end)
        earlier = frame.plant.commitments.earlier if frame.plant.change_cost else None
        own, former = (
            [start for start in frame.starts_in(plan) if start.time + start.operation.time <= end]
            for plan in (bench.plan, earlier or Plan())
        )
        table = bench.timetable(dict.fromkeys([*frame.starts(first, last, end), *own, *former]), end, scope)
        if scope == "nearest":
            table.charge_the_effort(1e-6)
        if charge:
            charge(table, first, last)
        start = bench.sized(table, own)
        fixed = dict.fromkeys(
            table.positions(self._far_from(first, last, own) if start and not earlier else ()), 1.0
        )
        self._solve(table, scope, Request(self._seconds, fixed, start, gap=1e-4))

    def _loosen(self) -> None:
        """Fewer batches, pushed to one side of the window, make no better plan, but room for one."""
        push = self._random.uniform(-1, 1)

        def charge(table: Timetable, first: int, last: int) -> None:
            for (operation, start), load in table.loads.items():
                place = min(max((start - first) / (last - first + 1), 0.0), 1.0) - 0.5
                table.model.charge(operation.time / HOUR, weighted([(load.batches, 1 + push * place)]))

        bench = self._bench
        self._solve_anew(
            bench.last_end if self._frame.plant.change_cost else round(bench.cost * HOUR), "whole", charge
        )

    def _shorten(self) -> None:
        """What follows the window starts sooner."""
        bench, frame = self._bench, self._frame
        cut = self._cut * frame.grid.step
        end, self._cut = bench.last_end - cut, max(self._cut // 2, 1)
        if end < frame.last_end:
            self._loosen()
            return
        (first, last), own = self._window(end), frame.starts_in(bench.plan)
        before = (start for start in own if start.time < first)
        after = (Start(operation, time - cut) for operation, time in own if time - cut > last)
        kept = [s for s in (*before, *after) if s.time + s.operation.time <= end and frame.allows(*s)]
        table = bench.timetable([*frame.starts(first, last, end), *kept], end)
        fixed = dict.fromkeys(table.positions(self._far_from(first, last, kept)), 1.0)
        if self._solve(table, "whole", Request(self._seconds, fixed, gap=FIRST_FOUND)):
            self._cut = 2 * cut // frame.grid.step
