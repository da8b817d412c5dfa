"""What a worker does to plan a plant that makes grades. Only workers load the solver."""

from dataclasses import dataclass

from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.solving.task import Link, Options

_SHARE_TO_PROVE, _SHARE_TO_PROVE_ALONE = 0.85, 0.6  # of the time


@dataclass(frozen=True)
class GradesTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        from xlplanner.plants.grades.search.race import Race

        race = Race(self.plant, link, options)
        if not (proves and options.has_two_cores):
            race.propose()
        if not (proves and race.prove(_SHARE_TO_PROVE if options.has_two_cores else _SHARE_TO_PROVE_ALONE)):
            race.improve(2 * options.seed + proves)
