"""Why a plan misses some demand or a safety stock. Only a finding that begins with "cannot" is a proof."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.routes import Routes
from xlplanner.plants.grades.why.arithmetic import Arithmetic, Lack
from xlplanner.tables.words import listing


class Reason(NamedTuple):
    finding: str
    cause: str
    cure: str


class Reasons:
    def __init__(self, found: Findings) -> None:
        self._found, self._plant = found, found.plant

    @cached_property
    def _lacks(self) -> tuple[Sequence[Lack], Sequence[Lack]]:
        """For the demand alone, and with the safety stocks."""
        plant, routes = self._plant, Routes(self._plant)
        if not routes.legs:
            return [], []
        demand, both = (Arithmetic(plant, plant.grades, own).lacks(routes) for own in ((), plant.grades))
        return demand, both

    def for_demand(self, grade: str, mode: str, step: int) -> Reason:
        fitting = [own for own in self._lacks[0] if grade in own.grades and mode in own.modes]
        later = [own for own in fitting if own.step > step and "loaded" not in own.finding]
        if lack := next(iter([own for own in fitting if own.step == step] or later), None):
            return self._certain(lack)
        found, is_bagged = self._found, self._plant.is_bagged(mode)
        there = found.counted(found.bags[step + 1][grade] if is_bagged else found.in_silos(grade, step + 1))
        if there:
            cause = f"{found.quantity(there)} stays in {'the warehouse' if is_bagged else 'the silos'}"
            why = "it is kept for other demand or a safety stock, or loading takes the whole time step"
            return Reason(
                "is there, but not loaded", f"{cause}: {why}", "Spread the demand over more time steps"
            )
        return self._not_bagged(grade, step) if is_bagged else self._not_made(grade, step)

    def for_safety_stock(self, grade: str, in_bags: bool) -> Reason:
        last = self._plant.steps - 1
        fitting = (own for own in self._lacks[1] if own.step == last and grade in own.grades)
        for lack in (own for own in fitting if "loaded" not in own.finding):
            if in_bags or "bagged" not in lack.finding:
                return self._certain(lack)
        is_spare = self._found.in_silos(grade, -1) - self._plant.grades[grade].safety_stock_in_silos
        return (
            self._not_bagged(grade, last)
            if in_bags and self._found.counted(is_spare)
            else self._not_made(grade, last)
        )

    def _certain(self, lack: Lack) -> Reason:
        return Reason(
            lack.finding, f"{lack.cause}, so {self._found.quantity(lack.quantity)} must be missed", lack.cure
        )

    def _not_bagged(self, grade: str, step: int) -> Reason:
        found = self._found
        if not (in_silos := found.counted(found.in_silos(grade, step + 1))):
            return self._not_made(grade, step)
        cause = f"{found.quantity(in_silos)} is in the silos then"
        if not found.counted(self._plant.warehouse_size - sum(found.bags[step + 1].values())):
            return Reason("is not bagged", f"{cause}, but the warehouse is full", "Raise the Warehouse size")
        if busy := list({move.grade: None for move, _ in found.parts[step] if move.kind == "bagging"}):
            return Reason(
                "is not bagged", f"{cause}, and the machine bags {listing(busy)}", "Raise the Bagging rate"
            )
        return Reason(
            "is not bagged", f"{cause}, and is kept for bulk demand or the safety stock", self._cure(grade)
        )

    def _not_made(self, grade: str, step: int) -> Reason:
        found, plant = self._found, self._plant
        made = plant.lot * found.output[: step + 1].count(grade)
        cause = f"{found.quantity(made) if made else 'none'} of it has been made by then"
        if others := list(dict.fromkeys(own for own in found.output[: step + 1] if own and own != grade)):
            cause += (
                f", as the plant also makes {listing(others)}"
                if made
                else f", as the plant makes {listing(others)}"
            )
        if found.output[step] != grade and grade in found.output[step:]:
            cause += f"; it next arrives at {plant.say(found.output.index(grade, step))}"
            return Reason("is made later", cause, self._cure(grade))
        return Reason("too little is made", cause, self._cure(grade))

    def _cure(self, grade: str) -> str:
        return f"Try a scenario with a higher cost for {grade}, to see what making more would take"
