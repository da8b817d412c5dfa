"""The campaigns' lines and orders, with the times that they would have if every batch were ready."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from random import Random

from xlplanner.plants.make_and_pack.data import Plan
from xlplanner.plants.make_and_pack.search.clock import NOISE
from xlplanner.plants.make_and_pack.search.windows import window_of
from xlplanner.plants.make_and_pack.search.work import Campaign, Orders, Work

_FAULT = 1e6  # hours, for each rule that an order breaks, so that a search can find its way to a valid one
_OTHER_LINES = 0.05  # what an hour weighs on a line that does not end last


class Layouts:
    def __init__(self, work: Work) -> None:
        self.work, self.window = work, cache(partial(window_of, work))

    def timed(self, line: str, order: Sequence[Campaign]) -> Iterator[tuple[float, int]]:
        """Each campaign's earliest start in open time, and how many rules it breaks there."""
        work, clock = self.work, self.work.clocks[line]
        free, frozen = clock.open(work.plant.lines[line].ready), clock.open(work.frozen)
        before, rank = None, -math.inf
        for own in order:
            change = work.changeover(line, before, own.name) if before else work.first_changeover(line, own)
            faults = (change == math.inf) + (own.rank is not None and own.rank < rank)
            since = (free if 1 in own.locked_packs else max(free, frozen)) + (
                change if change < _FAULT else 0
            )
            earliest, latest = self.window(own, line)
            start = clock.fit(max(since, min(earliest, _FAULT)), own.hours[line])
            yield start, faults + (start > latest + NOISE or earliest == math.inf)
            free, before = start + own.hours[line], own.name
            rank = rank if own.rank is None else max(rank, own.rank)

    def end(self, line: str, order: Sequence[Campaign]) -> float:
        if not order:
            return 0.0
        starts, faults = zip(*self.timed(line, order), strict=True)
        done = starts[-1] + order[-1].hours[line] + self.work.plant.lines[line].cleaning_time
        return self.work.clocks[line].end(done) + _FAULT * int(sum(faults))

    def changes(self, orders: Orders) -> int:
        was = self.work.earlier_places
        places = (
            (own.name, (line, order[at - 1].name if at else None))
            for line, order in orders.items()
            for at, own in enumerate(order)
        )
        return sum(was.get(name, place) != place for name, place in places)

    def least_cost(self, orders: Orders) -> float:
        """Of a plan with these orders. Infinite if they break a rule."""
        end = max(itertools.starmap(self.end, orders.items()), default=0.0)
        return end + self.work.plant.change_cost * self.changes(orders) if end < _FAULT else math.inf

    def measures(self, plan: Plan) -> tuple[float, int]:
        """A valid plan's makespan, and its changes."""
        work, ends = self.work, [0.0]
        for run in plan.runs:
            clock = work.clocks[run.line]
            ends += run.end, clock.end(clock.open(run.end) + work.plant.lines[run.line].cleaning_time)
        places = ((run.batch, (run.line, run.vessel)) for run in work.fills_in(plan))
        moved = sum(work.earlier_fills.get(batch, place) != place for batch, place in places)
        return max(ends), moved + self.changes(work.orders_in(plan))

    def weight(self, orders: Orders) -> float:
        return _weight(list(itertools.starmap(self.end, orders.items())))

    def completed(self, orders: Orders) -> Orders | None:
        """Each missing campaign is put where it adds least, the most bound and the longest first."""
        own = {line: [c for c in order if line in c.hours] for line, order in orders.items()}
        placed = {campaign for order in own.values() for campaign in order}
        ends = {line: self.end(line, order) for line, order in own.items()}
        missing = (campaign for campaign in self.work.campaigns if campaign not in placed)
        for campaign in sorted(missing, key=lambda c: (not c.given, len(c.hours), -c.total)):
            options = [
                (_weight(list((ends | {line: self.end(line, order)}).values())), line, order)
                for line in campaign.hours
                for order in _insertions(own[line], campaign)
            ]
            if not options:
                return None
            _, line, own[line] = min(options, key=lambda option: option[0])
            ends[line] = self.end(line, own[line])
        return own

    def polished(self, orders: Orders, random: Random, tries: int) -> Orders:
        weight = self.weight(orders)
        for _ in range(tries):
            other = shaken(orders, random)
            if (own := self.weight(other)) < weight + (NOISE if weight >= _FAULT else -NOISE):
                orders, weight = other, own
        return orders


def _weight(ends: Sequence[float]) -> float:
    return max(ends, default=0.0) + _OTHER_LINES * sum(ends)


def _insertions(order: Sequence[Campaign], campaign: Campaign) -> Iterator[list[Campaign]]:
    return ([*order[:at], campaign, *order[at:]] for at in range(len(order), -1, -1))


def shaken(orders: Orders, random: Random) -> Orders:
    """A few campaigns in a row go elsewhere, or two campaigns trade places."""
    places = [(line, at) for line, order in orders.items() for at in range(len(order))]
    if not places:
        return orders
    (line, at), new = random.choice(places), {name: list(order) for name, order in orders.items()}
    target = random.choice(list(new[line][at].hours))
    if new[target] and random.random() < 0.3:
        other = random.randrange(len(new[target]))
        if line in new[target][other].hours:
            new[line][at], new[target][other] = new[target][other], new[line][at]
            return new
    length = random.choice((1, 1, 2, 3, len(new[line])))
    block = list(itertools.takewhile(lambda own: target in own.hours, new[line][at : at + length]))
    del new[line][at : at + len(block)]
    place = random.randint(0, len(new[target]))
    new[target][place:place] = block
    return new
