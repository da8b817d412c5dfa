"""How many batches of each operation there are, and how much they hold, whenever they run.

Every plan gives such totals, on any grid or none, so what follows from them holds for all plans.
"""

import math
from collections import defaultdict
from collections.abc import Iterable

from xlplanner.plants.network.data import HOUR, MOST_BATCHES, Operation
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.model.money import charge_money
from xlplanner.plants.network.model.recipes import Term, load_of
from xlplanner.solving.model import Expression, Model, weighted

_MANY = 10**8
_MOST_USEFUL = 10 * MOST_BATCHES  # a demand that needs a tenth of these is refused


class Totals:
    def __init__(self, frame: Frame, useful_only: bool) -> None:
        """The useful batches are those that start early enough to serve a demand. By themselves they meet
        the demand too, but may leave too much in stock."""
        self.frame, self.model = frame, Model()
        operations = [own for own in frame.operations if not useful_only or frame.tails[own] < math.inf]
        self.loads = {own: load_of(self.model, own, self.model.count(_MANY)) for own in operations}
        self.closing: dict[str, Expression] = {}
        moves: dict[str, list[Term]] = defaultdict(list)
        for operation, load in self.loads.items():
            for flow, term in zip(operation.flows, load.amounts, strict=True):
                moves[flow.material].append(term)
        for name, material in frame.plant.materials.items():
            self.closing[name] = change = weighted(moves[name]) + sum(frame.changes[name].values())
            if not material.is_unlimited:
                most = None if useful_only or material.max_stock == math.inf else material.max_stock
                self.closing[name] = stock = self.model.amount(most)
                self.model.require(stock - change == material.opening)
                self.model.require(stock >= material.demand)

    def charge_batches(self, operations: Iterable[Operation]) -> None:
        self.model.charge(1.0, weighted((self.loads[own].batches, 1) for own in operations))

    def charge_the_makespan(self) -> None:
        """In hours. A unit needs time for its useful batches, for what comes before them, and for what follows."""
        frame, makespan = self.frame, self.model.amount()
        self.model.charge(1.0, makespan)
        for unit in frame.plant.units:
            own = [operation for operation in self.loads if operation.unit == unit]
            heads = {operation: frame.heads[operation.task] for operation in own}
            tails = {operation: max(frame.tails[operation] - operation.time, 0) for operation in own}
            used = {operation: self._is_used(operation) for operation in own}
            for first in own:
                late = [o for o in own if heads[o] >= heads[first] and tails[o] >= tails[first]]
                around = (heads[first] + tails[first]) / HOUR
                self.model.require(makespan >= self._hours(late) + around * used[first])
            self.model.require(makespan >= self._hours(own))

    def charge_the_profit(self, horizon: int) -> None:
        frame = self.frame
        for unit in frame.plant.units:
            if own := [operation for operation in self.loads if operation.unit == unit]:
                head = min(frame.heads[operation.task] for operation in own)
                self.model.require(self._hours(own) <= max(horizon - head, 0) / HOUR)
        charge_money(self.model, frame, self.loads.items(), self.closing)

    def _hours(self, operations: Iterable[Operation]) -> Expression:
        return weighted((self.loads[own].batches, own.time / HOUR) for own in operations)

    def _is_used(self, operation: Operation) -> Expression:
        used = self.model.choice()
        self.model.require(self.loads[operation].batches <= _MOST_USEFUL * used)
        return used
