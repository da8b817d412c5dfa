"""Annealing on the periods' sequences. A quick guess weeds the moves out, and a linear program judges the rest."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from xlplanner.plants.flow_line.search.line import Line, Lots
from xlplanner.plants.flow_line.search.moves import Moves, Sequences
from xlplanner.plants.flow_line.search.pricing import Pricer
from xlplanner.plants.flow_line.search.sizing import Sizer, Stint
from xlplanner.solving.annealing import between, ways

_COLD = 0.02  # heats are shares of a usual changeover's cost
_BREACH = 100  # times the dearest figure, for each unit that breaks a limit
_SECONDS_BETWEEN_DRAFTS = 1.0


class Annealer:
    def __init__(self, line: Line, random: Random) -> None:
        self._line, self._random, self._products = line, random, list(line.routes)
        breach_cost = _BREACH * _dearest(line)
        self._sizer = Sizer(line, breach_cost)
        self._pricer = Pricer(line, self._sizer, breach_cost)
        self._moves = Moves(line, self._sizer.stints, random)
        earlier = line.plant.commitments.earlier
        self._earlier = [{lot.product for lot in own} for own in line.lots_of(earlier)] if earlier else []
        self.best: Lots = []
        self._least = math.inf

    def start_from(self, lots: Lots, ceiling: float = math.inf) -> bool:
        """False if these sequences cannot be drafted, or cost too much."""
        stints = self._stints({at: tuple(lot.product for lot in own) for at, own in enumerate(lots)})
        if not self._moves.open or stints is None or not self._sizer.adopt(stints, self._products, ceiling):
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
                usual, is_news = self._usual_changeover(), False
                due = time.monotonic() + _SECONDS_BETWEEN_DRAFTS
        yield from [self.best] * is_news

    def _keep(self) -> bool:
        if is_better := self._sizer.cost < self._least - 1e-9:
            self.best, self._least = self._sizer.lots(), self._sizer.cost
        return is_better

    def _usual_changeover(self) -> float:
        """Where changeovers are free, a small share of a lot's worth stands in."""
        lots = max(sum(len(stint.sequence) for stint in self._sizer.stints), 1)
        hours = sum(map(self._pricer.changeovers, self._moves.open))
        plain = sum(change.cost for stint in self._sizer.stints for change in stint.changes)
        return (min(hours, 3 * plain) if plain else hours or 1e-3 * abs(self._sizer.cost)) / lots

    def _try_a_move(self, heat: float) -> bool:
        move = self._moves.draw()
        stints = move and self._stints(move[0])
        allowed = -heat * math.log(1 - self._random.random())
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


def _dearest(line: Line) -> float:
    """What a unit can cost or earn."""
    plant = line.plant
    terms = [figure or 0.0 for own in plant.accounts.values() for account in own for figure in account.terms]
    holding = (row.holding_cost for row in plant.products.values())
    return len(plant.periods) * max([1.0, *terms, *holding, *(route.cost for route in line.routes.values())])
