"""What is to be planned, in the form that the search, the bounds and the model all need."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from xlplanner.plants.make_and_pack.data import DUST, Plan, Plant, Product, Run
from xlplanner.plants.make_and_pack.search.clock import clock_for


class Campaign:
    """All batches of one product. Its length on a line is known before its vessels are."""

    def __init__(self, plant: Plant, product: Product, index: int) -> None:
        self.product, self.name, self.index = product, product.name, index
        locked = [run for run in plant.commitments.locked.runs if run.product == product.name]
        self.locked_fills = {run.number: run for run in locked if not plant.lines[run.line].packs}
        self.locked_packs = {run.number: run for run in locked if plant.lines[run.line].packs}
        self.given = {run.number: (run.vessel, run.quantity) for run in locked}
        self.given |= {number: (own.vessel, own.quantity) for number, own in enumerate(product.held, 1)}
        given = sum(quantity for _, quantity in self.given.values())
        self.last_given, self.dust = max(self.given, default=0), DUST * product.demand
        self.lacking = product.demand - given if product.demand - given > self.dust else 0.0
        self.total = given + self.lacking
        self.fill_rates = {line: rate for line, rate in product.rates.items() if not plant.lines[line].packs}
        self.quickest = max(self.fill_rates.values(), default=math.inf)
        self.goes_on = next(
            (own.name for own in plant.lines.values() if own.goes_on and own.set_up_for == product.name), None
        )
        self.vessels = {
            line: [vessel for vessel in plant.vessels.values() if line in vessel.lines]
            for line in self._packing_lines(plant)
        }
        self.hours = {line: self.total / product.rates[line] for line in self.vessels}
        self.rank = None if self.goes_on else product.rank
        sizes = [vessel.size for own in self.vessels.values() for vessel in own] or [math.inf]
        self.least, self.most = list(self._quantities(min(sizes))), list(self._quantities(max(sizes)))
        self.smallest, self.is_even = min(sizes), min(sizes) == max(sizes)

    def _packing_lines(self, plant: Plant) -> Iterator[str]:
        bound = {run.line for run in self.locked_packs.values()} | ({self.goes_on} if self.goes_on else set())
        reached = {line for vessel in plant.vessels.values() for line in vessel.lines}
        for line in self.product.rates:
            is_fed = all(line in plant.vessels[vessel].lines for vessel, _ in self.given.values())
            if line in reached and is_fed and bound <= {line}:
                yield line

    def _quantities(self, size: float) -> Iterator[float]:
        """The batches if all vessels had this size. One that a locked number leaves no mix for is 0."""
        lacking, number = self.lacking, 1
        while lacking or number <= self.last_given:
            quantity, lacking = self.batch(number, size, lacking)
            yield quantity
            number += 1

    def batch(self, number: int, size: float, lacking: float) -> tuple[float, float]:
        """Its quantity, and what is lacking after it."""
        if number in self.given:
            return self.given[number][1], lacking
        return (size, lacking - size) if lacking > size + self.dust else (lacking, 0.0)

    @property
    def to_fill(self) -> float:
        return self.total - sum(own.quantity for own in self.product.held)

    def least_quantity(self, number: int) -> float:
        """Of that batch, if it exists, whichever vessels are used."""
        if number in self.given or self.is_even:
            return self.least[number - 1]
        free_before = sum(own for at, own in enumerate(self.most[: number - 1], 1) if at not in self.given)
        return max(min(self.smallest, self.lacking - free_before), 0.0)


Orders = Mapping[str, Sequence[Campaign]]  # for each packing line


class Work:
    def __init__(self, plant: Plant) -> None:
        self.plant, self.frozen = plant, max(plant.commitments.frozen_until, 0.0)
        self.campaigns = [Campaign(plant, product, index) for index, product in enumerate(plant.wanted)]
        self.by_name = {own.name: own for own in self.campaigns}
        self.process_lines = [line for line in plant.lines.values() if not line.packs]
        self.packing_lines = [line for line in plant.lines.values() if line.packs]
        self.clocks = {name: clock_for(line.closed) for name, line in plant.lines.items()}
        alike = {
            own.name: (own.size, frozenset(own.lines), tuple(own.closed)) for own in plant.vessels.values()
        }
        self.kinds = {name: list(alike.values()).index(own) for name, own in alike.items()}  # of vessel
        self.changeover = cache(plant.changeover_time)
        self.locked_fills = self.fills_in(plant.commitments.locked)
        earlier = plant.commitments.earlier or Plan()
        self.earlier_fills = {run.batch: (run.line, run.vessel) for run in self.fills_in(earlier)}
        self.earlier_places = {
            own.name: (line, order[at - 1].name if at else None)
            for line, order in self.orders_in(earlier).items()
            for at, own in enumerate(order)
        }

    @property
    def batches(self) -> int:
        """At most."""
        return sum(len(own.least) for own in self.campaigns)

    def fills_in(self, plan: Plan) -> list[Run]:
        """In an order in which each comes after all that it waits for."""
        runs = (run for run in plan.runs if not self.plant.lines[run.line].packs)
        ends, latest = {}, dict[str, float]()  # so that rounding cannot turn a product's batches round
        for run in sorted((run for run in runs if run.product in self.by_name), key=lambda run: run.number):
            ends[run] = latest[run.product] = max(run.end, latest.get(run.product, -math.inf))
        return sorted(ends, key=lambda run: ends[run])

    def orders_in(self, plan: Plan) -> dict[str, list[Campaign]]:
        orders: dict[str, list[Campaign]] = {line.name: [] for line in self.packing_lines}
        seen = set[str]()
        for run in sorted(plan.runs, key=lambda run: run.start):
            if run.line in orders and run.product in self.by_name and run.product not in seen:
                seen.add(run.product)
                orders[run.line].append(self.by_name[run.product])
        return orders

    def first_changeover(self, line: str, campaign: Campaign) -> float:
        own = self.plant.lines[line]
        return 0.0 if campaign.goes_on else self.changeover(line, own.set_up_for, campaign.name)
