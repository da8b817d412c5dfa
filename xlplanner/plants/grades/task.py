"""What a worker does to plan a plant that makes grades. Only workers load the solver."""

from dataclasses import dataclass
from typing import cast

from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.solving.task import Link, Options, Task


@dataclass(frozen=True)
class GradesTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        from xlplanner.plants.grades.search.race import Race

        race = Race(self.plant, link, options)
        if not (proves and options.has_two_cores):
            race.propose()
        if proves:
            race.prove()
        else:
            race.improve()


def task_for(plant: Plant) -> Task[Plan]:
    return cast(Task[Plan], GradesTask(plant))
