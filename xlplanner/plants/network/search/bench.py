"""One worker's best plan, and its way of solving a model."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from xlplanner.plants.network.data import HOUR, Plan
from xlplanner.plants.network.model.formulation import Scope, Timetable
from xlplanner.plants.network.model.frame import Frame, Start
from xlplanner.solving.engine import Outcome, Request, engine_for
from xlplanner.solving.model import Model, Solution
from xlplanner.solving.task import Bound, Found, Link, Options, Score

FIRST_FOUND = 1e9  # as a gap: any solution will do
_SECONDS_TO_TIDY = 1.0


class Bench:
    def __init__(
        self, frame: Frame, link: Link[Plan], options: Options, judge: Callable[[Plan], Score | None]
    ) -> None:
        self.frame, self.link, self.options, self._judge = frame, link, options, judge
        self.plan, self.score = frame.plan_of(()), Score(math.inf, math.inf)
        self.bound = -math.inf
        self.offer(self.plan)

    @property
    def cost(self) -> float:
        """Infinite without a valid plan."""
        return math.inf if self.score.breach else self.score.cost

    @property
    def last_end(self) -> int:
        return max([self.frame.last_end, *(batch.end for batch in self.plan.batches)])

    def catch_up(self) -> bool:
        """True if the other worker has brought something better."""
        plan = self.link.take_best()
        return plan is not None and self.offer(plan, is_own=False)

    def offer(self, plan: Plan, is_own: bool = True) -> bool:
        """True if it is better. An equal plan is kept too, for a change of scene."""
        score = self._judge(plan)
        if score is None or self.score.beats(score):
            return False
        is_better = self.score.breach == math.inf or score.beats(self.score)
        self.plan, self.score = plan, score
        if is_better and is_own:
            self.link.send(Found(plan))
        return is_better

    def claim(self, bound: float) -> None:
        """It must hold on and off the grid."""
        plant = self.frame.plant
        if plant.goal == "makespan" and plant.horizon is not None and not plant.change_cost:
            bound = math.inf if bound > plant.horizon / HOUR + 1e-6 else bound
        if bound > self.bound:
            self.bound = bound
            self.link.send(Bound(bound))

    def solve(self, model: Model, request: Request, seed: int = 0) -> Outcome:
        options = replace(self.options, seed=self.options.seed + seed)
        seconds = min(request.seconds, self.link.seconds_left() - 0.1)
        return engine_for(model, options).solve(replace(request, seconds=seconds))

    def timetable(self, starts: Iterable[Start], end: int, scope: Scope = "whole") -> Timetable:
        table = Timetable(self.frame, starts, end, scope)
        if scope == "whole":
            table.charge_the_goal()
        return table

    def adopt(self, table: Timetable, solution: Solution, scope: Scope = "whole") -> bool:
        """Its batches are sized anew, which clears the solver's noise. For makespan, needless ones are dropped."""
        starts = table.chosen(solution)
        own = self.timetable(starts, table.end, scope)
        if self.frame.plant.goal == "makespan" and scope == "whole":
            own.charge_the_effort(1e-4 * self.frame.plant.change_cost or 1.0)
            if fewer := self.solve(own.model, Request(_SECONDS_TO_TIDY, gap=0.005)).solution:
                starts = own.chosen(fewer)
        sized = self.sized(own, starts)
        return self.offer(own.read(sized) if sized else table.read(solution))

    def sized(self, table: Timetable, starts: Iterable[Start]) -> Solution | None:
        """With just these batches, as far as the model has them."""
        chosen = table.positions(start for start in starts if start in table.loads)
        fixed = dict.fromkeys(table.positions(table.loads), 0.0) | dict.fromkeys(chosen, 1.0)
        return self.solve(table.model, Request(math.inf, fixed)).solution
