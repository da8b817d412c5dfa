"""One worker's search. The model with pooled silos gives the run of grades and the bound; silos are chosen after."""

import math
import time
from collections.abc import Iterator, Sequence
from random import Random

from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.plants.grades.flows import Flows, Kept
from xlplanner.plants.grades.model.formulation import Formulation
from xlplanner.plants.grades.model.storage import Detail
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
_SECONDS_TO_COME_NEAR = 1.5  # for each model
_SECONDS_BETWEEN_PLANS = 2.0  # while the solver runs
_SECONDS_FOR_A_WINDOW, _FIRST_WINDOW = 2.0, 24  # the latter in steps


class Race:
    def __init__(self, plant: Plant, link: Link[Plan], options: Options) -> None:
        self._plant, self._link, self._options = plant, link, options
        self._routes, self._kept = Routes(plant), Kept(plant)
        self._cost, self._bound = math.inf, -math.inf  # of the best plan that this worker has sent
        self._tried: set[tuple[Leg, ...]] = set()
        self._latest: Sequence[Leg] | None = None  # of the last best plan, whoever found it

    def propose(self) -> None:
        """The solver is slow to find a run that reaches its own bound, and a wide beam often has it at once."""
        for path in (
            Beam(self._routes, self._kept, _WIDE_BEAM).paths(_MOST_PATHS) if self._routes.legs else ()
        ):
            self._realise(path, self._routes.base_cost + sum(leg.cost for leg in path))

    def prove(self, share: float) -> bool:
        """With more detail wherever no choice of silos reaches the bound. True once nothing is left to find."""
        leaving = (1 - share) * self._link.seconds_left()
        for detail in Detail if self._routes.legs else ():
            whole = Formulation(self._routes, self._kept, detail)
            outcome = self._solve_all(whole, self._link.seconds_left() - leaving)
            if outcome.finished and outcome.solution is None:
                break
            self._raise_bound(outcome.bound)
            if outcome.solution:
                self._realise(whole.changes.path(outcome.solution), outcome.solution.objective)
            if (is_proved := gap(self._cost, self._bound) <= PROVED_GAP) or not outcome.finished:
                return is_proved
            if detail is Detail.SINGLE:
                return False
        self._link.send(Bound(math.inf))
        for detail in (Detail.SHARED, Detail.COUNTED) if self._routes.legs else ():
            if self._comes_nearest(Formulation(self._routes, self._kept, detail)):
                break
        self._link.send(Finished())
        return True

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

        def start(path: Sequence[Leg] | None) -> Solution | None:
            return self._solve(whole, self._but_for(whole, path, range(0))).solution if path else None

        watcher = Watcher(waiting.append, on_bound, lambda: start(self._path_of_the_best()))
        first = start(self._latest or self._path_of_the_best())
        return engine_for(whole.model, self._options).solve(Request(seconds, start=first, watcher=watcher))

    def _raise_bound(self, bound: float) -> None:
        if math.isfinite(bound) and bound > self._bound:
            self._bound = bound
            self._link.send(Bound(bound))

    def improve(self, seed: int) -> None:
        """Plan the changes within one window of time anew, again and again."""
        for detail in (Detail.SHARED, Detail.COUNTED) if self._routes.legs else ():
            whole = Formulation(self._routes, self._kept, detail)
            for found in self._better_solutions(whole, Random(seed)):
                self._realise(whole.changes.path(found), found.objective)
                if detail is Detail.SHARED and gap(self._cost, found.objective) > PROVED_GAP:
                    break  # the silos matter
            else:
                return

    def _better_solutions(self, whole: Formulation, random: Random) -> Iterator[Solution]:
        """Until the time is up, or one window has covered the whole plan."""
        steps, length, best = self._routes.end, float(_FIRST_WINDOW), None
        path = self._path_of_the_best() or self._latest
        while self._link.seconds_left() > 0:
            if path and not (best and whole.changes.path(best) == path):
                best = self._solve(whole, self._but_for(whole, path, range(0))).solution or best
            first = random.randint(-round(length / 4), max(steps - round(0.75 * length), 0))
            window = range(first, first + round(length))
            fixed = self._but_for(whole, whole.changes.path(best), window) if best else {}
            outcome = self._solve(
                whole, fixed, best, _SECONDS_FOR_A_WINDOW if best else math.inf, enough=not best
            )
            if outcome.solution and (
                best is None or gap(best.objective, outcome.solution.objective) > PROVED_GAP
            ):
                yield outcome.solution
            if outcome.finished and (length >= 2 * steps or not (best or outcome.solution)):
                return
            length = length * 1.15 if outcome.finished else max(length * 0.75, 4)
            best, path = outcome.solution or best, self._path_of_the_best()

    def _path_of_the_best(self) -> Sequence[Leg] | None:
        """That of the others, if it is new."""
        plan = self._link.take_best()
        path = self._routes.path_of(plan.changes) if plan else None
        self._latest = path or self._latest
        return path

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
        for detail in Detail:
            given = Formulation(self._routes, self._kept, detail, path)
            solution = self._cleaned(
                given, self._solve(given, {}, seconds=self._link.seconds_left() / 2).solution
            )
            if solution is None or solution.objective >= self._cost:
                return
            flows = self._flows_by_rule(given, solution, path, None)
            if not flows and detail is not Detail.SHARED:
                flows = self._tidy_flows(given, solution, path)
            if flows:
                self._cost, self._latest = solution.objective, path
                self._link.send(Found(plan_of(self._plant, self._kept, path, flows)))
                return

    def _tidy_flows(self, given: Formulation, solution: Solution, path: Sequence[Leg]) -> Flows | None:
        given.aim_at_long_stretches(solution)
        seconds = min(_SECONDS_TO_TIDY, self._link.seconds_left() / 3)
        solution = (
            self._cleaned(given, self._solve(given, {}, seconds=seconds, enough=True).solution) or solution
        )
        flows = given.storage.flows_in(solution)
        by_rule = self._flows_by_rule(given, solution, path, corridor_of(self._plant, flows))
        return by_rule or (flows if given.detail is Detail.SINGLE else None)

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

    def _comes_nearest(self, whole: Formulation) -> bool:
        """The plan that misses the least, to explain why there is no valid one. False if silos make it miss more."""

        def mended(own: Formulation) -> Solution | None:
            request = Request(
                min(_SECONDS_TO_COME_NEAR, self._link.seconds_left() / 2), mending=True, gap=1e-4
            )
            return self._cleaned(
                own, engine_for(own.model, self._options).solve(request).solution, mending=True
            )

        if (pooled := mended(whole)) is None:
            return False
        path, single = whole.changes.path(pooled), None
        if not (flows := self._flows_by_rule(whole, pooled, path, None)):
            given = Formulation(self._routes, self._kept, Detail.SINGLE, path)
            if (single := mended(given)) is None:
                return False
            flows = given.storage.flows_in(single)
        self._link.send(Found(plan_of(self._plant, self._kept, path, flows)))
        return single is None or gap(single.objective, pooled.objective) < 1e-3
