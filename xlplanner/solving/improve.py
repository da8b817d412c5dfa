"""Improving a plan by solving a part of it anew with the rest fixed, again and again."""

import time
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from random import Random
from typing import Generic

import numpy as np

from xlplanner.solving.engine import SOLVER_GAP, Request
from xlplanner.solving.matrix import Indices
from xlplanner.solving.model import Solution, Variable
from xlplanner.solving.pieces import marked
from xlplanner.solving.tactics import Method, Tactic
from xlplanner.solving.task import Divisible, P, Score, gap
from xlplanner.solving.workbench import Held, Workbench

_FIRST_SECONDS = 0.6  # for one part; more once parts stop paying
_MOST_SECONDS = 10.0
_SECONDS_TO_DIVE = 15.0
_SECONDS_TO_REPAIR = 1.5
_FIRST_CHOICES = {Method.EXACT: 150, Method.BLEND: 500, Method.RELAXED: 400, Method.DIVE: 500}
_MOST_TO_DIVE = 6000  # choices, for a dive through the whole model


class Improver(Generic[P]):
    def __init__(self, bench: Workbench[P], seed: int) -> None:
        assert isinstance(bench.formulation, Divisible), (
            "a model is searched in parts, so it must be Divisible"
        )
        self._bench, self._link, self._formulation = bench, bench.link, bench.formulation
        self._random = Random(seed)
        self._choices = max(int(bench.model.matrix.whole.sum()), 1)
        self._tactics = [
            Tactic(kind, method, min(size / self._choices, size / 1000))
            for kind in self._formulation.part_kinds
            for method, size in _FIRST_CHOICES.items()
        ]
        self._allowed = _FIRST_SECONDS
        self._next_repair = self._next_proposal = 0.0
        self._usual_gain = 0.002  # as a share of the cost
        self._others: deque[Solution] = deque(maxlen=4)  # good solutions, to blend with
        self._misses = 0  # proposals in a row that gave nothing
        self._parts_pay = False  # since the last proposal that did

    def improve(self, leaving: float = 0.0) -> None:
        """Until only so many seconds are left."""
        self._bench.catch_up()
        if draft := self._link.take_draft():
            self._repair(draft)
        if not self.propose() and self._choices <= _MOST_TO_DIVE:
            self._dive(min((self._link.seconds_left() - leaving) / 2, _SECONDS_TO_DIVE))
        while self._bench.seconds_left() > leaving:
            self._bench.catch_up()
            if time.monotonic() >= self._next_repair and (draft := self._link.take_draft()):
                self._repair(draft)
            elif self._bench.best:
                self.step()
            elif leaving:
                return
            else:
                time.sleep(0.02)
        self._bench.report()

    def step(self) -> bool:
        """True if that gave a better plan."""
        if time.monotonic() >= self._next_proposal and self.propose():
            return True
        self._bench.renew()
        won = self._bench.best is not None and self._try_a_part(self._bench.best)
        self._parts_pay |= won
        self._bench.report(at_once=False)
        return won

    def propose(self) -> bool:
        """True if the plant type's own search gave a better plan. It gets less time the less it pays, beside parts."""
        began, bench = time.monotonic(), self._bench
        draft = self._formulation.propose(bench.best_plan(), bench.seconds_left(), self._random)
        if draft is None:
            return False
        bench.catch_up()
        if bench.model.is_complete:
            held = bench.hold(draft)
            self._others += [held.solution] if held else []
            won = bench.keep(held)
        else:
            won = self._mend(draft, next(iter(self._formulation.repairs(draft))), _SECONDS_TO_REPAIR)
        self._misses, self._parts_pay = (0, False) if won else (self._misses + 1, self._parts_pay)
        pause = 0.25 + self._misses**2 / 2 if self._parts_pay else 0.25 + self._misses / 8
        self._next_proposal = time.monotonic() + (time.monotonic() - began) * pause
        return won

    def try_out(self, plan: P, focus: object, seconds: float) -> None:
        self._usual_gain = 0.0
        self._bench.adopt(plan)
        part = self._formulation.part_around(focus)
        if self._bench.best is None:
            self._mend(plan, part, seconds)
        else:
            self._solve_anew(part, seconds)
        self._bench.report()

    def _dive(self, seconds: float) -> None:
        """A plan by rule is far from the best, and the relaxation knows a much better place to start from."""
        bench = self._bench
        if fixed := bench.engine.dive(Request(seconds)):
            solution = bench.engine.solve(Request(_SECONDS_TO_REPAIR, fixed, gap=self._gap)).solution
            reading, held = bench.examine(solution) if solution else (None, None)
            self._others += [solution] if solution else []
            bench.keep(held)
            if reading and not reading.sound:
                self._repair(reading.plan)

    @property
    def _gap(self) -> float:
        """A part need not be solved more exactly than parts have been gaining."""
        return max(self._usual_gain / 10, SOLVER_GAP)

    def _try_a_part(self, best: Held[P]) -> bool:
        tactics = [own for own in self._tactics if self._others or own.method is not Method.BLEND]
        (tactic,) = self._random.choices(tactics, [tactic.promise**2 for tactic in tactics])
        began = time.monotonic()
        part = self._formulation.part(tactic.kind, tactic.share, self._random)
        won = self._solve_anew(part, self._allowed, tactic.method)
        gain = max(gap(best.score.cost, (self._bench.best or best).score.cost), 0.0)
        reward = won * min(0.3 + gain / max(self._usual_gain, 1e-9), 3.0) ** 0.5
        tactic.learn(reward, time.monotonic() - began, self._allowed)
        self._allowed = min(max(self._allowed * (0.9 if won else 1.03), _FIRST_SECONDS), _MOST_SECONDS)
        self._usual_gain = 0.7 * self._usual_gain + 0.3 * min(gain, 0.05)
        return won

    def _solve_anew(self, part: Iterable[Variable], seconds: float, method: Method = Method.EXACT) -> bool:
        """A part of the best plan. True if that gave a better one."""
        bench, deadline = self._bench, time.monotonic() + min(seconds, self._bench.seconds_left())
        won, is_mending = False, bench.mending
        while (left := deadline - time.monotonic()) > 0 and bench.mending == is_mending:
            bench.tighten()
            bench.renew()
            if not bench.best or not bench.best.solution.is_current:
                break
            free = marked(bench.model.positions(part), len(bench.model.variables))  # tightening adds to it
            request = Request(left, start=bench.best.solution, mending=is_mending, gap=self._gap, free=free)
            solution = self._solve(request, free, method)
            if solution is None or not bench.might_gain(solution):
                break
            if bench.model.is_complete and not is_mending and solution.is_whole:
                return bench.keep(Held(None, solution, Score(0.0, solution.objective)))
            reading, held = bench.examine(solution)
            if reading.sound:
                return bench.keep(held) or won
            if not bench.tighten():
                break
            won |= self._mend(reading.plan, next(iter(self._formulation.repairs(reading.plan))), seconds / 2)
        return won

    def _solve(self, request: Request, free: Indices, method: Method) -> Solution | None:
        engine, start, deadline = self._bench.engine, request.start, time.monotonic() + request.seconds
        assert start
        if method is Method.DIVE:
            fixed = engine.dive(request)
            return (
                engine.solve(replace(request, fixed=fixed, seconds=request.seconds / 2)).solution
                if fixed
                else None
            )
        if method is not Method.EXACT:
            other = engine.relax(request) if method is Method.RELAXED else self._random.choice(self._others)
            if other is None:
                return None
            known = np.minimum(free, len(other.values) - 1)
            differs = (free != known) | (abs(other.values[known] - start.values[free]) > 1e-3)
            request = replace(request, free=free[differs], seconds=deadline - time.monotonic())
        return engine.solve(request).solution

    def _repair(self, draft: P) -> None:
        """A draft is cheap but breaks a left-out rule somewhere. Repairs get half the time at most."""
        began = time.monotonic()
        for part in self._formulation.repairs(draft):
            self._mend(draft, part, _SECONDS_TO_REPAIR)
        self._next_repair = 2 * time.monotonic() - began

    def _mend(self, draft: P, part: Iterable[Variable], seconds: float) -> bool:
        """True if a part of the draft, solved anew, gave a new best plan."""
        bench, deadline = self._bench, time.monotonic() + min(seconds, self._bench.seconds_left())
        is_mending = bench.mending
        while (left := deadline - time.monotonic()) > 0 and bench.mending == is_mending:
            bench.tighten()
            fixed = bench.choices(draft)
            for choice in part:  # read anew each round, as tightening adds choices to it
                fixed.pop(bench.model.position[choice], None)
            solution = bench.engine.solve(Request(left, fixed, None, is_mending, gap=self._gap)).solution
            if solution is None or not bench.might_gain(solution):
                break
            reading, held = bench.examine(solution)
            if reading.sound:
                return bench.keep(held)
            if not bench.tighten():
                break
        return False
