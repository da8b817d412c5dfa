"""The rules that bind a new plan to the one before it."""

from collections import Counter
from collections.abc import Iterator

from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.data import Change, Move, Plan, Plant
from xlplanner.plants.verdict import Fault


def bound_part(plant: Plant, plan: Plan, frozen_steps: int) -> Plan:
    """The locked rows, and the others as far as they lie before the freeze."""
    moves = (move if move.locked else move.within(0.0, frozen_steps * plant.step) for move in plan.moves)
    changes = (change for change in plan.changes if change.locked or change.step < frozen_steps)
    return Plan(tuple(changes), tuple(filter(None, moves)))


def _rows(plan: Plan) -> Counter[Change | Move]:
    return Counter((*plan.changes, *plan.moves))


def _bound_rows(found: Findings) -> Counter[Change | Move]:
    return _rows(bound_part(found.plant, found.plan, found.plant.commitments.frozen_steps))


def _named(found: Findings, row: Change | Move) -> str:
    if isinstance(row, Change):
        return f"changeover of {row.reactor} at {found.plant.say(row.step)}"
    return f"{row.kind} of {row.grade} at {found.when(row.start)}"


def locked_rows_are_kept(found: Findings) -> Iterator[Fault]:
    for row in _rows(found.plant.commitments.kept) - _bound_rows(found):
        yield row, f"The locked or frozen {_named(found, row)} is not kept."


def nothing_is_added_before_the_freeze(found: Findings) -> Iterator[Fault]:
    plant, frozen = found.plant, found.plant.commitments.frozen_steps
    for row in _bound_rows(found) - _rows(plant.commitments.kept):
        if row.step < frozen if isinstance(row, Change) else row.start < frozen * plant.step:
            yield row, f"The {_named(found, row)} is new, and begins before the freeze."


RULES = (locked_rows_are_kept, nothing_is_added_before_the_freeze)
