"""What all the compiled searches have in common, and running one of them by the clock."""

import math
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from xlplanner.solving.annealing import between

_LOOKS = 8  # at the clock, at least, in one run
_QUENCH = 0.9  # the share of a cooling after which it only goes downhill
_LONGEST_SLICE = 0.02  # seconds


class Layout(NamedTuple):
    """A plan without its times, in numbers."""

    line: Sequence[int]  # the batches, roughly in order of time
    steps: Sequence[int]  # each after the one before it on its unit; missing ones find their own place
    units: Sequence[int]  # of these steps


class Heat(NamedTuple):
    """Temperatures, in what a typical step's time is worth."""

    hot: float  # for a new start
    cold: float  # where little changes any more

    def after(self, start: float, share: float) -> float:
        """When this share of a cooling is done."""
        if share > _QUENCH:
            return between(self.cold, self.cold / 10, (share - _QUENCH) / (1 - _QUENCH))
        return between(start, self.cold, share / _QUENCH)


class Search(Protocol):
    @property
    def heat(self) -> Heat: ...

    @property
    def sprint(self) -> float:
        """The seconds that one cooling needs for each step, to tell a good start from a bad one."""

    @property
    def best_cost(self) -> float:
        """Since the last start."""

    def start_from(self, layout: Layout) -> None: ...

    def advance(self, heat: float, amount: int) -> None: ...

    def best(self) -> Layout: ...


class Pace:
    """How much work fits between two looks at the clock."""

    def __init__(self) -> None:
        self.amount = 1
        self._search: Search | None = None

    def slices(self, search: Search, seconds: float) -> Iterator[float]:
        """Before each slice of work, the share of the time that has passed."""
        if search is not self._search:
            self._search, self.amount = search, 1
        began, spent, wanted = time.perf_counter(), 0.0, min(seconds / _LOOKS, _LONGEST_SLICE)
        while spent < seconds:
            yield spent / seconds
            taken = time.perf_counter() - began - spent
            self.amount = math.ceil(self.amount * min(wanted / max(taken, 1e-9), 2.0))
            spent += taken
