"""What a plan costs and earns."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.data import HOUR, Batch, Operation, Transfer

_KINDS = ("Batches", "Processing", "Materials", "Shipments", "Closing stock")


class Line(NamedTuple):
    kind: str
    name: str
    quantity: float
    cost: float  # earnings are negative


def costs_of(found: Findings) -> dict[str, float]:
    """What counts for the goal. For makespan that is hours."""
    plant = found.plant
    costs = dict.fromkeys(_KINDS, 0.0) if plant.goal == "profit" else {"Makespan": found.makespan / HOUR}
    for line in lines_of(found) if plant.goal == "profit" else ():
        costs[line.kind] += line.cost
    if plant.change_cost and plant.commitments.earlier:
        before = {batch.slot for batch in plant.commitments.earlier.batches}
        costs["Changes"] = plant.change_cost * sum(batch.slot not in before for batch in found.batches)
    return costs


def lines_of(found: Findings) -> list[Line]:
    """Whether or not they count for the goal."""
    return sorted((*_of_batches(found), *_of_materials(found)), key=lambda line: _KINDS.index(line.kind))


def _of_batches(found: Findings) -> Iterator[Line]:
    batches: dict[Operation, list[Batch]] = defaultdict(list)
    for batch, operation in found.operations():
        batches[operation].append(batch)
    for operation, own in batches.items():
        name, size = f"{operation.task} on {operation.unit}", sum(batch.size for batch in own)
        yield Line("Batches", name, float(len(own)), len(own) * operation.cost_per_batch)
        yield Line("Processing", name, size, size * operation.cost_per_unit)


def _of_materials(found: Findings) -> Iterator[Line]:
    """Of an unlimited material only the change counts, so what is drawn costs its Price."""
    for name, account in found.accounts.items():
        price = account.material.price
        lacking = sum(miss.amount for miss in account.shortages if isinstance(miss.cause, Transfer))
        shipped = account.total("shipped") - lacking
        yield Line("Shipments", name, shipped, -price * shipped)
        if account.material.is_unlimited:
            drawn = -sum((own.change for own in account.movements), 0.0)
            yield Line("Materials", name, drawn, price * drawn)
        else:
            yield Line("Closing stock", name, account.closing, -price * account.closing)
