"""The rules that the nearest thing to a plan may miss: by how much says how near it is."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.data import Move, is_strict
from xlplanner.plants.spans import joined


class Miss(NamedTuple):
    of: Literal["demand", "silos", "bags", "room"]  # the second and third are safety stocks
    grade: str | None
    mode: str | None
    step: int
    quantity: float
    message: str
    beside: Move | None = None  # a row of the plan, to show where


def all_output_goes_into_a_silo(found: Findings) -> Iterator[Miss]:
    plant = found.plant
    edges = [0.0, *(at for span in joined((m.start, m.end) for m in found.moves("run")) for at in span)]
    for since, until in zip(edges[::2], [*edges[1::2], plant.horizon], strict=True):
        if quantity := found.counted((until - since) * plant.rate):
            step = min(int(since / plant.step + 1e-9), plant.steps - 1)
            made = (
                f"the {found.quantity(quantity)} that arrive from {found.when(since)} to {found.when(until)}"
            )
            runs = found.moves("run")
            beside = next((run for run in reversed(runs) if run.start <= since), runs[0] if runs else None)
            message = f"No silo takes {made}, but the plant never stops."
            yield Miss("room", found.output[step], None, step, quantity, message, beside)


def strict_demand_is_met_in_time(found: Findings) -> Iterator[Miss]:
    for (grade, mode), account in found.accounts.items():
        for step, lost in enumerate(account.lost if is_strict(found.plant.grades[grade]) else ()):
            if lost:
                message = f"{grade} by {mode} is {found.quantity(lost)} short at {found.plant.say(step + 1)}."
                yield Miss("demand", grade, mode, step, lost, message)


def strict_safety_stocks_are_reached(found: Findings) -> Iterator[Miss]:
    for grade in (name for name, row in found.plant.grades.items() if row.safety_stock_cost is None):
        in_silos, in_bags = found.below_safety(grade)
        for miss in (Miss("silos", grade, None, 0, in_silos, ""), Miss("bags", grade, None, 0, in_bags, "")):
            if miss.quantity:
                message = f"{grade} ends {found.quantity(miss.quantity)} below its Safety stock in {miss.of}."
                yield miss._replace(step=found.plant.steps - 1, message=message)


MISSES = (all_output_goes_into_a_silo, strict_demand_is_met_in_time, strict_safety_stocks_are_reached)
