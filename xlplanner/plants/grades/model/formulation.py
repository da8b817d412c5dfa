"""The whole model, with its silos pooled or one by one, and the run of grades free or given."""

from collections import defaultdict
from collections.abc import Sequence

from xlplanner.plants.grades.flows import Kept, Stream
from xlplanner.plants.grades.model.changes import Changes
from xlplanner.plants.grades.model.storage import Detail, Storage
from xlplanner.plants.grades.model.tightening import tighten
from xlplanner.plants.grades.routes import Leg, Routes
from xlplanner.solving.model import Model, Solution, Variable, total

_FOR_A_STEP, _FOR_A_SILO = 0.05, 0.002  # beside 1 for each stretch of filling or bagging


class Formulation:
    def __init__(self, routes: Routes, kept: Kept, detail: Detail, path: Sequence[Leg] | None = None) -> None:
        self._plant, self.detail, self.model = routes.plant, detail, Model()
        self.changes = Changes(self.model, routes, path or routes.legs)
        self.storage = Storage(self.model, self._plant, kept, self.changes.made, detail)
        if path is None:
            tighten(self.model, routes, kept, self.changes, self.storage)

    def aim_at_long_stretches(self, solution: Solution) -> None:
        """From now on it misses no more than this solution, and minimises how often work is started."""
        model, plant = self.model, self._plant
        for miss in self.storage.misses:
            model.require(miss <= max(solution[miss], 0.0))
        model.cost = _FOR_A_SILO * total(held for own in self.storage.held.values() for held in own)
        was_on: dict[Stream, Variable] = defaultdict(float)
        for step, flows in enumerate(self.storage.flows):
            is_on: dict[Stream, Variable] = defaultdict(float)
            for stream, flow in flows.items():
                if stream.kind == "bagging" or (stream.kind == "run" and self.detail is Detail.SINGLE):
                    is_on[stream], starts = model.choice(), model.amount()
                    most = plant.step * (plant.rate if stream.kind == "run" else plant.bagging_rate)
                    model.require(flow <= most * is_on[stream])
                    model.require(starts >= is_on[stream] - was_on[stream])
                    lateness = (
                        (1 + step / plant.steps) * flow / most
                    )  # so that a stretch begins at full speed
                    model.charge(1.0, starts + _FOR_A_STEP * (is_on[stream] + 0.1 * lateness))
            was_on = is_on
