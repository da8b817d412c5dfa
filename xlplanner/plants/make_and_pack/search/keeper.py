"""A worker's best plan and bound. It stands between the search or the solver and whoever runs them."""

import math

from xlplanner.plants.make_and_pack.data import Plan
from xlplanner.plants.make_and_pack.search.beam import replayed
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.prices import price, price_of
from xlplanner.solving.task import PROVED_GAP, Bound, Found, Link, Message, gap

_SLACK = 1e-5  # hours
_SECONDS_FOR_CURES, _SHARE_FOR_CURES = 2.0, 0.3


class Keeper:
    """Plans that pass the Horizon are searched on, so that the planner learns by how much they must."""

    def __init__(self, layouts: Layouts, link: Link[Plan]) -> None:
        self.layouts, self._link, self._plant = layouts, link, layouts.work.plant
        self.plan: Plan | None = None
        self.price = self.makespan = math.inf
        self._bound = -math.inf
        self._for_cures = min(_SECONDS_FOR_CURES, _SHARE_FOR_CURES * link.seconds_left())

    @property
    def fits(self) -> bool:
        return self.plan is not None and self.makespan <= self._plant.horizon + _SLACK

    @property
    def is_settled(self) -> bool:
        best = self.price if self.fits else self.makespan
        return self._bound == math.inf or gap(best, self._bound) <= PROVED_GAP

    def seconds_left(self) -> float:
        """Without a plan that fits, some are kept for trying out cures."""
        return self._link.seconds_left() - (0.0 if self.fits else self._for_cures)

    def keep(self, plan: Plan) -> bool:
        """True if it is the new best."""
        makespan, changes = self.layouts.measures(plan)
        if (own := price_of(self._plant, makespan, changes)) >= self.price - 1e-7:
            return False
        self.plan, self.price, self.makespan = plan, own, makespan
        return True

    def offer(self, plan: Plan) -> None:
        if self.keep(plan):
            self._link.send(Found(plan))

    def send(self, message: Message[Plan]) -> None:
        if isinstance(message, Found) and message.sound:
            self._offer_tidied(message.plan)
        elif isinstance(message, Bound):
            self._bound = max(self._bound, min(message.value, self.price))
            self._link.send(Bound(math.inf if self._is_hopeless() else self._bound))

    def _is_hopeless(self) -> bool:
        return not self.fits and self._bound > self._plant.horizon + _SLACK

    def _offer_tidied(self, plan: Plan) -> None:
        """The solver leaves times loose where they do not count, and uses up all leeway where they do."""
        draft = replayed(self.layouts, plan)
        is_as_good = draft and price(draft) <= price_of(self._plant, *self.layouts.measures(plan)) + _SLACK
        self.offer(draft.plan() if draft and is_as_good else plan)

    def take_best(self) -> Plan | None:
        plan = self._link.take_best()
        return plan if plan and self.keep(plan) else None

    def take_draft(self) -> Plan | None:
        return None
