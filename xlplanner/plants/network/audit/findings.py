"""What follows from a plan, before any rule is applied."""

import itertools
from collections.abc import Iterator
from functools import cached_property

from xlplanner.plants.network.audit.ledger import Account, Miss, accounts_of
from xlplanner.plants.network.data import Batch, Operation, Plan, Plant
from xlplanner.tables.words import amount


class Findings:
    def __init__(self, plant: Plant, plan: Plan) -> None:
        self.plant, self.batches = plant, sorted(plan.batches)
        self.accounts = accounts_of(plant, self.batches)
        self.lanes: dict[str, list[Batch]] = {unit: [] for unit in plant.units}  # with those under way
        for batch in (*plant.under_way, *self.batches):
            self.lanes[batch.unit].append(batch)

    def operations(self) -> Iterator[tuple[Batch, Operation]]:
        """The batches whose unit can do their task."""
        known = self.plant.operations
        return ((own, known[own.task, own.unit]) for own in self.batches if (own.task, own.unit) in known)

    def cleanings(self, unit: str) -> Iterator[tuple[Batch, int, Batch]]:
        """The batch before each, when it is done, and the batch after it."""
        for first, second in itertools.pairwise(self.lanes[unit]):
            operation = self.plant.operations.get((first.task, unit))
            if operation and operation.cleaning and first.task != second.task:
                yield first, first.end + operation.cleaning, second

    @cached_property
    def makespan(self) -> int:
        ends = (batch.end for lane in self.lanes.values() for batch in lane)
        return max(0, *ends, *map(_last_needed_delivery, self.accounts.values()))

    @cached_property
    def missed(self) -> list[Miss]:
        """The demand that is not met: of shipments, and at the end."""
        misses = [miss for own in self.accounts.values() for miss in own.shortages]
        misses = [miss for miss in misses if not isinstance(miss.cause, Batch)]
        for name, account in self.accounts.items():
            if (lack := account.material.demand - account.closing) > account.slack:
                misses.append(Miss(self.end, name, lack, None))
        return misses

    @property
    def end(self) -> int:
        return (self.plant.horizon or 0) if self.plant.goal == "profit" else self.makespan

    def name(self, batch: Batch) -> str:
        return f"{batch.task} on {batch.unit} at {self.plant.say(batch.start)}"

    def quantity(self, value: float) -> str:
        return amount(value, self.plant.settings.unit)


def _last_needed_delivery(account: Account) -> int:
    """Demand that counts on a delivery is in stock only when that has come."""
    spare = account.closing - account.material.demand
    for own in reversed(account.movements) if spare >= -account.slack else ():
        if own.kind == "delivered" and (spare := spare - own.change) < -account.slack:
            return own.time
    return 0
