"""What a plan runs up against. These are observations on one plan, and no proofs."""

from collections.abc import Collection, Iterator

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.hours import hours_of
from xlplanner.plants.network.data import Plant
from xlplanner.report.use import share_of
from xlplanner.tables.words import amount, listing


def bottlenecks(found: Findings) -> Iterator[str]:
    if not found.batches:
        return
    yield busiest(found, found.lanes)
    if full := [name for name, own in found.accounts.items() if own.is_ever_full and own.total("made")]:
        yield f"Storage is full at times for {listing(full)}."
    if gone := used_up(found, found.accounts):
        yield f"The supply of {listing(gone)} is used up."


def busiest(found: Findings, units: Collection[str], until: int | None = None) -> str:
    hours = {unit: hours_of(found, unit, until) for unit in units}
    unit = max(units, key=lambda name: share_of(hours[name]))
    text = f"{unit} is the busiest unit: it works in {share_of(hours[unit]):.0%} of its open hours"
    cleaning = f", with {amount(hours[unit].cleaning, 'h')} of cleaning" * bool(hours[unit].cleaning)
    return f"{text}{'' if until is None else ' until then'}{cleaning}."


def used_up(found: Findings, names: Collection[str], until: int | None = None) -> list[str]:
    """The raw materials among these of which none is left."""

    def left(name: str) -> float:
        levels = found.accounts[name].levels
        return next(level for time, level in reversed(levels) if until is None or time <= until)

    raw = (name for name in names if not found.plant.makers[name] and found.accounts[name].total("used"))
    return [name for name in raw if not left(name)]


def upstream(plant: Plant, material: str) -> tuple[list[str], list[str]]:
    """The tasks that lead to it, and the materials that they take."""
    tasks, materials = dict[str, None](), [material]
    for name in materials:
        for task in (task for task in plant.makers[name] if task not in tasks):
            tasks[task] = None
            materials += [
                f.material for f in plant.recipes[task] if f.is_input and f.material not in materials
            ]
    return list(tasks), materials[1:]
