"""For given campaign orders, a beam search over which batch is filled next, on which line and into which vessel."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlplanner.plants.make_and_pack.data import Plan, Plant, Run, Vessel
from xlplanner.plants.make_and_pack.search.clock import NOISE
from xlplanner.plants.make_and_pack.search.draft import Draft
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Campaign, Orders

_OVER_THE_HORIZON = 1000.0  # what an hour weighs there, so that no saving of changes outweighs it


@dataclass(frozen=True)
class Style:
    """How a beam searches. Its weights count beside the hour at which a draft promises to end."""

    width: int = 1
    breadth: int = 3  # the most urgent campaigns that are tried; 0 fills one campaign after another
    packing_weight: float = 0.1  # for the end of each packing line
    process_weight: float = 0.1  # for each hour that the process lines have lost


class _Outlook(NamedTuple):
    weight: float
    times: Sequence[float]  # the less of each, the better
    draft: Draft


def price_of(plant: Plant, makespan: float, changes: int = 0) -> float:
    return makespan + plant.change_cost * changes + _OVER_THE_HORIZON * max(makespan - plant.horizon, 0.0)


def price(draft: Draft) -> float:
    """It can only rise as the draft grows."""
    return price_of(draft.work.plant, draft.makespan, draft.changes)


def opening(layouts: Layouts, orders: Orders) -> Draft | None:
    """With the batches that the vessels hold, and the fillings that are past."""
    if layouts.least_cost(orders) == math.inf:
        return None
    work = layouts.work
    draft: Draft | None = Draft(layouts, orders)
    for campaign in work.campaigns:
        for held in campaign.product.held:
            draft = draft and draft.grown(campaign, work.plant.vessels[held.vessel], None)
    return draft and _following(draft, (run for run in work.locked_fills if run.start < work.frozen))


def _following(start: Draft, fills: Iterable[Run]) -> Draft | None:
    """With those of the fillings that come next in their campaigns, and can still be made so."""
    draft: Draft | None = start
    for run in fills:
        if draft is None:
            break
        campaign, vessel = start.work.by_name[run.product], start.work.plant.vessels[run.vessel]
        is_next = draft.upcoming(campaign)[0] == run.number and not draft.is_done(campaign)
        if is_next and run.line in campaign.fill_rates and draft.line_of[campaign] in vessel.lines:
            draft = draft.grown(campaign, vessel, run.line)
    return draft


def replayed(layouts: Layouts, plan: Plan) -> Draft | None:
    """The choices of a plan, which may be for other data, timed anew and completed."""
    orders = layouts.completed(layouts.work.orders_in(plan))
    start = opening(layouts, orders) if orders else None
    draft = start and _following(start, layouts.work.fills_in(plan))
    return draft and Beam(draft, Style(width=2)).best()


class Beam:
    def __init__(self, start: Draft, style: Style, to_beat: float = math.inf) -> None:
        self._start, self._style, self._to_beat, self._work = start, style, to_beat, start.work
        self._locks = [run for run in start.work.locked_fills if self._is_open(start, run)]
        self._quickest = {own: max(own.fill_rates.values(), default=math.inf) for own in start.line_of}
        self._fillers = [
            own.name
            for own in start.work.process_lines
            if any(own.name in c.fill_rates for c in start.line_of)
        ]

    def best(self, goes_on: Callable[[], bool] = lambda: True) -> Draft | None:
        """A whole draft that is priced below `to_beat`, if one is found."""
        drafts, best = [self._start], None
        while drafts and goes_on():
            outlooks: list[_Outlook] = []
            for draft in drafts:
                if waiting := self._waiting(draft):
                    outlooks += map(self._outlook, self._grown(draft, waiting))
                elif (own := price(draft)) < self._to_beat:
                    best, self._to_beat = draft, own
            drafts = self._fittest(outlooks)
        return best

    def _waiting(self, draft: Draft) -> list[Campaign]:
        """Each line's first campaign that lacks a batch, and the next if that may have to be filled ahead."""
        waiting = []
        for order in draft.orders.values():
            left = (own for own in order if not draft.is_done(own))
            if first := next(left, None):
                waiting.append(first)
                second = next(left, None)
                waiting += [second] if second and self._may_overtake(draft, first, second) else []
        waiting.sort(key=lambda own: self._due(draft, own))
        if not self._style.breadth:
            return [own for own in waiting if draft.upcoming(own)[0] > len(own.product.held) + 1][
                :1
            ] or waiting[:1]
        locked = (self._work.by_name[run.product] for run in self._locks if self._is_open(draft, run))
        return list(dict.fromkeys([*waiting[: self._style.breadth], *locked]))

    def _may_overtake(self, draft: Draft, first: Campaign, second: Campaign) -> bool:
        gains = second.product.ageing > first.product.ageing or len(self._fillers) > 1
        left = len(first.most) - draft.upcoming(first)[0] + 1
        return bool(self._style.breadth) and gains and left < len(first.vessels[draft.line_of[first]])

    def _due(self, draft: Draft, campaign: Campaign) -> float:
        """When its next batch should be filled."""
        clock = self._work.clocks[draft.line_of[campaign]]
        return clock.start(draft.starts[campaign] + draft.upcoming(campaign)[2]) - campaign.product.ageing

    def _is_open(self, draft: Draft, lock: Run) -> bool:
        return lock.number >= draft.upcoming(self._work.by_name[lock.product])[0]

    def _grown(self, draft: Draft, waiting: Iterable[Campaign]) -> Iterator[Draft]:
        for campaign in waiting:
            number = draft.upcoming(campaign)[0]
            lock = campaign.locked_fills.get(number)
            for vessel in self._vessels(draft, campaign, number):
                for line in [lock.line] if lock else campaign.fill_rates:
                    new = draft.grown(campaign, vessel, line)
                    if new and price(new) < self._to_beat and not self._passes_a_lock(new):
                        yield new

    def _vessels(self, draft: Draft, campaign: Campaign, number: int) -> Iterable[Vessel]:
        """Of each kind the one that is empty first. A vessel that a lock waits for is a kind of its own."""
        work = self._work
        if number in campaign.given:
            return [work.plant.vessels[campaign.given[number][0]]]
        awaited = {
            vessel
            for own in work.campaigns
            for later, (vessel, _) in own.given.items()
            if later >= draft.upcoming(own)[0]
        }
        if work.plant.change_cost and (was := work.earlier_fills.get((campaign.name, number))):
            awaited.add(was[1])
        firsts: dict[object, Vessel] = {}
        vessels = campaign.vessels[draft.line_of[campaign]]
        for vessel in sorted(vessels, key=lambda own: draft.emptied(draft.last_in_vessel.get(own.name))):
            firsts.setdefault(vessel.name if vessel.name in awaited else work.kinds[vessel.name], vessel)
        return firsts.values()

    def _passes_a_lock(self, draft: Draft) -> bool:
        return any(
            max(draft.free(lock.line), draft.emptied(draft.last_in_vessel.get(lock.vessel)))
            > lock.start + NOISE
            for lock in self._locks
            if self._is_open(draft, lock)
        )

    def _outlook(self, draft: Draft) -> _Outlook:
        work, style = self._work, self._style
        free = {line: max(draft.free(line), work.frozen) for line in self._fillers}
        ends = [self._likely_end(draft, line, free) for line, order in draft.orders.items() if order]
        to_fill = sum(draft.upcoming(own)[1] / rate for own, rate in self._quickest.items())
        filled = (sum(free.values()) + to_fill) / len(free)
        weight = price_of(work.plant, max(*ends, filled), draft.changes)
        weight += style.packing_weight * sum(ends) + style.process_weight * filled
        return _Outlook(weight, (*ends, *free.values(), work.plant.change_cost * draft.changes), draft)

    def _likely_end(self, draft: Draft, line: str, free: dict[str, float]) -> float:
        """It is later by as much as the line's next batch is already too late."""
        campaign = next((own for own in draft.orders[line] if not draft.is_done(own)), None)
        if campaign is None or campaign.locked_fills:
            return draft.end_of(line)
        quantity = min(campaign.smallest, draft.upcoming(campaign)[1])
        filled = min(
            free[own]
            + quantity / rate
            + (change if (change := draft.changeover_to(campaign, own)) < math.inf else 0)
            for own, rate in campaign.fill_rates.items()
        )
        return draft.end_of(line) + max(filled - self._due(draft, campaign), 0.0)

    def _fittest(self, outlooks: list[_Outlook]) -> list[Draft]:
        """Drafts that have come equally far share a third of the places, so that the beam stays varied."""
        width, kept = self._style.width, list[Draft]()
        rivals: dict[object, list[Sequence[float]]] = defaultdict(list)
        for _, times, draft in sorted(outlooks, key=lambda outlook: outlook.weight):
            own = rivals[_progress(draft)]
            is_beaten = any(all(a <= b + NOISE for a, b in zip(other, times, strict=True)) for other in own)
            if len(own) <= width // 3 and not is_beaten:
                own.append(times)
                kept.append(draft)
                if len(kept) == width:
                    break
        return kept


def _progress(draft: Draft) -> object:
    batches = draft.batches
    return (
        frozenset((own.index, batches[at].packed_until) for own, at in draft.last_of.items()),
        frozenset((line, batches[at].campaign.index) for line, at in draft.last_on_line.items()),
        frozenset((draft.work.kinds[name], batches[at][:2]) for name, at in draft.last_in_vessel.items()),
    )
