"""The rules of the reactors."""

import itertools
from collections.abc import Iterator

from xlplanner.plants.grades.audit.findings import Findings, Passage
from xlplanner.plants.verdict import Fault
from xlplanner.tables.words import listing


def _named(found: Findings, own: Passage) -> str:
    return f"changeover of {own.change.reactor} to {own.change.value} at {found.plant.say(own.change.step)}"


def changeovers_change_something(found: Findings) -> Iterator[Fault]:
    for own in (own for own in found.passages if own.before == own.after):
        yield own.change, f"The {_named(found, own)} changes nothing, as it is at {own.source} already."


def changeovers_are_allowed(found: Findings) -> Iterator[Fault]:
    for own in (own for own in found.passages if not own.transition.allowed and not own.is_under_way):
        yield own.change, f"The {_named(found, own)} is not allowed from {own.source}."


def changeovers_lead_to_a_grade(found: Findings) -> Iterator[Fault]:
    for own in (own for own in found.passages if own.after not in found.plant.grade_of):
        gives = f"gives {listing(own.after)} at the silos from {found.plant.say(own.arrival)}"
        yield own.change, f"The {_named(found, own)} {gives}, and that is no grade."


def no_material_is_in_two_changeovers(found: Findings) -> Iterator[Fault]:
    say = found.plant.say
    for first, own in itertools.pairwise(found.passages):
        if own.arrival < first.end:
            arrives = f"reaches the silos from {say(own.arrival)}, while that of the {_named(found, first)}"
            message = f"The material of the {_named(found, own)} {arrives} arrives until {say(first.end)}."
            yield (first if own.is_under_way else own).change, message


def runs_have_the_grade_that_arrives(found: Findings) -> Iterator[Fault]:
    wrong = {
        move: step
        for step, parts in reversed(list(enumerate(found.parts)))
        for move, quantity in parts
        if move.kind == "run" and found.output[step] not in (move.grade, None) and found.counted(quantity)
    }
    for move, step in wrong.items():
        since = found.when(max(move.start, step * found.plant.step))
        yield move, f"From {since} it is {found.output[step]} that reaches {move.silo}, not {move.grade}."


RULES = (
    changeovers_change_something,
    changeovers_are_allowed,
    changeovers_lead_to_a_grade,
    no_material_is_in_two_changeovers,
    runs_have_the_grade_that_arrives,
)
