"""A plant as a task for the workers. Only they load PuLP and HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlplanner.plants.flow_line.data import Plan, Plant
from xlplanner.solving.task import AnyTask, Formulation, Link, Options

MOST_BALANCES = 40_000  # of stock and backlog; beyond, not even one set of quantities is solved in time


@dataclass(frozen=True)
class ModelTask:
    plant: Plant
    only: Sequence[Sequence[str]] | None = None  # the products that may run in each period, in their order

    def formulate(self) -> Formulation[Plan]:
        from xlplanner.plants.flow_line.model.formulation import FlowFormulation

        return FlowFormulation(self.plant, self.only)


@dataclass(frozen=True)
class FlowTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        from xlplanner.plants.flow_line.search.course import Course

        Course(self.plant, link, options, proves).run(ModelTask(self.plant))


def task_for(plant: Plant) -> AnyTask[Plan] | None:
    """None if it is too large for all but plans by rule."""
    balances = (len(plant.products) + sum(map(len, plant.accounts.values()))) * len(plant.periods)
    return FlowTask(plant) if balances <= MOST_BALANCES else None
