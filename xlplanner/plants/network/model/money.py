"""The goal profit, as a cost."""

from collections.abc import Iterable, Mapping

from xlplanner.plants.network.data import Operation
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.model.recipes import Load
from xlplanner.solving.model import Expression, Model, weighted


def charge_money(
    model: Model, frame: Frame, loads: Iterable[tuple[Operation, Load]], closing: Mapping[str, Expression]
) -> None:
    plant = frame.plant
    for operation, load in loads:
        costs = [(load.batches, operation.cost_per_batch), (load.size, operation.cost_per_unit)]
        model.charge(1.0, weighted(costs))
    for batch in plant.commitments.locked:
        operation = plant.operations[batch.task, batch.unit]
        model.charge(1.0, operation.cost_per_batch + operation.cost_per_unit * batch.size)
    for name, stock in closing.items():
        model.charge(-plant.materials[name].price, stock)
    for due in plant.dues:
        model.charge(-plant.materials[due.material].price, due.quantity)
