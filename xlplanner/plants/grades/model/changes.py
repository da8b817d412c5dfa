"""The run of grades: one path through the routes."""

from collections import defaultdict
from collections.abc import Sequence

from xlplanner.plants.grades.routes import Leg, Node, Routes
from xlplanner.solving.model import Expression, Model, Solution, Variable, total, weighted


class Changes:
    def __init__(self, model: Model, routes: Routes, legs: Sequence[Leg]) -> None:
        """It chooses among these `legs`."""
        self.taken = {leg: model.choice() if leg.change else model.amount(1) for leg in legs}
        making: dict[tuple[str, int], list[Variable]] = defaultdict(list)
        for leg, taken in self.taken.items():
            for step, grade in routes.steps_of(leg):
                making[grade, step].append(taken)
        self.made: dict[tuple[str, int], Expression] = {key: total(own) for key, own in making.items()}
        model.charge(1.0, weighted((taken, leg.cost) for leg, taken in self.taken.items()) + routes.base_cost)
        self._never_stop(model, routes)

    def _never_stop(self, model: Model, routes: Routes) -> None:
        balances: dict[Node, list[tuple[Variable, float]]] = defaultdict(list)
        for leg, taken in self.taken.items():
            balances[leg.source].append((taken, 1.0))
            balances[leg.target].append((taken, -1.0))
        for node, terms in balances.items():
            if node[0] < routes.end:
                model.require(weighted(terms) == int(node == routes.start))

    def path(self, solution: Solution) -> list[Leg]:
        return [leg for leg, taken in self.taken.items() if solution.chose(taken)]
