"""One worker's search. The model with pooled silos gives the run of grades and the bound; silos are chosen after."""

import math
import time
from collections.abc import Sequence
from random import Random

from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.plants.grades.flows import Flows, Kept
from xlplanner.plants.grades.model.formulation import Formulation
from xlplanner.plants.grades.routes import Leg, Routes
from xlplanner.plants.grades.search.bagging import Corridor, corridor_for, corridor_of
from xlplanner.plants.grades.search.beam import Beam
from xlplanner.plants.grades.search.floor import HABITS, Floor
from xlplanner.plants.grades.search.rows import plan_of
from xlplanner.solving.engine import Outcome, Request, Watcher, engine_for
from xlplanner.solving.model import Solution
from xlplanner.solving.task import PROVED_GAP, Bound, Finished, Found, Link, Options, gap

_WIDE_BEAM, _MOST_PATHS = 200, 3
_SECONDS_TO_TIDY, _GAP_TO_TIDY = 1.5, 0.3
_SECONDS_TO_COME_NEAR = 2.5  # for each of two models
_SECONDS_BETWEEN_PLANS = 2.0  # while the solver runs
_SECONDS_FOR_A_WINDOW, _FIRST_WINDOW = 2.0, 24  # the latter in steps
_LEAVING = 0.12  # of the time, to choose silos for a run that is not proved


class Race:
    def __init__(self, plant: Plant, link: Link[Plan], options: Options) -> None:
        self._plant, self._link, self._options = plant, link, options
        self._routes, self._kept = Routes(plant), Kept(plant)
        self._cost, self._bound = math.inf, -math.inf  # of the best plan that this worker has sent
        self._tried: set[tuple[Leg, ...]] = set()
        self._newest: Sequence[Leg] | None = None

    def propose(self) -> None:
        """The solver is slow to find a run that reaches its own bound, and a wide beam often has it at once."""
        for path in (
            Beam(self._routes, self._kept, _WIDE_BEAM).paths(_MOST_PATHS) if self._routes.legs else ()
        ):
            self._realise(path, self._routes.base_cost + sum(leg.cost for leg in path))

    def prove(self) -> None:
        """With pooled silos and, where no choice of silos reaches that bound, with each by itself."""
        if not self._routes.legs:
            self._end_without_a_plan(None)
            return
        for is_exact in (False, True):
            whole = Formulation(self._routes, self._kept, is_exact)
            outcome = self._solve_all(whole, (1 - _LEAVING) * self._link.seconds_left())
            if outcome.finished and outcome.solution is None:
                self._end_without_a_plan(whole)
                return
            self._raise_bound(outcome.bound)
            if outcome.solution:
                self._realise(whole.changes.path(outcome.solution), outcome.solution.objective)
            if gap(self._cost, self._bound) <= PROVED_GAP or not outcome.finished:
                return

    def _end_without_a_plan(self, whole: Formulation | None) -> None:
        self._link.send(Bound(math.inf))
        if whole:
            self._come_nearest(whole)
        self._link.send(Finished())

    def _solve_all(self, whole: Formulation, seconds: float) -> Outcome:
        waiting: list[Solution] = []
        due = time.monotonic() + _SECONDS_BETWEEN_PLANS

        def on_bound(bound: float) -> None:
            nonlocal due
            self._raise_bound(bound)
            if waiting and time.monotonic() > due:
                began = time.monotonic()
                self._realise(whole.changes.path(waiting[-1]), waiting[-1].objective)
                waiting.clear()
                due = time.monotonic() + max(_SECONDS_BETWEEN_PLANS, 3 * (time.monotonic() - began))

        def start() -> Solution | None:
            path = self._path_of_the_best()
            return self._solve(whole, self._but_for(whole, path, range(0))).solution if path else None

        watcher = Watcher(waiting.append, on_bound, start)
        return engine_for(whole.model, self._options).solve(Request(seconds, start=start(), watcher=watcher))

    def _raise_bound(self, bound: float) -> None:
        if math.isfinite(bound) and bound > self._bound:
            self._bound = bound
            self._link.send(Bound(bound))

    def improve(self) -> None:
        """Plan the changes within one window of time anew, again and again."""
        if not self._routes.legs:
            return
        whole, random = Formulation(self._routes, self._kept, is_exact=False), Random(self._options.seed)
        steps, length, path = self._routes.end, float(_FIRST_WINDOW), None
        best: Solution | None = None
        while self._link.seconds_left() > 0:
            if news := self._path_of_the_best():
                path, best = news, self._solve(whole, self._but_for(whole, news, range(0))).solution
            first = random.randint(-round(length / 4), max(steps - round(0.75 * length), 0))
            fixed = self._but_for(whole, path, range(first, first + round(length))) if path and best else {}
            outcome = self._solve(
                whole, fixed, best, _SECONDS_FOR_A_WINDOW if fixed else math.inf, enough=not fixed
            )
            length = min(length * 1.15, 2 * steps) if outcome.finished else max(length * 0.75, 4)
            if (found := outcome.solution) and (
                best is None or gap(best.objective, found.objective) > PROVED_GAP
            ):
                self._realise(whole.changes.path(found), found.objective)
            if found:
                path, best = whole.changes.path(found), found
            if outcome.finished and not (fixed or (found and length < steps)):
                return

    def _path_of_the_best(self) -> Sequence[Leg] | None:
        """If there is a new one: this worker's own, or else that of the others."""
        plan, own, self._newest = self._link.take_best(), self._newest, None
        theirs = self._routes.path_of(plan.changes) if plan else None
        return own or theirs

    def _but_for(self, whole: Formulation, path: Sequence[Leg], window: range) -> dict[int, float]:
        """The path's changes, but for those that arrive within the window."""
        taken = set(path)
        return {
            whole.model.position[choice]: float(leg in taken)
            for leg, choice in whole.changes.taken.items()
            if leg.change and leg.source[0] not in window
        }

    def _solve(
        self,
        own: Formulation,
        fixed: dict[int, float],
        start: Solution | None = None,
        seconds: float = math.inf,
        enough: bool = False,
    ) -> Outcome:
        """With `enough`, a rough solution will do."""
        request = Request(
            min(seconds, self._link.seconds_left()), fixed, start, gap=_GAP_TO_TIDY if enough else 1e-7
        )
        return engine_for(own.model, self._options).solve(request)

    def _realise(self, path: Sequence[Leg], cost: float) -> None:
        """Find silos for a run of grades: by rule if that costs no more than with pooled silos, else by the model."""
        if tuple(path) in self._tried or cost >= self._cost:
            return
        self._tried.add(tuple(path))
        for is_exact in (False, True):
            given = Formulation(self._routes, self._kept, is_exact, path)
            solution = self._cleaned(
                given, self._solve(given, {}, seconds=self._link.seconds_left() / 2).solution
            )
            if solution is None or solution.objective >= self._cost:
                return
            flows = self._flows_by_rule(given, solution, path, None) or self._tidy_flows(
                given, solution, path, is_exact
            )
            if flows:
                self._cost, self._newest = solution.objective, path
                self._link.send(Found(plan_of(self._plant, self._kept, path, flows)))
                return

    def _tidy_flows(
        self, given: Formulation, solution: Solution, path: Sequence[Leg], is_exact: bool
    ) -> Flows | None:
        given.aim_at_long_stretches(solution)
        seconds = min(_SECONDS_TO_TIDY, self._link.seconds_left() / 3)
        solution = (
            self._cleaned(given, self._solve(given, {}, seconds=seconds, enough=True).solution) or solution
        )
        flows = given.storage.flows_in(solution)
        by_rule = self._flows_by_rule(given, solution, path, corridor_of(self._plant, flows))
        return by_rule or (flows if is_exact else None)

    def _flows_by_rule(
        self, given: Formulation, solution: Solution, path: Sequence[Leg], corridor: Corridor | None
    ) -> Flows | None:
        service, output = given.storage.service_in(solution), self._routes.output_of(path)
        corridor = corridor or corridor_for(self._plant, self._kept, output, service)
        floors = (Floor(self._plant, self._kept, output, service, corridor, habit) for habit in HABITS)
        return next((floor.flows for floor in floors if floor.serves), None)

    def _cleaned(self, own: Formulation, solution: Solution | None, mending: bool = False) -> Solution | None:
        """A choice that is off by the solver's tolerance would leave a speck of one grade under another."""
        if solution is None or solution.is_whole:
            return solution
        fixed = {at: round(solution.values[at]) for at, whole in enumerate(own.model.matrix.whole) if whole}
        request = Request(self._link.seconds_left(), fixed, mending=mending)
        return engine_for(own.model, self._options).solve(request).solution or solution

    def _come_nearest(self, whole: Formulation) -> None:
        """The plan that misses the least, to explain why there is no valid one."""

        def mended(own: Formulation) -> Solution | None:
            request = Request(
                min(_SECONDS_TO_COME_NEAR, self._link.seconds_left() / 2), mending=True, gap=1e-4
            )
            return self._cleaned(
                own, engine_for(own.model, self._options).solve(request).solution, mending=True
            )

        if solution := mended(whole):
            path = whole.changes.path(solution)
            given = Formulation(self._routes, self._kept, True, path)
            if solution := mended(given):
                self._link.send(
                    Found(plan_of(self._plant, self._kept, path, given.storage.flows_in(solution)))
                )
