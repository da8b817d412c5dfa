"""Plans by rule. Period by period, the most pressing products go in where their changeovers cost least."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from xlplanner.plants.flow_line.data import Period, Plan, Plant
from xlplanner.plants.flow_line.search.line import Line, Lot, Lots
from xlplanner.plants.flow_line.search.timing import ROUNDING, Timer

_COVERS = (0, 1, 2, 4)  # how many later periods' demand a lot takes along
_PLACES = 4  # that are tried for a lot, the cheapest first
_MOST_MISFITS = 4  # after which a period counts as full
_HALVINGS = 16
_NOTHING = 1e-7


def first_plans(plant: Plant) -> Iterator[Plan]:
    line = Line(plant)
    needs = {product: _Needs(line, product) for product in plant.makes}
    for ahead in (*_COVERS, len(plant.periods)):  # no further than it takes to meet what may not wait
        lots, is_enough = _lots_by_rule(line, needs, 0, ahead)
        if is_enough:
            break
    covering = (_lots_by_rule(line, needs, cover, ahead)[0] for cover in _COVERS[1:])
    yield from filter(None, map(Timer(line, ROUNDING).plan, itertools.chain([lots], covering)))


def _lots_by_rule(line: Line, needs: dict[str, "_Needs"], cover: int, ahead: int) -> tuple[Lots, bool]:
    filler = _Filler(line, needs)
    return [filler.fill(period, cover, ahead) for period in line.plant.periods], filler.is_enough


class _Needs:
    """What of a product must have been made by each period's end, and what making a unit saves."""

    def __init__(self, line: Line, product: str) -> None:
        plant, cost = line.plant, line.routes[product].cost
        accounts = plant.accounts[product]
        strict = [own for own in accounts if own.terms.must_be_on_time]
        paying = [own for own in accounts if own not in strict and own.terms.loss(len(plant.periods)) > cost]
        self.firm = line.needs(product, (own.demand for own in strict))
        self.whole = line.needs(product, (own.demand for own in (*strict, *paying)))
        spare = plant.products[product].max_stock
        spare = math.inf if spare is None else spare - plant.products[product].min_stock
        self.most = [need + spare for need in line.needs(product, (own.demand for own in accounts))]
        self._paying, self._cost = paying, cost

    def worth(self, periods: int) -> float:
        """Of a unit that would otherwise be missing for so many periods."""
        demand = sum(sum(own.demand) for own in self._paying)
        lost = sum(sum(own.demand) * (own.terms.loss(periods) - self._cost) for own in self._paying)
        return lost / demand if demand else 0.0


class _Filler:
    def __init__(self, line: Line, needs: dict[str, _Needs]) -> None:
        self._line, self._needs, self._timer = line, needs, Timer(line, 1e-9)
        self._state, self._period = self._timer.start, line.plant.periods[0]
        self._made = dict.fromkeys(needs, 0.0)  # before this period
        self._lots: list[Lot] = []
        self._misfits, self.is_enough = 0, True
        self._locked = {own: lots for own in line.plant.periods if (lots := line.locked_lots(own.number))}

    def fill(self, period: Period, cover: int, ahead: int) -> list[Lot]:
        self._period, self._lots, self._misfits = period, list(self._locked.get(period, ())), 0
        now, periods = period.number, self._line.plant.periods
        last = next((own.number for own in periods[now + 1 :] if not own.closed), len(periods)) - 1
        free = [product for product in self._needs if product not in self._line.locks[now]]
        for later in range(now, min(last + ahead + 1, len(periods))):
            for product in free:
                self._raise(product, self._needs[product].firm[later])
        worth = {product: self._needs[product].worth(len(periods) - now) for product in free}
        free.sort(key=lambda product: -worth[product] / max(self._line.routes[product].hours))
        for product in free:
            self._raise(product, self._needs[product].whole[last], worth[product])
        for product in (own for own in free if any(lot.product == own for lot in self._lots)):
            self._raise(product, self._needs[product].whole[min(last + cover, len(periods) - 1)])
        self._state = self._timer.after(self._state, period, self._lots) or self._state
        for product, quantity in self._lots:
            self._made[product] += quantity
        self.is_enough &= all(
            own.firm[now] <= self._made[name] + _NOTHING for name, own in self._needs.items()
        )
        return self._lots

    def _raise(self, product: str, need: float, worth: float = math.inf) -> None:
        """Make up to this much in all, as far as it fits and pays for its changeovers."""
        most = min(self._needs[product].most[self._period.number :]) - self._made[product]
        wanted = min(need - self._made[product], most)
        at = next((at for at, lot in enumerate(self._lots) if lot.product == product), None)
        has = 0.0 if at is None else self._lots[at].quantity
        if wanted <= has + _NOTHING or self._misfits >= _MOST_MISFITS:
            return
        if at is not None:
            self._lots = (
                self._largest(self._lots[:at], product, self._lots[at + 1 :], has, wanted) or self._lots
            )
            return
        options = []
        for cost, at, least in (place for place in self._places(product) if place[2] <= most):
            lots = self._largest(self._lots[:at], product, self._lots[at:], least, max(wanted, least))
            if lots and (made := min(lots[at].quantity, wanted)) * worth > cost:
                options.append((-made, cost, lots))
                if made == wanted:
                    break
        self._lots = min(options)[2] if options else self._lots
        self._misfits += not options and worth == math.inf
        self._misfits += bool(options) and -min(options)[0] < wanted

    def _places(self, product: str) -> list[tuple[float, int, float]]:
        """What the changeovers add, the position, and the least quantity there."""
        change, places = self._line.change, []
        names = [self._state.set_up, *(lot.product for lot in self._lots)]
        past = self._line.plant.commitments.past
        locks = self._line.locks[self._period.number]
        frozen = sum(not past.isdisjoint(runs.values()) for runs in locks.values())
        for at, (before, following) in enumerate(itertools.zip_longest(names, self._lots)):
            steps = [(change(before, product), 1)]
            if following:
                steps += (change(product, following.product), 1), (change(before, following.product), -1)
            known = [(step, sign) for step, sign in steps if step]
            if (
                at >= frozen
                and len(known) == len(steps)
                and (not following or known[1][0].least <= following.quantity)
            ):
                hours = sum(sign * max(step.hours) for step, sign in known)
                places.append((sum(sign * step.cost for step, sign in known), hours, at, known[0][0].least))
        return [(cost, at, least) for cost, _, at, least in sorted(places)[:_PLACES]]

    def _largest(
        self, before: Sequence[Lot], product: str, after: Sequence[Lot], least: float, most: float
    ) -> list[Lot] | None:
        quantity = _largest(lambda own: self._fits([*before, Lot(product, own), *after]), least, most)
        return None if quantity is None else [*before, Lot(product, quantity), *after]

    def _fits(self, lots: Sequence[Lot]) -> bool:
        """Also with the changeover to the next locked lots."""
        state = self._timer.after(self._state, self._period, lots)
        later = next((period for period in self._locked if period.number > self._period.number), None)
        return bool(state and (later is None or self._timer.after(state, later, self._locked[later])))


def _largest(fits: Callable[[float], bool], least: float, most: float) -> float | None:
    if fits(most):
        return most
    if not fits(least):
        return None
    for _ in range(_HALVINGS):
        middle = (least + most) / 2
        least, most = (middle, most) if fits(middle) else (least, middle)
    return least
