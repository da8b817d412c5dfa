"""Rules that every plan keeps anyway, but that a relaxation which makes a little of everything does not."""

import math

import numpy as np

from xlplanner.plants.grades.flows import Kept
from xlplanner.plants.grades.model.changes import Changes
from xlplanner.plants.grades.model.storage import Storage
from xlplanner.plants.grades.routes import Routes
from xlplanner.solving.model import Expression, Model, total

_MOST_RULES = 6  # for each grade


def tighten(model: Model, routes: Routes, kept: Kept, changes: Changes, storage: Storage) -> None:
    plant, (needs, closing) = routes.plant, kept.needs()
    for at, (name, grade) in enumerate(plant.grades.items()):
        lacks = needs[1:, at] - kept.in_silos(name)
        lacks[-1] += closing[at]
        rises = np.flatnonzero(np.diff(lacks.clip(min=0), prepend=0) > 1e-3 * plant.lot)
        steps = {*rises[:: len(rises) // _MOST_RULES + 1]} if grade.backlog_cost is None else set()
        short = total(storage.short[name])
        if len(rises) and name != routes.start[1]:
            _visit(
                model, changes, name, {step: float(lacks[step]) for step in {*steps, plant.steps - 1}}, short
            )
        if len(rises):
            made = total(changes.made.get((name, step), 0.0) for step in range(kept.first, plant.steps))
            _make_whole_steps(model, made, float(lacks[-1]) / plant.lot, short * (1 / plant.lot), plant.steps)


def _visit(model: Model, changes: Changes, grade: str, lacks: dict[int, float], short: Expression) -> None:
    """Unless a changeover has led to a grade by some step, all that its stock does not cover by then is missed."""
    ways_in = [
        (leg.source[0] + (*leg.output, leg.target[1]).index(grade), taken)
        for leg, taken in changes.taken.items()
        if grade in (*leg.output, leg.target[1]) and grade != leg.source[1]
    ]
    for step, lack in sorted(lacks.items()):
        model.require(total(taken for first, taken in ways_in if first <= step) + short * (1 / lack) >= 1)


def _make_whole_steps(model: Model, made: Expression, needed: float, short: Expression, most: int) -> None:
    """A grade is made for whole steps, so the last part of one that is needed is missed, or costs a whole step."""
    steps = model.count(most)  # to branch on
    model.require(steps == made)
    if (part := needed % 1) > 1e-4:
        model.require(short + part * steps >= part * math.ceil(needed))
