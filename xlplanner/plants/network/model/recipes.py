"""Batch sizes and shares, for one batch or for all the batches of an operation together."""

from collections.abc import Sequence
from typing import NamedTuple

from xlplanner.plants.network.data import Operation
from xlplanner.solving.model import Model, Variable, weighted

Term = tuple[Variable, float]


class Load(NamedTuple):
    batches: Variable
    size: Variable
    amounts: Sequence[Term]  # for each flow; negative for an input


def load_of(model: Model, operation: Operation, batches: Variable) -> Load:
    size = model.amount()
    model.require(weighted([(size, 1), (batches, -operation.max_batch)]) <= 0)
    if operation.min_batch:
        model.require(weighted([(size, 1), (batches, -operation.min_batch)]) >= 0)
    amounts: list[Term] = []
    for flow in operation.flows:
        sign = -1 if flow.is_input else 1
        amounts.append((model.amount(), sign) if flow.is_flexible else (size, sign * flow.least))
    _keep_flexible_shares(model, operation, size, amounts)
    return Load(batches, size, amounts)


def _keep_flexible_shares(
    model: Model, operation: Operation, size: Variable, amounts: Sequence[Term]
) -> None:
    """Each lies between its limits, and with the others in its direction it makes up the batch."""
    pairs = list(zip(operation.flows, amounts, strict=True))
    for flow, (amount, _) in pairs:
        if flow.is_flexible:
            model.require(weighted([(amount, 1), (size, -flow.least)]) >= 0)
            model.require(weighted([(amount, 1), (size, -flow.most)]) <= 0)
    for is_input in sorted({flow.is_input for flow in operation.flows if flow.is_flexible}):
        side = ((amount, abs(weight)) for flow, (amount, weight) in pairs if flow.is_input == is_input)
        model.require(weighted([*side, (size, -1)]) == 0)
