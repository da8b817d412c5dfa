"""The models H1 and H3 of Aguirre, Liu and Papageorgiou, for the baseline."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

import highspy
import numpy as np

from xlplanner.plants.flow_line.data import LEAST_RUN, Plan, Plant, Run
from xlplanner.solving.model import Model, Solution, Variable, total, weighted

Sequences = Sequence[Sequence[str]]  # the products of each week, in order


class PaperModel:
    """H1, or with `general` H3. The comments give the numbers of the paper's equations."""

    def __init__(self, plant: Plant, weeks: int, general: bool) -> None:
        self.plant, self.weeks, self.model = plant, range(weeks), (model := Model())
        self.products, self.stages = plant.makes, [stage.name for stage in plant.stages]
        self.pairs = list(itertools.permutations(self.products, 2))
        lots = list(itertools.product(self.products, self.weeks))
        self.runs, self.first, self.last = ({lot: model.choice() for lot in lots} for _ in range(3))
        self.next = {
            (*pair, w): model.amount(1) if general else model.choice()
            for pair in self.pairs
            for w in self.weeks
        }
        self.across = {(a, b, w): model.amount(1) for a in self.products for b, w in lots if w}
        self.before = {
            (*pair, w): model.choice()
            for pair in itertools.combinations(self.products, 2)
            for w in self.weeks
            if general
        }
        self.start, self.hours = (
            {(p, s, w): model.amount() for p, w in lots for s in self.stages} for _ in range(2)
        )
        for week in self.weeks:
            self._form_a_tour(week)
            self._pass_the_stages(week)
            for stage in self.stages:
                self._fit_the_week(stage, week)
                (self._keep_general_order if general else self._keep_direct_order)(stage, week)
        for product in self.products:
            self._sell(product)

    def _time(self, stage: str, source: str, target: str) -> float:
        row = self.plant.changeovers.between(stage, source, target)
        return row.time if row else 0.0

    def _length(self, week: int) -> float:
        return self.plant.periods[week].end - self.plant.periods[week].start

    def _form_a_tour(self, w: int) -> None:
        require = self.model.require
        require(total(self.first[p, w] for p in self.products) == 1)  # 13
        require(total(self.last[p, w] for p in self.products) == 1)  # 14
        for p in self.products:
            into = total(self.next[o, p, w] for o in self.products if o != p)
            out = total(self.next[p, o, w] for o in self.products if o != p)
            require(into + out == 2 * self.runs[p, w] - self.last[p, w] - self.first[p, w])  # 1
            if w + 1 in self.weeks:
                require(out + total(self.across[p, o, w + 1] for o in self.products) == self.runs[p, w])  # 2
            if w:
                require(into + total(self.across[o, p, w] for o in self.products) == self.runs[p, w])  # 3
            # 17 to 20, without which the first and last week would not be a tour
            require(into == self.runs[p, w] - self.first[p, w])
            require(out == self.runs[p, w] - self.last[p, w])

    def _pass_the_stages(self, w: int) -> None:
        for p, (a, b) in itertools.product(self.products, itertools.pairwise(self.stages)):
            one, two = (p, a, w), (p, b, w)
            self.model.require(self.start[one] <= self.start[two])  # 27
            self.model.require(self.start[one] + self.hours[one] <= self.start[two] + self.hours[two])  # 28
            passed = self.plant.rates[p, a].good_rate * self.hours[one]
            self.model.require(passed == self.plant.rates[p, b].rate * self.hours[two])  # 29, 30

    def _fit_the_week(self, s: str, w: int) -> None:
        model, length = self.model, self._length(w)
        changes = [(self.next[a, b, w], a, b) for a, b in self.pairs]
        changes += [(self.across[a, b, w], a, b) for a, b in self.pairs if w]
        rows = [(own, row) for own, a, b in changes if (row := self.plant.changeovers.between(s, a, b))]
        model.charge(1, weighted((own, row.cost) for own, row in rows))  # 12
        running = total(self.hours[p, s, w] for p in self.products)
        model.require(running + weighted((own, row.time) for own, row in rows) <= length)  # 23
        for p in self.products:
            model.require(self.hours[p, s, w] >= LEAST_RUN * self.runs[p, w])  # 22
            model.require(self.start[p, s, w] + self.hours[p, s, w] <= length * self.runs[p, w])  # 21, 26
            if w:
                lead = weighted((self.across[o, p, w], self._time(s, o, p)) for o in self.products)
                model.require(self.start[p, s, w] >= lead)  # 9, 25

    def _gap(self, a: str, b: str, s: str, w: int) -> Variable:
        ready = self.start[a, s, w] + self.hours[a, s, w] + self._time(s, a, b) * self.next[a, b, w]
        return self.start[b, s, w] - ready

    def _keep_direct_order(self, s: str, w: int) -> None:
        for a, b in self.pairs:
            self.model.require(self._gap(a, b, s, w) >= -self._length(w) * (1 - self.next[a, b, w]))  # 24

    def _keep_general_order(self, s: str, w: int) -> None:
        for a, b in itertools.combinations(self.products, 2):
            before, absent = self.before[a, b, w], 2 - self.runs[a, w] - self.runs[b, w]
            self.model.require(self._gap(a, b, s, w) >= -self._length(w) * (1 - before + absent))  # 7
            self.model.require(self._gap(b, a, s, w) >= -self._length(w) * (before + absent))  # 8
            if s == self.stages[0]:
                self.model.require(before >= self.next[a, b, w])  # 10
                self.model.require(1 - before >= self.next[b, a, w])  # 11

    def _sell(self, p: str) -> None:
        model, row, sold = self.model, self.plant.products[p], [list[Variable]() for _ in self.weeks]
        for account in self.plant.accounts[p]:
            for demand in account.customers.values():
                owed: Variable = 0
                for w in self.weeks:
                    sales, backlog = model.amount(), model.amount()
                    model.require(backlog == owed + demand[w] - sales)  # 31
                    model.charge(1, (account.terms.backlog_cost or 0) * backlog - account.terms.price * sales)
                    sold[w].append(sales)
                    owed = backlog
        held: Variable = row.opening_stock
        for w in self.weeks:
            made = self.plant.rates[p, self.stages[-1]].good_rate * self.hours[p, self.stages[-1], w]
            stock = model.amount(row.max_stock)
            model.require(stock == held + made - total(sold[w]))  # 32
            model.charge(row.holding_cost, stock)
            held = stock

    def choices(self, w: int, sequence: Sequence[str]) -> dict[Variable, float]:
        chosen = {self.runs[p, w]: float(p in sequence) for p in self.products}
        chosen |= {self.first[p, w]: float(p == sequence[0]) for p in self.products}
        chosen |= {self.last[p, w]: float(p == sequence[-1]) for p in self.products}
        steps = set(itertools.pairwise(sequence))
        return chosen | {self.next[a, b, w]: float((a, b) in steps) for a, b in self.pairs}

    def order(self, w: int, sequence: Sequence[str]) -> Iterator[tuple[Variable, float]]:
        for a, b in itertools.combinations(self.products, 2):
            if a in sequence and b in sequence:
                yield self.before[a, b, w], float(sequence.index(a) < sequence.index(b))

    def solve(self, fixed: Mapping[Variable, float], gap: float, start: Solution | None = None) -> Solution:
        matrix, highs, at = self.model.matrix, highspy.Highs(), self.model.positions(fixed)
        lower, upper = matrix.lower.copy(), matrix.upper.copy()
        lower[at] = upper[at] = list(fixed.values())
        for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": gap}.items():
            highs.setOptionValue(name, value)
        highs.passModel(
            *(len(matrix.cost), len(matrix.row_lower), len(matrix.weights)),
            *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), matrix.constant),
            *(matrix.cost, lower, upper, matrix.row_lower, matrix.row_upper),
            *(matrix.row_starts, matrix.columns, matrix.weights, matrix.whole.astype(np.int32)),
        )
        if start:
            known = highspy.HighsSolution()
            known.col_value = start.values
            highs.setSolution(known)
        highs.run()
        return Solution(self.model, np.array(highs.getSolution().col_value), highs.getObjectiveValue())

    def sequences(self, solution: Solution) -> Sequences:
        return [
            sorted(
                (p for p in self.products if solution.chose(self.runs[p, w])),
                key=lambda p: solution[self.start[p, self.stages[0], w]],
            )
            for w in self.weeks
        ]

    def plan(self, solution: Solution) -> Plan:
        runs = []
        for p, s, w in (key for key in self.start if solution.chose(self.runs[key[0], key[2]])):
            start, hours = self.plant.periods[w].start + solution[self.start[p, s, w]], self.hours[p, s, w]
            made = solution[hours] * self.plant.rates[p, s].good_rate
            runs.append(Run(s, p, start, start + solution[hours], made))
        return Plan(tuple(runs))
