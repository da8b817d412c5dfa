"""Rules that every plan keeps anyway, but that a relaxation which makes a little of everything does not."""

import numpy as np

from xlplanner.plants.grades.flows import Kept
from xlplanner.plants.grades.model.changes import Changes
from xlplanner.plants.grades.model.storage import Storage
from xlplanner.plants.grades.routes import Routes
from xlplanner.solving.model import Model, total

_MOST_RULES = 6  # for each grade


def visit_what_is_needed(
    model: Model, routes: Routes, kept: Kept, changes: Changes, storage: Storage
) -> None:
    """Unless a changeover has led to a grade by some time, all that its stock does not cover by then is missed."""
    plant, (needs, closing) = routes.plant, kept.needs()
    for at, (name, grade) in enumerate(plant.grades.items()):
        lacks = needs[1:, at] - kept.in_silos(name)
        lacks[-1] += closing[at]
        rises = np.flatnonzero(np.diff(lacks.clip(min=0), prepend=0) > 1e-3 * plant.lot)
        steps = {*rises[:: len(rises) // _MOST_RULES + 1]} if grade.backlog_cost is None else set()
        ways_in = [
            (leg.source[0] + (*leg.output, leg.target[1]).index(name), taken)
            for leg, taken in changes.taken.items()
            if name in (*leg.output, leg.target[1]) and name != leg.source[1]
        ]
        for step in sorted({*steps, plant.steps - 1}) if len(rises) and name != routes.start[1] else ():
            visits = total(taken for first, taken in ways_in if first <= step)
            model.require(visits + total(storage.short[name]) * (1 / float(lacks[step])) >= 1)
