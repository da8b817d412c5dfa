"""How much less of which products makes a plan fit its Horizon."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Plant
from xlplanner.plants.make_and_pack.search.bounds import least_makespan
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.plants.make_and_pack.why.trials import Trials
from xlplanner.plants.open_hours import TIME_SLACK

_MOST_CHOICES = 3


def cuts_that_fit(trials: Trials, nearest: Findings) -> Iterator[tuple[Mapping[str, float], Findings]]:
    """Each starts from another of the longest campaigns on the line that ends last, and comes with its plan."""
    said = []
    for first in _Cutter(nearest, "").products_on([nearest.last_line or ""])[:_MOST_CHOICES]:
        cutter = _Cutter(nearest, first)
        if (found := cutter.fitted(trials)) and cutter.cuts and cutter.cuts not in said:
            said.append(cutter.cuts)
            yield cutter.cuts, found


class _Cutter:
    def __init__(self, nearest: Findings, first: str) -> None:
        self._nearest, self._first, self.cuts = nearest, first, dict[str, float]()
        self._room = {own.name: own.lacking for own in Work(nearest.plant).campaigns}

    def fitted(self, trials: Trials) -> Findings | None:
        """It cuts what arithmetic asks for, then up to whole batches, and then more while the plan is late."""
        while trials.goes_on():
            hours, lines = least_makespan(Work(self._plant()))
            over = hours - self._nearest.plant.horizon
            if not TIME_SLACK < over < math.inf or not self._cut(lines, over):
                break
        while (found := trials.plan_for(self._plant(), self._nearest.plan)) and found.overrun:
            if not self._cut_whole_batches() and not self._cut([found.last_line or ""], found.overrun):
                return None
        return found

    def products_on(self, lines: Sequence[str]) -> list[str]:
        """Those that can be cut further: first those that already are, and then the longest."""
        hours = Counter[str]()
        for run in (run for run in self._nearest.runs if run.line in lines):
            hours[run.product] += round(60 * (run.end - run.start))
        left = (name for name, _ in hours.most_common() if self.cuts.get(name, 0.0) < self._room[name])
        return sorted(left, key=lambda name: name != self._first and name not in self.cuts)

    def _cut(self, lines: Sequence[str], hours: float) -> bool:
        for name in self.products_on(lines)[:1]:
            rate = min(
                rate for line, rate in self._nearest.plant.products[name].rates.items() if line in lines
            )
            self.cuts[name] = min(_rounded_up(self.cuts.get(name, 0.0) + hours * rate), self._room[name])
            return True
        return False

    def _cut_whole_batches(self) -> bool:
        """A small last batch leaves little time to fill and age the next campaign's first."""
        before = dict(self.cuts)
        for name, cut in before.items():
            lasts = itertools.accumulate(stay.quantity for stay in reversed(self._nearest.stays[name]))
            self.cuts[name] = min(next((own for own in lasts if own >= cut), cut), self._room[name])
        return self.cuts != before

    def _plant(self) -> Plant:
        plant = self._nearest.plant
        products = {
            name: replace(own, demand=own.demand - self.cuts.get(name, 0.0))
            for name, own in plant.products.items()
        }
        return replace(plant, products=products)


def _rounded_up(quantity: float) -> float:
    """To two figures."""
    step = 10.0 ** (math.floor(math.log10(quantity)) - 1)
    return math.ceil(quantity / step - 1e-9) * step
