"""A makespan that no plan can beat, by arithmetic. It is infinite if there is no plan."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from xlplanner.plants.make_and_pack.data import Line
from xlplanner.plants.make_and_pack.search.clock import NOISE
from xlplanner.plants.make_and_pack.search.gaps import gap_on
from xlplanner.plants.make_and_pack.search.windows import window_of
from xlplanner.plants.make_and_pack.search.work import Campaign, Work

_MOST_SETS = 600  # of one size; beyond, the changeovers are only estimated


class Limit(NamedTuple):
    hours: float
    lines: Sequence[str]  # that need so long


def least_makespan(work: Work) -> Limit:
    if any(all(gap_on(work, own, line) for line in own.hours) for own in work.campaigns):
        return Limit(math.inf, [])
    limits = [Limit(_line_end(work, line), [line.name]) for line in work.packing_lines]
    limits += (*_shared_packing(work), *_filling(work), *_rivalry(work))
    return max([Limit(0.0, []), *limits], key=lambda limit: round(limit.hours, 9))


def _bound_to(work: Work, line: Line) -> list[Campaign]:
    return [own for own in work.campaigns if list(own.hours) == [line.name]]


def _line_end(work: Work, line: Line, delay: float = 0.0) -> float:
    """The best order of the campaigns that only this line can pack, if their vessels were never late again."""
    own = _bound_to(work, line)
    if not own:
        return 0.0
    done = _best_order(work, line, own, delay)
    return work.clocks[line.name].end(done + line.cleaning_time)


def _best_order(work: Work, line: Line, own: Sequence[Campaign], delay: float) -> float:
    """When it ends, in open time. For each set of campaigns and its last, only the soonest end counts."""
    clock, name = work.clocks[line.name], line.name
    windows = {campaign: window_of(work, campaign, name, delay) for campaign in own}
    guests = [c.hours[name] for c in work.campaigns if name in c.hours and c not in own]
    lower = {
        c: {o for o in own if None not in (o.rank, c.rank) and (o.rank or 0) < (c.rank or 0)} for c in own
    }

    @cache
    def gap(before: Campaign | None, campaign: Campaign) -> float:
        """Another line's campaign in between may be quicker than the changeover."""
        direct = (
            work.changeover(name, before.name, campaign.name)
            if before
            else work.first_changeover(name, campaign)
        )
        return min([direct, *guests])

    ends: dict[tuple[frozenset[Campaign], Campaign | None], float] = {
        (frozenset(), None): clock.open(line.ready)
    }
    for _ in own:
        if len(ends) > _MOST_SETS:
            ways_in = sorted(min(gap(o, c) for o in own if o is not c) for c in own)
            first = min(window.earliest for window in windows.values())
            return first + sum(ways_in[:-1]) + sum(c.hours[name] for c in own)
        before, ends = ends, {}
        for ((done, last), free), campaign in itertools.product(before.items(), own):
            if campaign not in done and lower[campaign] <= done:
                earliest, latest = windows[campaign]
                start, key = max(free + gap(last, campaign), earliest), (done | {campaign}, campaign)
                if (start := clock.fit(start, campaign.hours[name])) <= latest + 5 * NOISE:
                    ends[key] = min(ends.get(key, math.inf), start + campaign.hours[name])
    return min(ends.values(), default=math.inf)


def _shared_packing(work: Work) -> Iterator[Limit]:
    """A set of lines must get through all campaigns that can go nowhere else."""
    for lines in {frozenset(own.hours) for own in work.campaigns if len(own.hours) != 1}:
        own = [campaign for campaign in work.campaigns if lines.issuperset(campaign.hours)]
        idle = [
            min(window_of(work, c, line).earliest for c in own if line in c.hours)
            + work.plant.lines[line].cleaning_time
            for line in lines
        ]
        hours = [min(campaign.hours.values()) for campaign in own]
        ways_in = sorted(min(_way_in(work, line, campaign) for line in campaign.hours) for campaign in own)
        yield Limit(
            max(_shared(sum(hours) + sum(ways_in[: -len(lines)]), idle), min(idle) + max(hours)),
            sorted(lines),
        )


def _shared(hours: float, idle: Sequence[float]) -> float:
    """When lines end that share this work at will. One that takes no part loses no idle time."""
    lost = itertools.accumulate(sorted(idle))
    return min((hours + own) / used for used, own in enumerate(lost, 1))


def _filling(work: Work) -> Iterator[Limit]:
    """After the last filling comes its batch's ageing, packing and cleaning."""
    filled = [own for own in work.campaigns if own.to_fill > own.dust]
    for lines in {frozenset(own.fill_rates) for own in filled}:
        own = [campaign for campaign in filled if lines.issuperset(campaign.fill_rates)]
        if not all(campaign.fill_rates for campaign in own):
            yield Limit(math.inf, [])
            return
        hours = sum(campaign.to_fill / campaign.quickest for campaign in own)
        tail = min(_tail(work, campaign) for campaign in own)
        ready = [work.clocks[line].open(work.plant.lines[line].ready) for line in lines]
        done = _shared(hours, ready)
        if len(lines) == 1:
            (line,) = lines
            done = work.clocks[line].end(done + sum(sorted(_way_in(work, line, c) for c in own)[:-1]))
        cleaning = min(work.plant.lines[line].cleaning_time for line in lines)
        yield Limit(done + max(tail, cleaning), sorted(lines))


def _tail(work: Work, campaign: Campaign) -> float:
    numbers = range(len(campaign.most), len(campaign.least) + 1)
    last, lines = min(map(campaign.least_quantity, numbers)), work.plant.lines
    rates = campaign.product.rates
    return campaign.product.ageing + min(
        last / rates[line] + lines[line].cleaning_time for line in campaign.hours
    )


def _way_in(work: Work, line: str, campaign: Campaign) -> float:
    """The least changeover to it. A line needs one for each of its products, but for the first."""
    others = (own for own in work.campaigns if own is not campaign and line in own.product.rates)
    return min((work.changeover(line, own.name, campaign.name) for own in others), default=0.0)


def _rivalry(work: Work) -> Iterator[Limit]:
    """With one process line, one of two packing lines gets its first new batch only after the other."""
    if len(work.process_lines) != 1 or work.plant.commitments.locked.runs:
        return
    first: dict[str, float] = {}
    for line in work.packing_lines:
        if own := [c for c in _bound_to(work, line) if c.lacking and c.fill_rates]:
            first[line.name] = min(c.least_quantity(len(c.product.held) + 1) / c.quickest for c in own)
    busiest = sorted(
        first, key=lambda line: -sum(c.hours[line] for c in _bound_to(work, work.plant.lines[line]))
    )
    for pair in itertools.combinations(busiest[:3], 2):
        ends = (_line_end(work, work.plant.lines[a], first[b]) for a, b in (pair, pair[::-1]))
        yield Limit(min(ends), sorted(pair))
