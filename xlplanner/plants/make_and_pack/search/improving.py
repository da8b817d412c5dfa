"""Annealing over the campaigns' lines and orders. A narrow beam prices each, and ever wider ones the best."""

import math
import time
from collections.abc import Callable
from random import Random

from xlplanner.plants.make_and_pack.search.beam import Beam, Style
from xlplanner.plants.make_and_pack.search.draft import Draft
from xlplanner.plants.make_and_pack.search.first_plan import first_orders
from xlplanner.plants.make_and_pack.search.layout import Layouts, shaken
from xlplanner.plants.make_and_pack.search.openings import opening, reopened
from xlplanner.plants.make_and_pack.search.prices import price, price_of
from xlplanner.plants.make_and_pack.search.work import Orders

_HEAT = 0.004  # the usual loss that is put up with, as a share of the makespan
_WIDTHS = (1, 5, 25)  # they share the time equally with the wide beams
_WIDEST = 10_000  # batches times width
_PATIENCE = 300  # steps, after which it goes back to the best


class Improver:
    def __init__(self, layouts: Layouts, seed: int, on_better: Callable[[Draft], None]) -> None:
        self._layouts, self._random, self._on_better = layouts, Random(seed), on_better
        self._orders: Orders = next(first_orders(layouts), {})  # those tried while there is no draft
        self._best: Draft | None = None
        self._current: Draft | None = None
        self._width, self._steps, self._has_been_widest = 2, 0, False
        self._seconds = {
            width: 0.0 for width in (*_WIDTHS, 0) if 10 * width * layouts.work.batches <= 2 * _WIDEST
        }

    def adopt(self, draft: Draft | None) -> None:
        if draft and (self._best is None or price(draft) < price(self._best) - 1e-7):
            self._best, self._current, self._steps = draft, draft, 0
            self._on_better(draft)

    def step(self, goes_on: Callable[[], bool]) -> None:
        began = time.monotonic()
        width = min(self._seconds, key=lambda own: self._seconds[own])
        if width:
            self.wander(width, goes_on)
        else:
            self.widen(goes_on)
        self._seconds[width] += time.monotonic() - began

    def widen(self, goes_on: Callable[[], bool]) -> None:
        is_widest = self._width * self._layouts.work.batches > _WIDEST / 2 or self._width > 200
        self._has_been_widest |= is_widest
        self._width = 4 if is_widest else 2 * self._width
        if best := self._best:
            start = reopened(best, best.orders, self._random.random() ** 2 * self._has_been_widest)
            self.adopt(self._search(start, self._width, price(best), goes_on))
        elif self._orders:
            self.adopt(self._search(opening(self._layouts, self._orders), self._width, math.inf, goes_on))

    def wander(self, width: int, goes_on: Callable[[], bool]) -> None:
        self._steps += 1
        current = self._current = self._current if self._steps % _PATIENCE else self._best
        if current is None:
            self._seek(width, goes_on)
            return
        random, plant, orders = self._random, self._layouts.work.plant, current.orders
        for _ in range(random.choice((0, 1, 1, 1, 2, 3))):
            orders = shaken(orders, random)
        longer = current.makespan * (1 + _HEAT * random.expovariate(1.0))
        allowed = price_of(plant, longer, current.changes)
        if self._layouts.least_cost(orders) < longer + plant.change_cost * current.changes:
            start = reopened(current, orders, random.choice((1.0, random.random())))
            self._current = self._search(start, width, allowed, goes_on) or current
            self.adopt(self._current)

    def _seek(self, width: int, goes_on: Callable[[], bool]) -> None:
        """For any draft at all: among valid orders at random, and else towards them."""
        layouts, orders = self._layouts, shaken(self._orders, self._random)
        if orders and (
            layouts.least_cost(orders) < math.inf or layouts.weight(orders) <= layouts.weight(self._orders)
        ):
            self._orders = orders
            self.adopt(self._search(opening(layouts, orders), width, math.inf, goes_on))

    def _search(
        self, start: Draft | None, width: int, to_beat: float, goes_on: Callable[[], bool]
    ) -> Draft | None:
        random = self._random
        breadth = random.choice((0, 1, 3) if not self._best else (1, 1, 2) if width == 1 else (2, 2, 3, 4))
        style = Style(
            width,
            breadth,
            10 ** random.uniform(-2, 0),
            10 ** random.uniform(-1.5, 0.5),
            0.5 * (width == 1 or not self._best),
        )
        return Beam(start, style, to_beat).best(goes_on) if start and price(start) < to_beat else None
