"""The whole model, the way between its solutions and plans, and the parts in which plans are improved."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random

from xlplanner.plants.flow_line.data import Plan, Plant
from xlplanner.plants.flow_line.model.clock import Clock
from xlplanner.plants.flow_line.model.sequences import Turn
from xlplanner.plants.flow_line.model.stock import sell
from xlplanner.plants.flow_line.search.line import Line, Lots, SetUp
from xlplanner.plants.flow_line.search.timing import ROUNDING, Timer
from xlplanner.solving.model import Expression, Model, Solution, Variable
from xlplanner.solving.task import Reading


class FlowFormulation:
    part_kinds: Sequence[str] = ("periods", "products", "lots")

    def __init__(
        self, plant: Plant, only: Sequence[Sequence[str]] | None = None, is_timed: bool = True
    ) -> None:
        """With `only`, each period may run those products alone, and in that order. Untimed, it gives only bounds."""
        self.model, self._line = Model(), Line(plant)
        self.turns: list[Turn] = []
        set_ups: Mapping[SetUp, Expression] = {None: 1}
        for period in plant.periods:
            self.turns.append(
                Turn(self.model, self._line, period, set_ups, only[period.number] if only else None)
            )
            set_ups = self.turns[-1].leaves
        self._clock = Clock(self.model, self._line, self.turns, is_timed)
        for product in plant.products:
            made = [turn.quantity.get(product, 0) for turn in self.turns]
            runs = [turn.runs.get(product) for turn in self.turns if only is None]
            sell(self.model, plant, product, made, runs)
        self._differs: dict[tuple[int, str], tuple[Variable, float]] = {}
        if plant.settings.change_cost and plant.commitments.earlier:
            self._charge_changes(plant.commitments.earlier, plant.settings.change_cost)
        self.model.is_complete = True

    def _charge_changes(self, earlier: Plan, cost: float) -> None:
        model, last = self.model, self._line.stages[-1].name
        was = self._line.lots_of(Plan(tuple(run for run in earlier.runs if run.stage == last)))
        for turn, made in zip(self.turns, map(dict, was), strict=True):
            model.charge(cost, sum(bool(made[name]) for name in made.keys() - turn.runs.keys()))
            for name, quantity in turn.quantity.items():
                differs, before = model.choice(), made.get(name, 0.0)
                model.require(quantity <= before + max(turn.most[name] - before, 0.0) * differs)
                model.require(quantity >= before * (1 - differs))
                model.charge(cost, differs)
                self._differs[turn.period.number, name] = differs, before

    def sequences(self, lots: Lots) -> dict[Variable, float]:
        each = (turn.choices(own) for turn, own in zip(self.turns, lots, strict=True))
        return {choice: value for chosen in each for choice, value in chosen.items()}

    def choices(self, plan: Plan) -> dict[Variable, float]:
        lots = self._line.lots_of(plan)
        chosen = self.sequences(lots)
        for (period, name), (differs, before) in self._differs.items():
            now = dict(lots[period]).get(name, 0.0)
            chosen[differs] = float(not math.isclose(now, before, rel_tol=1e-6, abs_tol=1e-5))
        return chosen

    def read(self, solution: Solution) -> Reading[Plan]:
        plan = Timer(self._line, ROUNDING).plan([turn.lots(solution) for turn in self.turns])
        return Reading(plan or Plan(), sound=plan is not None)

    def tighten(self) -> bool:
        return False

    def propose(self, best: Plan | None, seconds_left: float, random: Random) -> Plan | None:
        return None

    def part(self, kind: str, share: float, random: Random) -> Iterable[Variable]:
        """Some products may come and go in some periods, and the sequences there may change."""
        products, periods = list(self._line.routes), len(self.turns)
        width = {"periods": share, "products": 3 * share, "lots": 1.7 * share}[kind]
        count = min(max(round(width * periods + random.random() - 0.5), 1), periods)
        first = min(max(random.randint(1 - count, periods - 1), 0), periods - count)
        chosen = random.sample(products, min(max(round(share / width * len(products)), 2), len(products)))
        return [own for turn in self.turns[first : first + count] for own in self._choices_in(turn, chosen)]

    def _choices_in(self, turn: Turn, products: Sequence[str]) -> Iterator[Variable]:
        at = turn.period.number
        yield from (turn.runs[name] for name in products if name in turn.runs)
        yield from (*turn.first.values(), *turn.last.values(), *(step for step, _ in turn.steps.values()))
        yield from self._clock.choices[at]
        yield from (self._differs[at, name][0] for name in turn.runs if self._differs)

    def part_around(self, focus: object) -> Iterable[Variable]:
        """A trial keeps the sequences, and solves only the quantities anew."""
        return []

    def repairs(self, plan: Plan) -> Iterator[Iterable[Variable]]:
        """For an earlier plan that no longer holds: other quantities and times, and then other sequences too."""
        yield [differs for differs, _ in self._differs.values()]
        yield [
            own
            for turn in self.turns
            for own in self._choices_in(turn, list(self._line.locks[turn.period.number]))
        ]
