"""A plan that grows by one batch at a time, with everything as early as the choices so far allow.

A batch that is aged too late moves its whole campaign, which frees the vessels later, which moves other
fillings. So times are passed along until they hold still. If they never do, the choices cannot be kept.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from xlplanner.plants.make_and_pack.data import Plan, Run, Vessel
from xlplanner.plants.make_and_pack.search.clock import NOISE
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Campaign, Orders

_MOST_PUSHES = 300


class Batch(NamedTuple):
    campaign: Campaign
    number: int
    vessel: Vessel
    quantity: float
    lacking: float  # in its campaign, after it
    packed_from: float  # open hours into its campaign
    packed_until: float
    line: str | None  # that fills it; None if it is held
    hours: float
    changeover: float
    after_on_line: int | None  # positions of other batches
    after_in_vessel: int | None
    after_in_campaign: int | None


class Draft:
    def __init__(self, layouts: Layouts, orders: Orders) -> None:
        self.layouts, self.work, self.orders = layouts, layouts.work, orders
        self.line_of = {own: line for line, order in orders.items() for own in order}
        self._next = {a: b for order in orders.values() for a, b in itertools.pairwise(order)}
        self.starts = {  # in open time
            own: start
            for line, order in orders.items()
            for own, (start, _) in zip(order, layouts.timed(line, order), strict=True)
        }
        self.batches: list[Batch] = []
        self.filled: list[float] = []
        self.last_on_line: dict[str, int] = {}
        self.last_in_vessel: dict[str, int] = {}
        self.last_of: dict[Campaign, int] = {}
        self._first_of: dict[Campaign, int] = {}
        self.ends = {line: self._end_of(line) for line, order in orders.items() if order}  # with the cleaning
        self.changes = layouts.changes(orders)
        self.to_fill = sum(own.lacking / own.quickest for own in self.line_of)  # hours
        self.left = {
            line: tuple(order) for line, order in orders.items() if order
        }  # the campaigns that lack a batch

    def upcoming(self, campaign: Campaign) -> tuple[int, float, float]:
        """The next batch's number, what is lacking before it, and how far into the campaign it is packed."""
        if campaign not in self.last_of:
            return 1, campaign.lacking, 0.0
        last = self.batches[self.last_of[campaign]]
        return last.number + 1, last.lacking, last.packed_until

    def is_done(self, campaign: Campaign) -> bool:
        number, lacking, _ = self.upcoming(campaign)
        return not lacking and number > campaign.last_given

    def free(self, line: str) -> float:
        """From when a process line is."""
        last = self.last_on_line.get(line)
        return self.work.plant.lines[line].ready if last is None else self.filled[last]

    def emptied(self, position: int | None) -> float:
        if position is None:
            return 0.0
        batch = self.batches[position]
        clock = self.work.clocks[self.line_of[batch.campaign]]
        return clock.end(self.starts[batch.campaign] + batch.packed_until)

    def changeover_to(self, campaign: Campaign, line: str) -> float:
        last = self.last_on_line.get(line)
        source = self.work.plant.lines[line].set_up_for if last is None else self.batches[last].campaign.name
        return self.work.changeover(line, source, campaign.name)

    def grown(self, campaign: Campaign, vessel: Vessel, line: str | None) -> "Draft | None":
        """With the campaign's next batch. None if that cannot be kept."""
        number, lacked, packed = self.upcoming(campaign)
        quantity, lacking = campaign.batch(number, vessel.size, lacked)
        changeover = self.changeover_to(campaign, line) if line else 0.0
        if not quantity or changeover == math.inf:
            return None
        new, position = self._copy(), len(self.batches)
        batch = Batch(
            *(campaign, number, vessel, quantity, lacking),
            *(packed, packed + quantity / campaign.product.rates[self.line_of[campaign]]),
            line,
            quantity / campaign.fill_rates[line] if line else 0.0,
            changeover,
            self.last_on_line.get(line or ""),
            self.last_in_vessel.get(vessel.name),
            self.last_of.get(campaign),
        )
        new.batches, new.filled, new.starts = [*self.batches, batch], [*self.filled, 0.0], self.starts.copy()
        new.last_in_vessel = self.last_in_vessel | {vessel.name: position}
        new.last_of = self.last_of | {campaign: position}
        new.to_fill -= (lacked - lacking) / campaign.quickest
        if new.is_done(campaign):
            packer = self.line_of[campaign]
            new.left = self.left | {packer: tuple(own for own in self.left[packer] if own is not campaign)}
        if number == 1:
            new._first_of = self._first_of | {campaign: position}
        if line:
            new.last_on_line = self.last_on_line | {line: position}
            place = line, vessel.name
            new.changes += self.work.earlier_fills.get((campaign.name, number), place) != place
        return new if new._settle(position) else None

    def _copy(self) -> "Draft":
        """It shares all its lists and tables, so they are replaced, never changed."""
        new = object.__new__(Draft)
        new.__dict__.update(self.__dict__)
        return new

    def _settle(self, position: int) -> bool:
        """The same push twice is a circle that would go on for ever."""
        pushes = set[tuple[int, float]]()
        while position < len(self.batches):
            campaign, needed = self.batches[position].campaign, self._time(position)
            delay = needed - self.starts[campaign]
            if delay <= NOISE:
                position += 1
                continue
            push = position, round(delay, 7)
            if delay == math.inf or push in pushes or len(pushes) > _MOST_PUSHES:
                return False
            pushes.add(push)
            if (again := self._delay(campaign, needed)) is None:
                return False
            position = again
        return True

    def _delay(self, first: Campaign, start: float) -> int | None:
        """It moves the campaigns behind it too, and gives the first batch that is to be timed anew."""
        line, again = self.line_of[first], len(self.batches)
        campaign: Campaign | None = first
        while campaign and start > self.starts[campaign]:
            self.starts[campaign] = start = self.work.clocks[line].fit(start, campaign.hours[line])
            if start > self.layouts.window(campaign, line).latest + NOISE:
                return None
            again = min(again, self._first_of.get(campaign, again))
            if following := self._next.get(campaign):
                start += campaign.hours[line] + self.work.changeover(line, campaign.name, following.name)
            campaign = following
        self.ends = self.ends | {line: self._end_of(line)}
        return again

    def _time(self, position: int) -> float:
        """It gives the start that the batch asks of its campaign, which is infinite if none would do."""
        batch = self.batches[position]
        campaign, product = batch.campaign, batch.campaign.product
        clock = self.work.clocks[self.line_of[campaign]]
        open_time, lock = self.starts[campaign] + batch.packed_from, campaign.locked_packs.get(batch.number)
        packed = lock.start if lock else clock.start(open_time)
        if batch.line:
            filled = self._fill(position, batch.line, packed - product.longest)
        else:
            filled = product.held[batch.number - 1].filled
            if packed > filled + product.longest + NOISE and not (campaign.goes_on and batch.number == 1):
                return math.inf
        self.filled[position], aged = filled, filled + product.ageing
        if aged == math.inf or (lock and (aged > packed + NOISE or open_time > clock.open(packed) + NOISE)):
            return math.inf
        return clock.open(packed if lock else max(aged, self.work.frozen)) - batch.packed_from

    def _fill(self, position: int, line: str, not_before: float) -> float:
        """When it ends. That is infinite if its lock comes too soon."""
        batch, clock = self.batches[position], self.work.clocks[line]
        lock, before = batch.campaign.locked_fills.get(batch.number), batch.after_in_campaign
        if before is not None and self.batches[before].line:
            not_before = max(not_before, self.filled[before])
        last = batch.after_on_line
        free = self.work.plant.lines[line].ready if last is None else self.filled[last]
        since = max(
            not_before - batch.hours, self.emptied(batch.after_in_vessel), lock.start if lock else 0.0
        )
        changed = clock.open(free if lock else max(free, self.work.frozen)) + batch.changeover
        start = clock.start(clock.fit(max(changed, clock.open(since)), batch.hours))
        for span in batch.vessel.closed:
            if start < span.end - NOISE and max(self.emptied(position), start) > span.start + NOISE:
                start = clock.start(clock.fit(clock.open(span.end), batch.hours))
        if lock:
            return lock.end if start <= lock.start + NOISE else math.inf
        return start + batch.hours

    def _end_of(self, line: str) -> float:
        last, cleaning = self.orders[line][-1], self.work.plant.lines[line].cleaning_time
        return self.work.clocks[line].end(self.starts[last] + last.hours[line] + cleaning)

    @property
    def makespan(self) -> float:
        clocks, lines = self.work.clocks, self.work.plant.lines
        cleaned = (
            clocks[line].end(clocks[line].open(self.filled[last]) + lines[line].cleaning_time)
            for line, last in self.last_on_line.items()
        )
        return max([0.0, *cleaned, *self.ends.values()])

    def plan(self) -> Plan:
        return Plan(tuple(run for position in range(len(self.batches)) for run in self._runs(position)))

    def _runs(self, position: int) -> Iterator[Run]:
        batch, filled = self.batches[position], self.filled[position]
        campaign, line = batch.campaign, self.line_of[batch.campaign]
        names, content = (campaign.name, batch.number), (batch.vessel.name, batch.quantity)
        if batch.line:
            filling = Run(*names, batch.line, *content, filled - batch.hours, filled)
            yield campaign.locked_fills.get(batch.number, filling)
        start = self.work.clocks[line].start(self.starts[campaign] + batch.packed_from)
        yield campaign.locked_packs.get(
            batch.number, Run(*names, line, *content, start, self.emptied(position))
        )
