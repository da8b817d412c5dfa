"""Annealing over the campaigns' lines and orders. A narrow beam prices each, and ever wider ones the best."""

import math
import time
from collections.abc import Callable
from random import Random

from xlplanner.plants.make_and_pack.search.beam import Beam, Style, opening, price
from xlplanner.plants.make_and_pack.search.draft import Draft
from xlplanner.plants.make_and_pack.search.first_plan import first_orders
from xlplanner.plants.make_and_pack.search.layout import Layouts, shaken
from xlplanner.plants.make_and_pack.search.work import Orders

_HEAT = 0.004  # the usual loss that is put up with, as a share of the makespan
_SHARE_FOR_WIDE_BEAMS, _WIDEST = 0.35, 20_000  # of the time; batches times width
_PATIENCE = 300  # steps, after which it goes back to the best


class Improver:
    def __init__(self, layouts: Layouts, seed: int, on_better: Callable[[Draft], None]) -> None:
        self._layouts, self._random, self._on_better = layouts, Random(seed), on_better
        self._orders: Orders = next(first_orders(layouts), {})
        self._best: Draft | None = None
        self._price = self._best_price = math.inf
        self._width, self._steps, self._seconds = 4, 0, {True: 0.0, False: 0.0}

    def adopt(self, draft: Draft | None) -> None:
        if draft and price(draft) < self._best_price - 1e-7:
            self._best, self._best_price = draft, price(draft)
            self._orders, self._price, self._steps = draft.orders, self._best_price, 0
            self._on_better(draft)

    def step(self, goes_on: Callable[[], bool]) -> None:
        began = time.monotonic()
        is_wide = self._seconds[True] <= _SHARE_FOR_WIDE_BEAMS * sum(self._seconds.values())
        (self.widen if is_wide else self.wander)(goes_on)
        self._seconds[is_wide] += time.monotonic() - began

    def widen(self, goes_on: Callable[[], bool]) -> None:
        is_widest = self._width * self._layouts.work.batches > _WIDEST or self._width > 200
        self._width = 4 if is_widest else math.ceil(1.4 * self._width)
        orders = self._best.orders if self._best else self._orders
        self.adopt(self._search(orders, self._width, self._best_price, goes_on))

    def wander(self, goes_on: Callable[[], bool]) -> None:
        random, layouts = self._random, self._layouts
        other = orders = self._orders
        self._steps += 1
        if self._best and self._steps % _PATIENCE == 0:
            self._orders, self._price = self._best.orders, self._best_price
            return
        for _ in range(random.choice((1, 1, 2, 3))):
            other = shaken(other, random)
        heat = _HEAT * self._best.makespan if self._best else 0.0
        if self._best and self._best.makespan > layouts.work.plant.horizon:
            heat *= self._best_price / self._best.makespan
        allowed = self._price + heat * random.expovariate(1.0)
        if draft := self._search(other, random.choice((1, 2, 3, 5)), allowed, goes_on):
            self._orders, self._price = other, price(draft)
            self.adopt(draft)
        elif not self._best and (
            layouts.least_cost(other) < math.inf or layouts.weight(other) <= layouts.weight(orders)
        ):
            self._orders = other

    def _search(
        self, orders: Orders, width: int, to_beat: float, goes_on: Callable[[], bool]
    ) -> Draft | None:
        if (
            not orders
            or self._layouts.least_cost(orders) >= to_beat
            or (start := opening(self._layouts, orders)) is None
        ):
            return None
        random = self._random
        breadth = random.choice((2, 3, 4) if self._best else (0, 0, 3))
        style = Style(width, breadth, 10 ** random.uniform(-2, 0), 10 ** random.uniform(-1.5, 0.5))
        return Beam(start, style, to_beat).best(goes_on) if price(start) < to_beat else None
