"""What no plan can do, shown without a solver."""

import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.grades.data import Plant
from xlplanner.plants.grades.routes import Routes
from xlplanner.tables.words import amount, listing

_NOISE = 1e-4  # of a step's output


class Lack(NamedTuple):
    """By the end of a step, this much must be missed: of these grades together, by one of these modes."""

    finding: str
    grades: Collection[str]
    modes: Collection[str]
    step: int
    quantity: float
    cause: str
    cure: str  # other than wanting less


class Arithmetic:
    def __init__(self, plant: Plant, demand_of: Collection[str], safety_of: Collection[str]) -> None:
        """Only the demand, and the safety stocks, of these grades count."""
        self._plant, self._safety_of = plant, safety_of
        self._demand = {outlet: own for outlet, own in plant.demand.items() if outlet[0] in demand_of}
        self._to_bag = {grade: self._beyond_the_bags(grade) for grade in plant.grades}
        self._from_silos = {grade: self._wanted_from_silos(grade) for grade in plant.grades}

    def _wanted(self, grade: str, in_bags: bool) -> list[float]:
        """By the end of each step."""
        plant, row = self._plant, self._plant.grades[grade]
        own = [d for (g, mode), d in self._demand.items() if g == grade and plant.is_bagged(mode) == in_bags]
        wanted = list(itertools.accumulate(sum(d[step] for d in own) for step in range(plant.steps)))
        if grade in self._safety_of:
            wanted[-1] += row.safety_stock_in_bags if in_bags else row.safety_stock_in_silos
        return wanted

    def _beyond_the_bags(self, grade: str) -> list[float]:
        return [
            max(own - self._plant.grades[grade].opening_stock_in_bags, 0.0)
            for own in self._wanted(grade, True)
        ]

    def _wanted_from_silos(self, grade: str) -> list[float]:
        opening = self._plant.opening_in_silos(grade)
        pairs = zip(self._wanted(grade, False), self._to_bag[grade], strict=True)
        return [max(bulk + bags - opening, 0.0) for bulk, bags in pairs]

    def _amount(self, quantity: float) -> str:
        return amount(quantity, self._plant.settings.unit)

    def lacks(self, routes: Routes) -> list[Lack]:
        """The plainest first."""
        every = (
            *self._too_slow_to_load(),
            *self._too_late(routes),
            *self._too_slow_to_bag(),
            *self._too_much(),
        )
        return [lack for lack in every if lack.quantity > _NOISE * self._plant.lot]

    def _too_slow_to_load(self) -> Iterator[Lack]:
        plant = self._plant
        for (grade, mode), demand in self._demand.items():
            rate, outlets = plant.modes[mode].rate, 1 if plant.is_bagged(mode) else len(plant.silos)
            for step, wanted in enumerate(demand if rate else ()):
                if wanted > (most := (rate or 0.0) * plant.step * outlets):
                    cause = f"{self._amount(wanted)} is due in one time step, and {mode} loads at most"
                    cure = "Spread it over several time steps, or raise the Rate in Loading"
                    finding = "cannot be loaded in time"
                    yield Lack(
                        finding, [grade], [mode], step, wanted - most, f"{cause} {self._amount(most)}", cure
                    )

    def _too_late(self, routes: Routes) -> Iterator[Lack]:
        plant = self._plant
        for grade, steps in most_steps_of(routes).items():
            for step, wanted in enumerate(self._from_silos[grade]):
                if wanted > (most := steps[step] * plant.lot):
                    cause = f"{self._amount(wanted)} more {grade} is needed by {plant.say(step + 1)} than is in stock"
                    if most:
                        cause += f", and at most {self._amount(most)} can reach the silos by then"
                    elif any(steps):
                        cause += f", and none can reach the silos before {plant.say(steps.index(1))}"
                    else:
                        cause += ", and none can reach the silos within the plan"
                    cure = "Have it collected later" if step < plant.steps - 1 else "Lengthen the Horizon"
                    yield Lack(
                        "cannot be made in time", [grade], plant.modes, step, wanted - most, cause, cure
                    )

    def _too_slow_to_bag(self) -> Iterator[Lack]:
        plant, modes = self._plant, [mode for mode in self._plant.modes if self._plant.is_bagged(mode)]
        for step, grades, wanted in _together(self._to_bag, plant.steps):
            if wanted > (most := plant.bagging_rate * plant.step * (step + 1)):
                cause = f"{self._amount(wanted)} of {listing(grades)} must be bagged by {plant.say(step + 1)}, and "
                cause += (
                    f"the machine can do {self._amount(most)}" if most else "Settings has no Bagging rate"
                )
                cure = "Raise the Bagging rate" if most else "Enter a Bagging rate"
                yield Lack("cannot be bagged in time", grades, modes, step, wanted - most, cause, cure)

    def _too_much(self) -> Iterator[Lack]:
        plant = self._plant
        for step, grades, wanted in _together(self._from_silos, plant.steps):
            if len(grades) > 1 and wanted > (most := plant.lot * (step + 1)):
                needed = f"{self._amount(wanted)} of {listing(grades)} must be made by {plant.say(step + 1)}"
                cause, finding = (
                    f"{needed}, and the plant makes {self._amount(most)}",
                    "cannot be made beside the rest",
                )
                yield Lack(finding, grades, plant.modes, step, wanted - most, cause, "Raise the Rate")


def _together(needs: Mapping[str, Sequence[float]], steps: int) -> Iterator[tuple[int, list[str], float]]:
    for step in range(steps):
        yield (
            step,
            [grade for grade, own in needs.items() if own[step]],
            sum(own[step] for own in needs.values()),
        )


def most_steps_of(routes: Routes) -> dict[str, list[int]]:
    """For each grade, in how many steps it can have reached the silos by the end of each."""
    most = {grade: [0] * routes.plant.steps for grade in routes.plant.grades}
    best = {routes.start: [0] * len(most)}
    numbers = {grade: at for at, grade in enumerate(most)}
    for leg in routes.legs:
        counts = list(best[leg.source])
        for step, grade in routes.steps_of(leg):
            counts[numbers[grade]] += 1
            most[grade][step] = max(most[grade][step], counts[numbers[grade]])
        best[leg.target] = list(map(max, counts, best.get(leg.target, counts)))
    return {grade: list(itertools.accumulate(own, max)) for grade, own in most.items()}


def overflow(plant: Plant) -> tuple[int, float] | None:
    """The first step in which the silos are too full even if all is loaded and bagged, and the largest excess."""
    room = sum(silo.size - silo.opening_stock for silo in plant.silos.values())
    room_for_bags = plant.warehouse_size - sum(grade.opening_stock_in_bags for grade in plant.grades.values())
    excesses = []
    for step in range(plant.steps):
        room += (
            sum(own[step] for (_, mode), own in plant.demand.items() if not plant.is_bagged(mode)) - plant.lot
        )
        room_for_bags += sum(own[step] for (_, mode), own in plant.demand.items() if plant.is_bagged(mode))
        excesses.append(-room - min(room_for_bags, plant.bagging_rate * plant.step * (step + 1)))
    first = next((step for step, excess in enumerate(excesses) if excess > _NOISE * plant.lot), None)
    return None if first is None else (first, max(excesses))
