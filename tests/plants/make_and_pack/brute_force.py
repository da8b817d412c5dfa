"""Trying every plan of a tiny plant whose times are whole hours. It knows only the rules in `data.py`."""

import itertools
import math
from typing import NamedTuple

from xlplanner.plants.make_and_pack.data import Run


class Batch(NamedTuple):
    packing: Run
    starts: list  # at a pause, its packing may be said to start before or after


class BruteForce:
    def __init__(self, plant, at_most):
        """`cost` is the least, or None if none is `at_most`."""
        self.plant, self.cost, self.limit = plant, None, at_most + 1e-3
        self.locked = {(run.batch, plant.lines[run.line].packs): run for run in plant.commitments.locked.runs}
        self.frozen = plant.commitments.frozen_until
        self.open = {
            name: [t for t in range(60) if not any(s.start <= t < s.end for s in line.closed)]
            for name, line in plant.lines.items()
        }
        self.options = [list(self.campaigns(product)) for product in plant.wanted]
        self.choose([])

    def choose(self, chosen):
        """A campaign for the next product. More campaigns can only take away a batch's ways to be filled."""
        batches = [batch for campaign in chosen for batch in campaign]
        if self.makespan([batch.packing for batch in batches]) >= self.limit:
            return
        if not self.packing_holds(chosen, is_whole := len(chosen) == len(self.options)):
            return
        ways = [self.ways(batches, batch) for batch in batches]
        if is_whole:
            self.fill(batches, sorted(ways, key=len), [])
        elif all(ways):
            for campaign in self.options[len(chosen)]:
                self.choose([*chosen, campaign])

    def contents(self, product, line, number=1, lacking=None):
        """Each list of vessels and quantities."""
        given = {
            batch[1]: (r.vessel, r.quantity)
            for (batch, _), r in self.locked.items()
            if batch[0] == product.name
        }
        given |= {at: (held.vessel, held.quantity) for at, held in enumerate(product.held, 1)}
        if lacking is None:
            lacking = max(product.demand - sum(quantity for _, quantity in given.values()), 0)
        if not lacking and number > max(given, default=0):
            yield []
            return
        for name, vessel in self.plant.vessels.items():
            quantity = given[number][1] if number in given else min(vessel.size, lacking)
            if quantity and line in vessel.lines and given.get(number, [name])[0] == name:
                left = lacking if number in given else lacking - quantity
                yield from (
                    [(name, quantity), *rest] for rest in self.contents(product, line, number + 1, left)
                )

    def campaigns(self, product):
        for line in (self.plant.lines[name] for name in product.rates if self.plant.lines[name].packs):
            hours = [t for t in self.open[line.name] if t >= line.ready]
            for contents, first in itertools.product(
                self.contents(product, line.name), range(int(self.limit))
            ):
                batches, at = [], first
                for number, (vessel, quantity) in enumerate(contents, 1):
                    start, at = hours[at], at + round(quantity / product.rates[line.name])
                    run = Run(product.name, number, line.name, vessel, quantity, start, hours[at - 1] + 1)
                    early = [
                        s.start for s in line.closed if s.pauses and s.end == start and s.start >= line.ready
                    ]
                    lock = self.locked.get((run.batch, True))
                    starts = [
                        t
                        for t in (start, *early)
                        if ((t, line.name) == (lock.start, lock.line) if lock else t >= self.frozen)
                    ]
                    batches.append(Batch(run, starts))
                since, until = batches[0].packing.start, batches[-1].packing.end
                is_cut = any(not s.pauses and since < s.end and s.start < until for s in line.closed)
                goes_on = [
                    o.name for o in self.plant.lines.values() if o.goes_on and o.set_up_for == product.name
                ]
                is_late = goes_on and (first or goes_on != [line.name])
                if not is_cut and not is_late and until < self.limit and all(b.starts for b in batches):
                    yield batches

    def packing_holds(self, campaigns, is_whole):
        for name, line in self.plant.lines.items():
            own = sorted(
                (c for c in campaigns if c[0].packing.line == name), key=lambda c: c[0].packing.start
            )
            jobs = [(c[0].packing, c[-1].packing.end) for c in own]
            going = line.set_up_for if line.goes_on else None
            ranks = [self.plant.products[run.product].rank for run, _ in jobs if run.product != going]
            ranks = [rank for rank in ranks if rank is not None]
            overlap = any(end > run.start for (_, end), (run, _) in itertools.pairwise(jobs))
            if overlap or ranks != sorted(ranks) or (is_whole and not self.changeovers_hold(line, jobs)):
                return False
        return True

    def changeovers_hold(self, line, jobs):
        source, free = line.set_up_for, line.ready
        for run, end in jobs:
            change = self.plant.changeovers.between(line.name, source, run.product)
            if change and not (line.goes_on and source == run.product):
                since = free if (run.batch, line.packs) in self.locked else max(free, self.frozen)
                if (
                    not change.allowed
                    or sum(since <= t < run.start for t in self.open[line.name]) < change.time
                ):
                    return False
            if run.start < free:
                return False
            source, free = run.product, end
        return True

    def ways(self, batches, batch):
        """Its possible fillings, or None alone for a held batch that is packed in time."""
        packing, product = batch.packing, self.plant.products[batch.packing.product]

        def is_fresh(filled, longest=product.longest):
            return any(product.ageing <= start - filled <= longest for start in batch.starts)

        if packing.number > len(product.held):
            return [run for run in self.fillings(batches, packing) if is_fresh(run.end)]
        line = self.plant.lines[packing.line]
        has_begun = packing.number == 1 and line.goes_on and line.set_up_for == product.name
        return [None] * is_fresh(
            product.held[packing.number - 1].filled, math.inf if has_begun else product.longest
        )

    def fill(self, batches, ways, fills):
        if self.makespan([batch.packing for batch in batches]) >= self.limit:
            return
        if not ways:
            self.judge(batches, fills)
        for run in ways[0] if ways else ():
            if run is None:
                self.fill(batches, ways[1:], fills)
            elif all(self.go_together(run, other) for other in fills):
                self.fill(batches, ways[1:], [*fills, run])

    def go_together(self, run, other):
        is_clear = other.line != run.line or other.end <= run.start or run.end <= other.start
        return is_clear and (
            other.product != run.product or (run.number - other.number) * (run.end - other.end) >= 0
        )

    def fillings(self, batches, packing):
        """Those that find the vessel empty and in order."""
        ends = [0, *(s.end for s in self.plant.vessels[packing.vessel].closed if s.start < packing.end)]
        for other in (
            b.packing for b in batches if b.packing.vessel == packing.vessel and b.packing is not packing
        ):
            if other.start <= packing.start or other.number <= len(self.plant.products[other.product].held):
                ends.append(other.end)
        lock = self.locked.get((packing.batch, False))
        for line, rate in self.plant.products[packing.product].rates.items():
            hours = round(packing.quantity / rate)
            for start in range(int(max(ends)), packing.start) if not self.plant.lines[line].packs else ():
                is_allowed = (line, start) == (lock.line, lock.start) if lock else start >= self.frozen
                if is_allowed and all(t in self.open[line] for t in range(start, start + hours)):
                    yield Run(*packing.batch, line, packing.vessel, packing.quantity, start, start + hours)

    def judge(self, batches, fills):
        for name, line in self.plant.lines.items():
            own = sorted((run for run in fills if run.line == name), key=lambda run: run.start)
            if not self.changeovers_hold(line, [(run, run.end) for run in own]):
                return
        if (price := self.price([*fills, *(batch.packing for batch in batches)])) < self.limit:
            self.cost, self.limit = price, price - 1e-3

    def makespan(self, runs):
        makespan = 0
        for run in runs:
            cleaning = [t for t in self.open[run.line] if t >= run.end][
                : int(self.plant.lines[run.line].cleaning_time)
            ]
            makespan = max(makespan, cleaning[-1] + 1 if cleaning else run.end)
        return makespan if makespan <= self.plant.horizon else math.inf

    def price(self, runs):
        makespan = self.makespan(runs)
        was = self.places(self.plant.commitments.earlier.runs) if self.plant.change_cost else {}
        return makespan + self.plant.change_cost * sum(
            was.get(k, v) != v for k, v in self.places(runs).items()
        )

    def places(self, runs):
        places, last = {}, {}
        for run in sorted(
            (r for r in runs if self.plant.products[r.product] in self.plant.wanted), key=lambda r: r.start
        ):
            if not self.plant.lines[run.line].packs:
                places[run.batch] = run.line, run.vessel
            elif run.number == 1:
                places[run.product], last[run.line] = (run.line, last.get(run.line)), run.product
        return places
