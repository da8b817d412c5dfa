"""A checked make-and-pack plant, and a plan for it. Times are hours after the plan's start.

The docstrings are the rules: the audit, the model and the search each follow them on their own.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from xlplanner.plants.calendar import Calendar
from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.settings import Settings

BatchKey = tuple[str, int]  # product and number
DUST = 1e-7  # as a share of a product's demand; less is rounding


@dataclass(frozen=True)
class Closed:
    """Downtime. Work may end as it starts, and start as it ends.

    Changeovers and cleanings stop for it and go on afterwards. So does a campaign, even within a batch, if it
    `pauses`. Otherwise a whole campaign lies clear of it, as do a filling and a new batch's stay in its vessel.
    """

    start: float
    end: float
    pauses: bool = False


@dataclass(frozen=True)
class Line:
    """It does one run at a time, at its rate, and nothing before it is `ready`.

    The changeover from the product before (at first, from `set_up_for`) takes the last open hours before a run.
    There is none within a campaign. The cleaning takes the first open hours after its last run, if it has one.

    If its campaign `goes_on`, and any of `set_up_for` is left to pack, that campaign starts here in the first
    open hour after `ready`. It needs no changeover, its rank does not count, and its first batch is not too old.
    """

    name: str
    packs: bool
    cleaning_time: float = 0.0
    ready: float = 0.0
    set_up_for: str | None = None  # None is clean
    goes_on: bool = False
    closed: Sequence[Closed] = ()  # in order of time, apart from each other, and none before the plan's start


@dataclass(frozen=True)
class Vessel:
    """It holds one batch, from the start of its filling to the end of its packing on one of `lines`."""

    name: str
    size: float
    lines: Sequence[str]
    closed: Sequence[Closed] = ()


@dataclass(frozen=True)
class Held:
    """A batch that is in its vessel, or is being filled, as the plan starts. It has no filling in the plan."""

    vessel: str
    quantity: float
    filled: float


@dataclass(frozen=True)
class Product:
    """All its batches are packed on one line, back to back, as one campaign.

    They are numbered from 1 as they are packed: first those that are `held`, in that order, and then the new
    ones in the order in which their fillings end. A batch's packing starts at least `ageing` and at most
    `longest` after its filling has ended.

    Batches that are held, or have a locked run, keep their quantities. The others make up what the demand still
    lacks, and no more: each fills its vessel, but for the last of them, which holds the rest.

    On a line, no campaign comes after one of a higher `rank`. One without a rank may come anywhere.
    """

    name: str
    demand: float
    rates: Mapping[str, float]  # by line
    ageing: float = 0.0
    longest: float = math.inf
    rank: float | None = None
    held: Sequence[Held] = ()


@dataclass(frozen=True)
class Run:
    """A batch's filling or its packing, as the line tells."""

    product: str
    number: int
    line: str
    vessel: str
    quantity: float
    start: float
    end: float

    @property
    def batch(self) -> BatchKey:
        return self.product, self.number


@dataclass(frozen=True)
class Plan:
    """All that is decided, in any order. Changeovers, waits and cleanings follow from it."""

    runs: tuple[Run, ...] = ()
    marked: frozenset[Run] = frozenset()  # those whose rows say Locked


@dataclass(frozen=True)
class Commitments:
    """What binds a new plan to the one before it.

    A new plan holds each `locked` run exactly, with its number, and all rules hold for it as for any other.
    No other run, nor its changeover, starts before `frozen_until`.

    A change is a filling whose batch was filled in `earlier` too, on another line or into another vessel; or a
    campaign that was packed there too, on another line or directly after another product. Products that are
    no longer to be packed are left out of `earlier` first. A shift in time is free.
    """

    earlier: Plan | None = None
    locked: Plan = Plan()  # with all that is frozen
    frozen_until: float = -math.inf


@dataclass(frozen=True)
class Plant:
    """A plan costs its makespan, which ends with the last cleaning, and `change_cost` for each change."""

    settings: Settings
    calendar: Calendar
    lines: Mapping[str, Line]
    vessels: Mapping[str, Vessel]
    products: Mapping[str, Product]
    changeovers: Changeovers = field(default_factory=lambda: Changeovers(()))
    horizon: float = math.inf  # the longest makespan
    commitments: Commitments = Commitments()

    @property
    def change_cost(self) -> float:
        return self.settings.change_cost if self.commitments.earlier else 0.0

    def changeover_time(self, line: str, source: str | None, target: str) -> float:
        """Infinite if it is not allowed."""
        change = self.changeovers.between(line, source, target)
        return 0.0 if change is None else change.time if change.allowed else math.inf

    @cached_property
    def wanted(self) -> Sequence[Product]:
        """Those that have a campaign."""
        locked = {run.product for run in self.commitments.locked.runs}
        return [own for own in self.products.values() if own.demand or own.held or own.name in locked]
