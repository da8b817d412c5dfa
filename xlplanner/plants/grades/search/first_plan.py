"""Plans by rule, so that a stop has one to return."""

from collections.abc import Iterator

from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.plants.grades.flows import Kept, Service
from xlplanner.plants.grades.routes import Routes
from xlplanner.plants.grades.search.bagging import corridor_for
from xlplanner.plants.grades.search.beam import Beam
from xlplanner.plants.grades.search.floor import HABITS, Floor, Habit
from xlplanner.plants.grades.search.rows import plan_of

_MOST_PATHS, _WIDTH = 3, 12


def first_plans(plant: Plant) -> Iterator[Plan]:
    """They may miss strict demand, or leave output without a silo."""
    routes, kept, grades = Routes(plant), Kept(plant), plant.grades
    in_silos = {name: grade.safety_stock_in_silos for name, grade in grades.items()}
    service = Service(
        plant.demand, in_silos, {name: grade.safety_stock_in_bags for name, grade in grades.items()}
    )
    earlier = routes.path_of(plant.commitments.earlier.changes) if plant.commitments.earlier else None
    for path in filter(
        None, (earlier, *(Beam(routes, kept, _WIDTH).paths(_MOST_PATHS) if routes.legs else ()))
    ):
        output = routes.output_of(path)
        corridor = corridor_for(plant, kept, output, service)
        for habit in (*HABITS, Habit(0, is_frugal=True, is_eager=True)):
            floor = Floor(plant, kept, output, service, corridor, habit)
            yield plan_of(plant, kept, path, floor.flows)
            if floor.serves:
                break
