"""Bounds and proofs, from the whole model.

For makespan it asks whether all can be done by a given time, which is far quicker to settle than the least such time.
"""

import math
from collections.abc import Iterator

from xlplanner.plants.network.data import HOUR, Operation
from xlplanner.plants.network.model.formulation import Scope, Timetable
from xlplanner.plants.network.model.totals import Totals
from xlplanner.plants.network.search.bench import FIRST_FOUND, Bench
from xlplanner.solving.engine import Request, Watcher
from xlplanner.solving.model import Solution
from xlplanner.solving.task import PROVED_GAP, gap

_SECONDS_FOR_TOTALS, _FIRST_SECONDS = 1.0, 2.0
_MOST_COUNTED = 60  # groups of operations


class Prover:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._frame, self._plant = bench, bench.frame, bench.frame.plant
        self.is_settled = False  # nothing better is left on the grid
        self.is_stuck = False  # the last solve ran out of time
        self._least: dict[tuple[Operation, ...], int] = {}  # of useful batches
        self._low = self._frame.last_end  # no better plan ends sooner

    def steps(self) -> Iterator[None]:
        """It pauses between solves. It ends once all is settled, or if the whole model is too large."""
        self._bound_by_totals()
        if self.is_settled or self._is_optimal():
            return
        yield
        if self._frame.limit is not None:
            yield from self._prove_the_profit(self._frame.limit)
        else:
            self._count_batches()
            self._try_the_given_times()
            yield from self._prove_the_makespan()

    def _is_optimal(self) -> bool:
        self._bench.catch_up()
        if self._bench.cost < math.inf and gap(self._bench.cost, self._bench.bound) <= PROVED_GAP:
            self.is_settled = True
        return self.is_settled

    def _claim(self, bound: float) -> None:
        if self._frame.grid.is_exact:
            self._bench.claim(bound)

    def _bound_by_totals(self) -> None:
        bench, frame = self._bench, self._frame
        totals = Totals(frame, useful_only=False)
        if frame.limit is not None:
            totals.charge_the_profit(frame.limit)
        bound = bench.solve(totals.model, Request(_SECONDS_FOR_TOTALS)).bound
        if frame.limit is None and bound < math.inf:
            totals = Totals(frame, useful_only=True)
            totals.charge_the_makespan()
            hours = bench.solve(totals.model, Request(_SECONDS_FOR_TOTALS)).bound
            bound = max(hours - 1e-7, frame.last_end / HOUR)
            self._low = max(self._low, self._next_end(math.ceil(min(bound * HOUR, 1e15) - 0.01) - 1))
            self._claim(self._low / HOUR)
        bench.claim(bound)
        self.is_settled = bound == math.inf

    def _next_end(self, time: int) -> int:
        """The first time after this one that can be a makespan."""
        given = (self._frame.last_end, *(own.time for own in self._plant.deliveries))
        return min([self._frame.grid.after(time), *(own for own in given if own > time)])

    def _count_batches(self) -> None:
        """The fewest that each task needs, and each material's makers together (Velez, Sundaramoorthy and
        Maravelias 2013, here from the totals)."""
        plant, tails = self._plant, self._frame.tails
        groups = dict.fromkeys([*((task,) for task in plant.recipes), *map(tuple, plant.makers.values())])
        for tasks in list(groups)[:_MOST_COUNTED]:
            ways = tuple(
                way for task in tasks for way in plant.ways[task] if tails.get(way, math.inf) < math.inf
            )
            if ways:
                totals = Totals(self._frame, useful_only=True)
                totals.charge_batches(ways)
                least = self._bench.solve(totals.model, Request(0.1)).bound
                self._least |= {ways: math.ceil(least - 1e-6)} if 0 < least < math.inf else {}

    def _whole(self, end: int, scope: Scope = "whole", in_fractions: bool = False) -> Timetable:
        starts = self._frame.starts(0, end, math.inf if scope == "opening" else end)
        table = Timetable(self._frame, starts, end, scope, in_fractions)
        if scope == "whole":
            table.charge_the_goal()
            table.run_enough_batches(self._least)
        return table

    def _try_the_given_times(self) -> None:
        """If shipments, deliveries or locks cannot be served, no makespan is long enough."""
        end = self._frame.last_event
        if not self._is_optimal() and self._bench.cost == math.inf and self._frame.fits_a_model(end):
            request = Request(self._bench.link.seconds_left() / 4, gap=FIRST_FOUND)
            if self._bench.solve(self._whole(end, "opening").model, request).bound == math.inf:
                self._claim(math.inf)
                self.is_settled = True

    def _prove_the_profit(self, horizon: int) -> Iterator[None]:
        bench, seconds = self._bench, self._seconds_if_alone(_FIRST_SECONDS)
        if not self._frame.fits_a_model(horizon):
            return
        table = self._whole(horizon)

        def on_solution(solution: Solution) -> None:
            bench.offer(table.read(solution))

        def best() -> Solution | None:
            return bench.sized(table, self._frame.starts_in(bench.plan))

        watcher = Watcher(on_solution, self._claim, lambda: best() if bench.catch_up() else None)
        while not self._is_optimal():
            outcome = bench.solve(table.model, Request(seconds, start=best(), watcher=watcher))
            if outcome.solution:
                bench.adopt(table, outcome.solution)
            self._claim(outcome.bound)
            self.is_settled, self.is_stuck, seconds = outcome.finished, not outcome.finished, 3 * seconds
            yield

    def _seconds_if_alone(self, seconds: float) -> float:
        """For the last question that is open. With a second worker, it needs no pause."""
        return math.inf if self._bench.options.has_two_cores else seconds

    def _prove_the_makespan(self) -> Iterator[None]:
        """First with fractions of batches. Then in turn from below, in the middle and just under the best plan."""
        seconds, turn, stride = _FIRST_SECONDS, 0, 0
        relaxed = math.inf  # from then on, there is a solution in fractions
        while not self._is_closed() and self._frame.fits_a_model(self._low):
            ends = self._open_ends()
            turns = list(dict.fromkeys((ends[min(stride, len(ends) // 2)], ends[len(ends) // 2], ends[-1])))
            turns = ends[:1] if self._plant.change_cost else turns
            if below := [end for end in ends if end < relaxed]:
                end = below[len(below) // 3]
                relaxed = relaxed if self._is_too_soon_even_in_fractions(end) else end
            elif turn >= len(turns):
                seconds, turn = 2 * seconds, 0
            else:
                is_last = len(ends) == 1 and self._bench.cost < math.inf
                self.is_stuck = not self._settle(
                    turns[turn], self._seconds_if_alone(seconds) if is_last else seconds
                )
                turn, stride = (
                    (turn + (not stride), 0) if self.is_stuck else (turn, (2 * stride + 1) * (not turn))
                )
            yield
            self.is_stuck = False

    def _is_closed(self) -> bool:
        if not self._is_optimal() and (
            self._is_past_the_horizon or self._low / HOUR >= self._bench.cost - 1e-7
        ):
            self._rule_out(self._low - 1)
            self.is_settled = True
        return self.is_settled

    def _open_ends(self) -> list[int]:
        """The makespans that would be better, and that the model is small enough for."""
        frame, ends = self._frame, [self._low]
        top = self._bench.cost * HOUR - 1e-3
        top = top if top < math.inf else max(2 * self._low - frame.opens, frame.last_event) + 2 * frame.lead
        top = top if self._plant.horizon is None else min(top, self._plant.horizon)
        while (end := self._next_end(ends[-1])) <= top and frame.fits_a_model(end):
            ends.append(end)
        return ends

    def _is_too_soon_even_in_fractions(self, end: int) -> bool:
        table = self._whole(end, in_fractions=True)
        outcome = self._bench.solve(table.model, Request(self._bench.link.seconds_left() / 4))
        if outcome.bound == math.inf:
            self._rule_out(end)
        return outcome.bound == math.inf

    def _settle(self, end: int, seconds: float) -> bool:
        """True if it finds a better plan, or shows that none ends by then."""
        bench, table = self._bench, self._whole(end)
        request = Request(seconds) if self._plant.change_cost else Request(seconds, gap=FIRST_FOUND)
        outcome = bench.solve(table.model, request, seed=round(min(seconds, 1e3)))
        is_better = outcome.solution is not None and bench.adopt(table, outcome.solution)
        least = self._low / HOUR + outcome.bound  # with the fewest changes
        if least == math.inf or (bench.cost < math.inf and gap(bench.cost, least) <= PROVED_GAP):
            self._rule_out(end)
            return True
        return is_better

    def _rule_out(self, end: int) -> None:
        self._low = self._next_end(end)
        self._claim(min(math.inf if self._is_past_the_horizon else self._low / HOUR, self._bench.cost))

    @property
    def _is_past_the_horizon(self) -> bool:
        return self._plant.horizon is not None and self._low > self._plant.horizon
