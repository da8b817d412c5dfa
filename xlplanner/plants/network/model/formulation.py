"""The state-task model of Kondili, Pantelides and Sargent (1993), for any set of possible starts."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Literal

from xlplanner.plants.network.data import HOUR, Batch, Flow, Material, Operation, Plan
from xlplanner.plants.network.model.frame import Frame, Start
from xlplanner.plants.network.model.money import charge_money
from xlplanner.plants.network.model.recipes import Load, Term, load_of
from xlplanner.plants.network.model.units import share_a_unit
from xlplanner.solving.model import Expression, Model, Solution, weighted

# whole: every rule holds. nearest: demand and storage may be missed. opening: nothing counts after the end.
Scope = Literal["whole", "nearest", "opening"]
_NOTHING = 1e-7


class Timetable:
    def __init__(
        self,
        frame: Frame,
        starts: Iterable[Start],
        end: int,
        scope: Scope = "whole",
        in_fractions: bool = False,
    ) -> None:
        self.frame, self.end, self.model, self._scope = frame, end, Model(), scope
        choice = partial(self.model.amount, 1) if in_fractions else self.model.choice
        self.loads = {start: load_of(self.model, start.operation, choice()) for start in starts}
        self.closing: dict[str, Expression] = {}  # of an unlimited material, the change
        for unit in frame.plant.units:
            if runs := {s: load.batches for s, load in self.loads.items() if s.operation.unit == unit}:
                share_a_unit(self.model, runs)
        moves: dict[str, dict[int, list[Term]]] = {name: defaultdict(list) for name in frame.changes}
        for (operation, time), load in self.loads.items():
            for flow, term in zip(operation.flows, load.amounts, strict=True):
                moves[flow.material][time + operation.delay(flow)].append(term)
        for name, material in frame.plant.materials.items():
            self._balance_the_stock(material, moves[name])

    def _balance_the_stock(self, material: Material, moves: Mapping[int, list[Term]]) -> None:
        """It is counted after all that comes and goes at an instant, and lies between nothing and the limit."""
        model, given = self.model, self.frame.changes[material.name]
        if material.is_unlimited:
            terms = (term for own in moves.values() for term in own)
            self.closing[material.name] = weighted(terms) + sum(given.values())
            return
        is_near = self._scope == "nearest"
        more_room = self._miss() if is_near and material.max_stock < math.inf else None
        most = material.max_stock if more_room is None and material.max_stock < math.inf else None
        dues = [due for due in self.frame.plant.dues if due.material == material.name]
        before, opening = list[Term](), material.opening
        for time in sorted({0, self.end, *given, *moves}):
            if time > self.end and self._scope == "opening":
                return
            stock = model.amount(most)
            short = [(self._miss(due.quantity), 1.0) for due in dues if is_near and due.time == time]
            change = weighted([*before, *moves.get(time, ()), *short, (stock, -1)])
            model.require(change == -opening - given.get(time, 0.0))
            before, opening = [(stock, 1)], 0.0
            if more_room is not None:
                model.require(stock - more_room <= material.max_stock)
            if time == self.end and self._scope != "opening":
                self.closing[material.name] = stock
                self._meet_the_demand(stock, material.demand + sum(d.quantity for d in dues if d.time > time))

    def _meet_the_demand(self, stock: Expression, demand: float) -> None:
        if demand:
            self.model.require(stock + (self._miss() if self._scope == "nearest" else 0) >= demand)

    def _miss(self, most: float | None = None) -> Expression:
        miss = self.model.amount(most)
        self.model.charge(1.0, miss)
        return miss

    def run_enough_batches(self, least: Mapping[tuple[Operation, ...], int]) -> None:
        """Of each group of operations, early enough to be of use. It follows from the rest, but helps the solver."""
        useful: dict[Operation, list[Term]] = defaultdict(list)
        for (operation, time), load in self.loads.items():
            if time + self.frame.tails[operation] <= self.end:
                useful[operation].append((load.batches, 1))
        for operations, count in least.items():
            spare = self.model.amount()  # so that the rule is never empty
            self.model.require(weighted(term for own in operations for term in useful[own]) - spare == count)

    def charge_the_goal(self) -> None:
        """All but the makespan, which is the `end`."""
        plant, earlier = self.frame.plant, self.frame.plant.commitments.earlier
        if plant.change_cost and earlier:
            before = {batch.slot for batch in earlier.batches}
            new = (own for (o, time), own in self.loads.items() if (time, o.unit, o.task) not in before)
            self.model.charge(plant.change_cost, weighted((load.batches, 1) for load in new))
        if plant.goal == "profit":
            charge_money(
                self.model, self.frame, [(s.operation, own) for s, own in self.loads.items()], self.closing
            )

    def charge_the_effort(self, weight: float = 1.0) -> None:
        """So that no more batches are run, and no larger ones, than are needed."""
        for (operation, _), load in self.loads.items():
            hours = operation.time / HOUR
            terms = [(load.batches, hours), (load.size, 0.01 * hours / operation.max_batch)]
            self.model.charge(weight, weighted(terms))

    def positions(self, starts: Iterable[Start]) -> list[int]:
        return [self.model.position[self.loads[start].batches] for start in starts]

    def chosen(self, solution: Solution) -> list[Start]:
        return [
            s
            for s, own in self.loads.items()
            if solution.chose(own.batches) and solution[own.size] > _NOTHING
        ]

    def read(self, solution: Solution) -> Plan:
        return self.frame.plan_of(
            _batch(start, self.loads[start], solution) for start in self.chosen(solution)
        )


def _batch(start: Start, load: Load, solution: Solution) -> Batch:
    operation, size = start.operation, solution[load.size]
    shares = (
        _share(flow, solution[amount] / size)
        for flow, (amount, _) in zip(operation.flows, load.amounts, strict=True)
    )
    end = start.time + operation.time
    return Batch(start.time, end, operation.unit, operation.task, round(size, 9), tuple(shares))


def _share(flow: Flow, share: float) -> float:
    return min(max(round(share, 12), flow.least), flow.most)
