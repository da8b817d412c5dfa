"""What runs in each period, how much, and in which order. The set-up flows from lot to lot, and on through time."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from xlplanner.plants.flow_line.data import Period
from xlplanner.plants.flow_line.search.line import Change, Line, Lot, SetUp
from xlplanner.solving.model import Expression, Model, Solution, Variable, total, weighted

Step = tuple[Variable, Change]  # 1 if the line makes this change
_NOTHING = 1e-9


class Turn:
    """One period of the line."""

    def __init__(
        self,
        model: Model,
        line: Line,
        period: Period,
        set_ups: Mapping[SetUp, Expression],
        only: Sequence[str] | None,
    ) -> None:
        """`set_ups` are those in which the line may come. With `only`, those products may run, in that order."""
        self._model, self._line, self.period = model, line, period
        self.locked = line.locked[period.number]
        self.most = dict(self._possible(line.routes if only is None else only))
        self.runs, self.first, self.last = ({name: model.choice() for name in self.most} for _ in range(3))
        self.quantity = {name: model.amount(most) for name, most in self.most.items()}
        pairs = itertools.permutations(self.most, 2) if only is None else itertools.combinations(self.most, 2)
        self.steps = {pair: (model.choice(), change) for pair in pairs if (change := line.change(*pair))}
        self.openings = {
            pair: (model.amount(1), change)
            for pair in itertools.product(set_ups, self.most)
            if (change := line.change(*pair))
        }
        self.stays = {set_up: model.amount(1) for set_up in set_ups}
        self.idle = total(self.stays.values())
        self.into: dict[str, list[tuple[str, str]]] = {name: [] for name in self.most}
        self.out_of: dict[str, list[tuple[str, str]]] = {name: [] for name in self.most}
        for pair in self.steps:
            self.out_of[pair[0]].append(pair)
            self.into[pair[1]].append(pair)
        self._carry_the_set_up(set_ups)
        self._chain_the_lots()
        self._size_the_lots()
        self._forbid_circles()

    def _possible(self, products: Collection[str]) -> Iterator[tuple[str, float]]:
        for product in products:
            most = self.locked.get(product, self._line.most[product][self.period.number])
            if product in self.locked or (most > 0 and most >= self._line.routes[product].least - _NOTHING):
                yield product, most

    @property
    def leaves(self) -> dict[SetUp, Expression]:
        """The set-ups in which the line may go on."""
        every = dict.fromkeys([*self.stays, *self.last])
        return {own: self.stays.get(own, 0) + self.last.get(own or "", 0) for own in every}

    def _carry_the_set_up(self, set_ups: Mapping[SetUp, Expression]) -> None:
        leaving, reaching = defaultdict(list), defaultdict(list)
        for (source, target), (step, _) in self.openings.items():
            leaving[source].append(step)
            reaching[target].append(step)
        for set_up, comes in set_ups.items():
            self._model.require(total(leaving[set_up]) + self.stays[set_up] == comes)
        for product, first in self.first.items():
            self._model.require(total(reaching[product]) == first)

    def _chain_the_lots(self) -> None:
        model = self._model
        for product, runs in self.runs.items():
            model.require(
                total(self.steps[pair][0] for pair in self.into[product]) + self.first[product] == runs
            )
            model.require(
                total(self.steps[pair][0] for pair in self.out_of[product]) + self.last[product] == runs
            )
            model.require(runs + self.idle <= 1)
        changes = (*self.steps.values(), *self.openings.values())
        model.charge(1, weighted((step, change.cost) for step, change in changes))

    def _size_the_lots(self) -> None:
        model, least = self._model, defaultdict(list)
        for (_, product), (step, change) in (*self.steps.items(), *self.openings.items()):
            least[product].append((step, change.least))
        for product, quantity in self.quantity.items():
            model.charge(self._line.routes[product].cost, quantity)
            if product in self.locked:
                model.require(self.runs[product] == 1)
                model.require(quantity == self.locked[product])
            model.require(quantity <= self.most[product] * self.runs[product])
            model.require(quantity >= (1 - 1e-3 * (product in self.locked)) * weighted(least[product]))

    def _forbid_circles(self) -> None:
        """Of two lots. The clock forbids all circles, but hardly in the relaxation."""
        for (one, two), (step, _) in self.steps.items():
            if back := self.steps.get((two, one)):
                self._model.require(step + back[0] <= self.runs[one])

    def choices(self, lots: Sequence[Lot]) -> dict[Variable, float]:
        names = [lot.product for lot in lots if lot.product in self.runs]
        chosen = {step: 0.0 for step, _ in self.steps.values()}
        chosen |= {self.steps[pair][0]: 1.0 for pair in itertools.pairwise(names) if pair in self.steps}
        for choices, among in ((self.runs, names), (self.first, names[:1]), (self.last, names[-1:])):
            chosen |= {choice: float(name in among) for name, choice in choices.items()}
        return chosen

    def sequence(self, solution: Solution) -> list[str]:
        names = [name for name, first in self.first.items() if solution.chose(first)]
        while names and not solution.chose(self.last[names[-1]]):
            names.append(next(b for a, b in self.out_of[names[-1]] if solution.chose(self.steps[a, b][0])))
        return names

    def lots(self, solution: Solution) -> list[Lot]:
        """One of nothing needed no changeover, and so makes no difference."""
        lots = (
            Lot(name, self.locked.get(name, solution[self.quantity[name]]))
            for name in self.sequence(solution)
        )
        return [
            lot
            for lot in lots
            if lot.quantity > _NOTHING * self.most[lot.product] or lot.product in self.locked
        ]
