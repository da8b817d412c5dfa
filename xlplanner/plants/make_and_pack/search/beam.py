"""For given campaign orders, a beam search over which batch is filled next, on which line and into which vessel."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlplanner.plants.make_and_pack.data import Plan, Run, Vessel
from xlplanner.plants.make_and_pack.search.clock import NOISE
from xlplanner.plants.make_and_pack.search.draft import Draft
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.openings import following, opening
from xlplanner.plants.make_and_pack.search.prices import price, price_of
from xlplanner.plants.make_and_pack.search.work import Campaign

_CROWDING = 0.3  # hours, for each better draft that has come equally far


@dataclass(frozen=True)
class Style:
    """How a beam searches. Its weights count beside the hour at which a draft promises to end."""

    width: int = 1
    breadth: int = 3  # the most urgent campaigns that are tried; 0 fills one campaign after another
    packing_weight: float = 0.1  # for the end of each packing line
    process_weight: float = 0.1  # for each hour that the process lines have lost
    patience: float = 1.0  # where it is stuck, it may go back over the batches so many times


class _Outlook(NamedTuple):
    weight: float
    times: Sequence[float]  # the less of each, the better
    draft: Draft


def replayed(layouts: Layouts, plan: Plan) -> Draft | None:
    """The choices of a plan, which may be for other data, timed anew and completed."""
    orders = layouts.completed(layouts.work.orders_in(plan))
    start = opening(layouts, orders) if orders else None
    draft = start and following(start, layouts.work.fills_in(plan))
    return draft and Beam(draft, Style(width=2)).best()


class Beam:
    def __init__(self, start: Draft, style: Style, to_beat: float = math.inf) -> None:
        self._start, self._style, self._to_beat, self._work = start, style, to_beat, start.work
        self._locks = [run for run in start.work.locked_fills if self._is_open(start, run)]
        self._given = [own for own in start.line_of if own.last_given >= start.upcoming(own)[0]]
        self._fillers = list(dict.fromkeys(line for own in start.line_of for line in own.fill_rates))
        self._held_back: dict[Campaign, tuple[int, int]] = {}  # until so many batches are there; by how many
        self._is_outpriced = False

    def best(self, goes_on: Callable[[], bool] = lambda: True) -> Draft | None:
        """A whole draft that is priced below `to_beat`, if one is found."""
        levels, best, patience = [[self._start]], None, self._style.patience * self._work.batches
        while goes_on():
            outlooks, self._is_outpriced = list[_Outlook](), False
            for draft in levels[-1]:
                if any(draft.left.values()):
                    outlooks += map(self._outlook, self._grown(draft))
                elif (own := price(draft)) < self._to_beat:
                    best, self._to_beat = draft, own
            if outlooks:
                levels.append(self._fittest(outlooks))
                continue
            if best or self._is_outpriced or patience <= 0 or (level := self._retreat(levels[-1][0])) is None:
                break
            patience -= len(levels) - level
            del levels[level + 1 :]
        return best

    def _retreat(self, stuck: Draft) -> int | None:
        """Campaigns side by side ask more than can be filled. The youngest is to begin later, from this level."""
        first = len(self._start.batches)
        begun = (
            (at, own.campaign)
            for at, own in enumerate(stuck.batches[first:], first)
            if own.number == len(own.campaign.product.held) + 1 and not own.campaign.locked_fills
        )
        for at, campaign in reversed(list(begun)):
            until, delay = self._held_back.get(campaign, (0, 1))
            if at >= until:
                self._held_back[campaign] = at + 2 * delay, 2 * delay
                return at - first
        return None

    def _waiting(self, draft: Draft) -> list[Campaign]:
        """Each line's first campaign that lacks a batch, and the next if that may have to be filled ahead."""
        waiting = [left[0] for left in draft.left.values() if left]
        waiting += (
            left[1] for left in draft.left.values() if left[1:] and self._may_overtake(draft, *left[:2])
        )
        waiting.sort(key=lambda own: self._due(draft, own))
        begun = [own for own in waiting if draft.upcoming(own)[0] > len(own.product.held) + 1]
        if not self._style.breadth:
            return begun[:1] or waiting[:1]
        free = [
            own for own in waiting if own in begun or self._held_back.get(own, (0,))[0] <= len(draft.batches)
        ]
        locked = (self._work.by_name[run.product] for run in self._locks if self._is_open(draft, run))
        return list(dict.fromkeys([*(free or waiting)[: self._style.breadth], *locked]))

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

    def _grown(self, draft: Draft) -> Iterator[Draft]:
        for campaign in self._waiting(draft):
            number = draft.upcoming(campaign)[0]
            lock = campaign.locked_fills.get(number)
            for vessel in self._vessels(draft, campaign, number):
                for line in [lock.line] if lock else campaign.fill_rates:
                    new = draft.grown(campaign, vessel, line)
                    if new is None or (self._locks and self._passes_a_lock(new)):
                        continue
                    if price_of(self._work.plant, max(new.ends.values()), new.changes) < self._to_beat:
                        yield new
                    else:
                        self._is_outpriced = True

    def _vessels(self, draft: Draft, campaign: Campaign, number: int) -> Iterable[Vessel]:
        """Of each kind the one that is empty first. A vessel that a lock waits for is a kind of its own."""
        work = self._work
        if number in campaign.given:
            return [work.plant.vessels[campaign.given[number][0]]]
        awaited = {
            vessel
            for own in self._given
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
        ends = [self._likely_end(draft, line, free) for line in draft.left]
        filled = (sum(free.values()) + draft.to_fill) / len(free)
        weight = price_of(work.plant, max(*ends, filled), draft.changes)
        weight += style.packing_weight * sum(ends) + style.process_weight * filled
        return _Outlook(weight, (*ends, *free.values(), work.plant.change_cost * draft.changes), draft)

    def _likely_end(self, draft: Draft, line: str, free: dict[str, float]) -> float:
        """It is later by as much as the line's next batch is already too late."""
        campaign = next(iter(draft.left[line]), None)
        if campaign is None or campaign.locked_fills:
            return draft.ends[line]
        quantity = min(campaign.smallest, draft.upcoming(campaign)[1])
        filled = min(
            free[own]
            + quantity / rate
            + (change if (change := draft.changeover_to(campaign, own)) < math.inf else 0)
            for own, rate in campaign.fill_rates.items()
        )
        return draft.ends[line] + max(filled - self._due(draft, campaign), 0.0)

    def _fittest(self, outlooks: list[_Outlook]) -> list[Draft]:
        """Drafts that have come equally far crowd each other, so that those with a line further behind live on."""
        outlooks.sort(key=lambda outlook: outlook.weight)
        if self._style.width == 1:
            return [outlooks[0].draft]
        twins: dict[object, list[Sequence[float]]] = defaultdict(list)
        crowds, weighed = Counter[object](), []
        for weight, times, draft in outlooks:
            progress = frozenset((own.index, draft.batches[at].number) for own, at in draft.last_of.items())
            own = twins[progress, _state(draft)]
            if not any(all(a <= b + NOISE for a, b in zip(other, times, strict=True)) for other in own):
                own.append(times)
                weighed.append((weight + _CROWDING * crowds[progress], draft))
                crowds[progress] += 1
        return [draft for _, draft in sorted(weighed, key=lambda pair: pair[0])[: self._style.width]]


def _state(draft: Draft) -> object:
    """What the process lines are set up for, and what is in each kind of vessel."""
    batches, kinds = draft.batches, draft.work.kinds
    return (
        frozenset((line, batches[at].campaign.index) for line, at in draft.last_on_line.items()),
        frozenset(
            (kinds[name], batches[at].campaign.index, batches[at].packed_until)
            for name, at in draft.last_in_vessel.items()
        ),
    )
