"""Annealing on the periods' sequences. A quick guess weeds the moves out, and a linear program judges the rest."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from xlplanner.plants.flow_line.search.line import Line, Lots, SetUp
from xlplanner.plants.flow_line.search.pricing import Pricer
from xlplanner.plants.flow_line.search.sizing import Sizer, Stint
from xlplanner.solving.annealing import between, ways

_COLD = 0.02  # heats are shares of a usual changeover's cost
_BREACH = 100  # times the dearest figure, for each unit that breaks a limit
_SECONDS_BETWEEN_DRAFTS = 1.0

Sequences = dict[int, tuple[str, ...]]  # of the periods that a move changes
Move = tuple[Sequences, tuple[str, ...]]  # and the products that it moves


class Annealer:
    def __init__(self, line: Line, random: Random) -> None:
        self._line, self._random, self._products = line, random, list(line.routes)
        breach_cost = _BREACH * _dearest(line)
        self._sizer = Sizer(line, breach_cost)
        self._pricer = Pricer(line, self._sizer, breach_cost)
        self._open = [
            own.number for own in line.plant.periods if any(m[own.number] for m in line.most.values())
        ]
        weights = {self._drop: 1, self._add: 2, self._replace: 2, self._shift: 2, self._trade: 1}
        weights |= {self._reorder: 6, self._join: 1}
        self._moves = [kind for kind, weight in weights.items() for _ in range(weight)]
        earlier = line.plant.commitments.earlier
        self._earlier = [{lot.product for lot in own} for own in line.lots_of(earlier)] if earlier else []
        self.best: Lots = []
        self._least = math.inf

    def start_from(self, lots: Lots, ceiling: float = math.inf) -> bool:
        """False if these sequences cannot be drafted, or cost too much."""
        stints = self._stints({at: tuple(lot.product for lot in own) for at, own in enumerate(lots)})
        if not self._open or stints is None or not self._sizer.adopt(stints, self._products, ceiling):
            return False
        self._pricer.forget()
        self._keep()
        return True

    def go_to_the_best_of(self, drafts: Iterable[Lots]) -> bool:
        """Its own best is one of them. False if it has none, and none of these can be drafted."""
        for lots in drafts:
            self.start_from(lots, self._least)
        return bool(self.best) and (self._sizer.cost <= self._least + 1e-9 or self.start_from(self.best))

    def cool(self, seconds: float, heat: float, most_moves: float = math.inf) -> Iterator[Lots]:
        """Each better draft, but not too often."""
        usual, due, is_news = self._usual_changeover(), 0.0, True
        for move, way in enumerate(ways(seconds)):
            if move >= most_moves:
                break
            if self._try_a_move(usual * between(heat, _COLD, max(way, move / most_moves))):
                is_news |= self._keep()
            if is_news and time.monotonic() >= due:
                yield self.best
                usual, due, is_news = (
                    self._usual_changeover(),
                    time.monotonic() + _SECONDS_BETWEEN_DRAFTS,
                    False,
                )
        yield from [self.best] * is_news

    def _keep(self) -> bool:
        if is_better := self._sizer.cost < self._least - 1e-9:
            self.best, self._least = self._sizer.lots(), self._sizer.cost
        return is_better

    def _usual_changeover(self) -> float:
        """Where changeovers are free, a small share of a lot's worth stands in."""
        lots = max(sum(len(stint.sequence) for stint in self._sizer.stints), 1)
        hours = sum(map(self._pricer.changeovers, self._open))
        plain = sum(change.cost for stint in self._sizer.stints for change in stint.changes)
        return (min(hours, 3 * plain) if plain else hours or 1e-3 * abs(self._sizer.cost)) / lots

    def _try_a_move(self, heat: float) -> bool:
        random = self._random
        move = random.choice(self._moves)(random.choice(self._open))
        stints = move and self._stints(move[0])
        allowed = -heat * math.log(1 - random.random())
        if not move or not stints or self._pricer.guess(stints, move[1]) >= allowed:
            return False
        if is_taken := self._sizer.adopt(stints, move[1], self._sizer.cost + allowed):
            self._pricer.forget()
        return is_taken

    def _stints(self, sequences: Sequences) -> dict[int, Stint] | None:
        """Also of the later periods that then begin in another set-up. None if a changeover is forbidden."""
        now, stints, first, last = self._sizer.stints, {}, min(sequences), max(sequences)
        set_up = now[first].set_up
        for at in range(first, len(now)):
            sequence = sequences.get(at, now[at].sequence)
            if sequence != now[at].sequence or set_up != now[at].set_up or not self.best:
                changes = list(filter(None, map(self._line.change, (set_up, *sequence), sequence)))
                if len(changes) < len(sequence):
                    return None
                cost = sum(change.cost for change in changes) + self._change_cost(at, sequence)
                stints[at] = Stint(set_up, sequence, changes, cost)
            elif at > last:
                break
            set_up = sequence[-1] if sequence else set_up
        return stints

    def _change_cost(self, at: int, sequence: Sequence[str]) -> float:
        """Only for lots that come or go. The model weighs which quantities to keep."""
        return (
            self._line.plant.settings.change_cost * len(self._earlier[at] ^ set(sequence))
            if self._earlier
            else 0.0
        )

    def _sequence(self, at: int) -> tuple[str, ...]:
        return self._sizer.stints[at].sequence

    def _a_lot(self, at: int) -> str | None:
        sequence = self._sequence(at)
        product = self._random.choice(sequence) if sequence else None
        return None if product in self._line.locks[at] else product

    def _near(self, at: int) -> int:
        place = self._open.index(at) + self._random.choice((-1, -1, -1, 1, 1, 1, -2, 2))
        return self._open[place] if 0 <= place < len(self._open) else at

    def _may_come(self, at: int, product: str) -> bool:
        most = self._line.most[product][at]
        return product not in self._sequence(at) and most > 0 and most >= self._line.routes[product].least

    def _with(self, at: int, sequence: Sequence[str], lots: Sequence[str]) -> tuple[str, ...]:
        """At a place that is drawn by how little the changeovers there add."""
        stints, random = self._sizer.stints, self._random.random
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
        return (
            ({at: self._with(at, self._sequence(at), [product])}, (product,))
            if self._may_come(at, product)
            else None
        )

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
        return {own: self._with(own, _without(self._sequence(own), a), [b]) for own, a, b in sides}, (
            ours,
            theirs,
        )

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
        to = next((own for own in self._open if own > at), at)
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


def _dearest(line: Line) -> float:
    """What a unit can cost or earn."""
    plant = line.plant
    terms = [figure or 0.0 for own in plant.accounts.values() for account in own for figure in account.terms]
    holding = (row.holding_cost for row in plant.products.values())
    return len(plant.periods) * max([1.0, *terms, *holding, *(route.cost for route in line.routes.values())])
