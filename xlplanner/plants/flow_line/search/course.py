"""What a worker does in its time: anneal, bound, or solve the whole model, as the plant's size allows."""

import time
from random import Random

from xlplanner.plants.flow_line.data import Plan, Plant
from xlplanner.plants.flow_line.model.formulation import FlowFormulation
from xlplanner.plants.flow_line.search.annealing import Annealer
from xlplanner.plants.flow_line.search.line import Line, Lots
from xlplanner.plants.flow_line.search.timing import ROUNDING, Timer
from xlplanner.solving.engine import Request, engine_for
from xlplanner.solving.highs import HighsEngine
from xlplanner.solving.jobs import Solving
from xlplanner.solving.task import Bound, Found, Link, Message, Options, Task

_MOST_TO_PROVE = 1000  # pairs of products, over all periods
_MOST_VARIABLES = 250_000  # a larger model takes over a gigabyte
_MOVES_FOR_A_PAIR = 15  # before the model takes over
_SHARE_TO_BOUND, _SECONDS_TO_BOUND_A_PAIR = 0.35, 1e-3
_ROUNDS = ((0.55, 0.15), (0.65, 0.06))  # the share of the time that is left, and the first heat
_SECONDS_TO_WAIT, _SECONDS_TO_POLISH = 1.0, 3.0
_POLISH_GAP = 1e-4


class Course:
    def __init__(self, plant: Plant, link: Link[Plan], options: Options, proves: bool) -> None:
        self._plant, self._link, self._options, self._proves = plant, link, options, proves
        self._line, self._pairs = Line(plant), len(plant.makes) ** 2 * len(plant.periods)
        self._tracing = 10 * sum(map(len, plant.accounts.values())) * len(plant.periods)
        self._handed_on: list[Plan] = []  # to the model

    def run(self, whole: Task[Plan]) -> None:
        plant, link = self._plant, self._link
        fits = self._pairs * (2 + len(plant.stages)) + self._tracing <= _MOST_VARIABLES
        has_company = self._options.has_two_cores
        if fits and self._pairs <= _MOST_TO_PROVE:
            if not (self._proves and has_company):
                self._anneal_at_first()
            self._solve_the_model(whole, self._proves)
            return
        if earlier := plant.commitments.earlier:
            self._polish(self._line.lots_of(earlier))
        if not (fits and earlier and plant.settings.change_cost and self._proves and has_company):
            self._bound()
            self._anneal_to_the_end()
        if (
            fits and link.seconds_left() > 0
        ):  # only parts of the model can leave other quantities as they were
            self._solve_the_model(whole, proves=not has_company)

    def _solve_the_model(self, whole: Task[Plan], proves: bool) -> None:
        Solving(self._options, 0.0, whole, proves).work(_Primed(self._link, self._handed_on))

    def _bound(self) -> None:
        """From the relaxation, which loses little and is much quicker without the runs' own times."""
        seconds = _SHARE_TO_BOUND * self._link.seconds_left()
        deadline = time.monotonic() + seconds
        if (
            self._proves
            and self._pairs * _SECONDS_TO_BOUND_A_PAIR < seconds
            and 2 * self._pairs + self._tracing <= _MOST_VARIABLES
        ):
            model = FlowFormulation(self._plant, is_timed=False).model
            if relaxed := HighsEngine(model, self._options.seed).relax(Request(deadline - time.monotonic())):
                self._link.send(Bound(relaxed.objective))

    def _annealer(self) -> Annealer | None:
        """Set to the best plan so far, the earlier one or the locked lots. None if none can be drafted."""
        annealer = Annealer(self._line, Random(2 * self._options.seed + self._proves))
        deadline = time.monotonic() + _SECONDS_TO_WAIT
        while (best := self._link.take_best()) is None and time.monotonic() < deadline:
            time.sleep(0.02)
        self._handed_on[:0] = [best] if best else []
        locked = [self._line.locked_lots(period.number) for period in self._plant.periods]
        plans = filter(None, (best, self._plant.commitments.earlier))
        is_set = annealer.go_to_the_best_of(map(self._line.lots_of, plans)) or annealer.start_from(locked)
        return annealer if is_set else None

    def _anneal_at_first(self) -> None:
        if annealer := self._annealer():
            share, heat = _ROUNDS[0]
            for lots in annealer.cool(
                share / 2 * self._link.seconds_left(), heat, _MOVES_FOR_A_PAIR * self._pairs
            ):
                self._offer(lots)

    def _anneal_to_the_end(self) -> None:
        """After each round, the workers go on from the better of their drafts."""
        annealer, (share, heat) = self._annealer(), _ROUNDS[0]
        while annealer and (seconds := self._link.seconds_left()) > 0:
            for lots in annealer.cool(share * seconds, heat):
                self._offer(lots)
            self._polish(annealer.best)
            theirs = self._link.take_best()
            annealer.go_to_the_best_of([self._line.lots_of(theirs)] if theirs else [])
            share, heat = _ROUNDS[-1]

    def _offer(self, lots: Lots) -> None:
        if plan := Timer(self._line, ROUNDING).plan(lots):
            self._send(plan)

    def _send(self, plan: Plan) -> None:
        self._link.send(Found(plan))
        self._handed_on[1:] = [plan]  # the first stays, as a draft's own cost is not the audit's

    def _polish(self, lots: Lots) -> None:
        """The model also lets changeovers straddle periods, and fits runs around downtime at its best."""
        formulation = FlowFormulation(self._plant, [[lot.product for lot in own] for own in lots])
        model, seconds = formulation.model, min(_SECONDS_TO_POLISH, self._link.seconds_left())
        fixed = {model.position[own]: value for own, value in formulation.sequences(lots).items()}
        solution = engine_for(model, self._options).solve(Request(seconds, fixed, gap=_POLISH_GAP)).solution
        if solution and (reading := formulation.read(solution)).sound:
            self._send(reading.plan)


class _Primed:
    """A link that first gives back the plans that this worker already knows."""

    def __init__(self, link: Link[Plan], plans: list[Plan]) -> None:
        self._link, self._plans = link, plans
        self.seconds_left, self.take_draft = link.seconds_left, link.take_draft

    def send(self, message: Message[Plan]) -> None:
        self._link.send(message)

    def take_best(self) -> Plan | None:
        return self._plans.pop() if self._plans else self._link.take_best()
