"""What binds a plan to the one before it: the locks, the freeze and the changes."""

import itertools
from collections.abc import Iterator, Mapping

from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Plan, Plant
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.verdict import Fault


def locked_rows_are_kept(found: Findings) -> Iterator[Fault]:
    for run in set(found.plant.commitments.locked.runs).difference(found.runs):
        yield run, f"The locked {found.name(run)} on {run.line} at {found.when(run.start)} is not kept."


def nothing_is_added_before_the_freeze(found: Findings) -> Iterator[Fault]:
    commitments = found.plant.commitments
    locked = set(commitments.locked.runs)
    for visit in found.visits:
        if visit.begins < commitments.frozen_until - TIME_SLACK and visit.run not in locked:
            yield visit.run, f"The {found.name(visit.run)} is new, and begins before the freeze."


def changes(found: Findings) -> int:
    was = _places(found.plant, found.plant.commitments.earlier or Plan())
    return sum(was.get(key, place) != place for key, place in _places(found.plant, found.plan).items())


def _places(plant: Plant, plan: Plan) -> Mapping[object, object]:
    """Each filling's line and vessel, and each campaign's line and the product before it."""
    wanted = {product.name for product in plant.wanted}
    runs = sorted((run for run in plan.runs if run.product in wanted), key=lambda run: run.start)
    places: dict[object, object] = {
        r.batch: (r.line, r.vessel) for r in runs if not plant.lines[r.line].packs
    }
    lines: dict[str, str] = {}
    for run in (run for run in runs if plant.lines[run.line].packs):
        lines.setdefault(run.product, run.line)
    for line in plant.lines:
        order = [None, *(product for product in lines if lines[product] == line)]
        places |= {product: (line, before) for before, product in itertools.pairwise(order)}
    return places


RULES = (locked_rows_are_kept, nothing_is_added_before_the_freeze)
