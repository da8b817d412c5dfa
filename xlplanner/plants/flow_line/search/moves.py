"""Random changes to the sequences of a draft."""

from collections.abc import Sequence
from random import Random

from xlplanner.plants.flow_line.search.line import Line, SetUp
from xlplanner.plants.flow_line.search.sizing import Stint

Sequences = dict[int, tuple[str, ...]]  # of the periods that a move changes
Move = tuple[Sequences, tuple[str, ...]]  # and the products that it moves


class Moves:
    def __init__(self, line: Line, stints: Sequence[Stint], random: Random) -> None:
        """`stints` are the draft's own, and change with it."""
        self._line, self._stints, self._random, self._products = line, stints, random, list(line.routes)
        self.open = [at for at in range(len(stints)) if any(most[at] for most in line.most.values())]
        weights = {self._drop: 1, self._add: 2, self._replace: 2, self._shift: 2, self._trade: 1}
        weights |= {self._reorder: 6, self._join: 1}
        self._kinds = [kind for kind, weight in weights.items() for _ in range(weight)]

    def draw(self) -> Move | None:
        """None if the kind that was drawn has nothing to do in its period."""
        return self._random.choice(self._kinds)(self._random.choice(self.open))

    def _sequence(self, at: int) -> tuple[str, ...]:
        return self._stints[at].sequence

    def _a_lot(self, at: int) -> str | None:
        sequence = self._sequence(at)
        product = self._random.choice(sequence) if sequence else None
        return None if product in self._line.locks[at] else product

    def _near(self, at: int) -> int:
        place = self.open.index(at) + self._random.choice((-1, -1, -1, 1, 1, 1, -2, 2))
        return self.open[place] if 0 <= place < len(self.open) else at

    def _may_come(self, at: int, product: str) -> bool:
        most = self._line.most[product][at]
        return product not in self._sequence(at) and most > 0 and most >= self._line.routes[product].least

    def _with(self, at: int, sequence: Sequence[str], lots: Sequence[str]) -> tuple[str, ...]:
        """At a place that is drawn by how little the changeovers there add."""
        stints, random = self._stints, self._random.random
        following = next((stint.sequence[0] for stint in stints[at + 1 :] if stint.sequence), None)
        rises = [
            self._cost(a, lots[0]) + self._cost(lots[-1], b) - self._cost(a, b)
            for a, b in zip((stints[at].set_up, *sequence), (*sequence, following), strict=True)
        ]
        ranked = sorted(range(len(rises)), key=lambda place: (rises[place], random()))
        place = ranked[int(random() ** 2.5 * len(ranked))]
        return *sequence[:place], *lots, *sequence[place:]

    def _cost(self, source: SetUp, target: str | None) -> float:
        if target is None:
            return 0.0
        change = self._line.change(source, target)
        return change.cost + 1e-6 * sum(change.hours) if change else 1e15

    def _drop(self, at: int) -> Move | None:
        product = self._a_lot(at)
        return ({at: _without(self._sequence(at), product)}, (product,)) if product else None

    def _add(self, at: int) -> Move | None:
        product = self._random.choice(self._products)
        if not self._may_come(at, product):
            return None
        return {at: self._with(at, self._sequence(at), [product])}, (product,)

    def _replace(self, at: int) -> Move | None:
        old, new = self._a_lot(at), self._random.choice(self._products)
        if not old or not self._may_come(at, new):
            return None
        return {at: self._with(at, _without(self._sequence(at), old), [new])}, (old, new)

    def _shift(self, at: int) -> Move | None:
        product, to = self._a_lot(at), self._near(at)
        if not product or not self._may_come(to, product):
            return None
        return {
            at: _without(self._sequence(at), product),
            to: self._with(to, self._sequence(to), [product]),
        }, (product,)

    def _trade(self, at: int) -> Move | None:
        to = self._near(at)
        ours, theirs = self._a_lot(at), self._a_lot(to)
        if not ours or not theirs or not self._may_come(to, ours) or not self._may_come(at, theirs):
            return None
        sides = ((at, ours, theirs), (to, theirs, ours))
        sequences = {own: self._with(own, _without(self._sequence(own), a), [b]) for own, a, b in sides}
        return sequences, (ours, theirs)

    def _reorder(self, at: int) -> Move | None:
        """Up to three lots in a row go elsewhere in their period."""
        sequence = self._sequence(at)
        first = self._random.randrange(len(sequence) or 1)
        lots = sequence[first : first + self._random.choice((1, 1, 2, 3))]
        if not lots or not self._line.locks[at].keys().isdisjoint(lots):
            return None
        return {at: self._with(at, sequence[:first] + sequence[first + len(lots) :], lots)}, lots

    def _join(self, at: int) -> Move | None:
        """A product ends this period and begins the next, with no changeover between."""
        to = next((own for own in self.open if own > at), at)
        product = self._a_lot(self._random.choice((at, to)))
        if not product or at == to:
            return None
        for own in (at, to):
            if product in self._line.locks[own] or not (
                product in self._sequence(own) or self._may_come(own, product)
            ):
                return None
        before, after = (_without(self._sequence(own), product) for own in (at, to))
        return {at: (*before, product), to: (product, *after)}, (product,)


def _without(sequence: Sequence[str], product: str) -> tuple[str, ...]:
    return tuple(own for own in sequence if own != product)
