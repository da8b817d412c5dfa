"""When a campaign can start on a line, whatever else is planned. All is in the line's open time."""

import math
from typing import NamedTuple

from xlplanner.plants.make_and_pack.search.work import Campaign, Work


class Window(NamedTuple):
    earliest: float
    latest: float


def window_of(work: Work, campaign: Campaign, line: str, delay: float = 0.0) -> Window:
    """`delay` keeps the process lines busy with other work first."""
    clock, product, rate = work.clocks[line], campaign.product, campaign.product.rates[line]
    earliest = clock.open(work.plant.lines[line].ready)
    latest = earliest if campaign.goes_on else math.inf
    known = {1, len(product.held) + 1, *campaign.given}
    for number in (number for number in known if number <= len(campaign.most)):
        soonest, last = sum(campaign.least[: number - 1]) / rate, sum(campaign.most[: number - 1]) / rate
        filled = _filled(work, campaign, number, delay)
        since, until = max(filled + product.ageing, work.frozen), math.inf
        is_fact = number <= len(product.held) or number in campaign.locked_fills
        if is_fact and not (campaign.goes_on and number == 1):
            until = filled + product.longest
        if lock := campaign.locked_packs.get(number):
            since, until = max(filled + product.ageing, lock.start), min(until, lock.start)
        earliest, latest = max(earliest, clock.open(since) - last), min(latest, clock.open(until) - soonest)
    return Window(earliest, latest)


def _filled(work: Work, campaign: Campaign, number: int, delay: float) -> float:
    """At the soonest."""
    if number <= len(campaign.product.held):
        return campaign.product.held[number - 1].filled
    if lock := campaign.locked_fills.get(number):
        return lock.end
    quantity, ends = campaign.least_quantity(number), [math.inf]
    for line, rate in campaign.fill_rates.items():
        clock, hours = work.clocks[line], quantity / rate
        free = clock.open(max(work.plant.lines[line].ready, work.frozen)) + delay
        ends.append(clock.end(clock.fit(free, hours) + hours))
    return min(ends)
