"""Trying out other data. A cure is claimed only with a plan that has passed the audit."""

import time

from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Plan, Plant
from xlplanner.plants.make_and_pack.search.beam import replayed
from xlplanner.plants.make_and_pack.search.first_plan import first_drafts
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Work


class Trials:
    def __init__(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds

    def goes_on(self) -> bool:
        return time.monotonic() < self._deadline

    def plan_for(self, plant: Plant, like: Plan | None = None) -> Findings | None:
        """The first that fits the Horizon, or else the shortest that can be run."""
        if not self.goes_on():
            return None
        layouts = Layouts(Work(plant))
        best = replayed(layouts, like) if like else None
        drafts = first_drafts(layouts, self.goes_on)
        while (best is None or best.makespan > plant.horizon) and (draft := next(drafts, None)):
            best = draft if best is None or draft.makespan < best.makespan else best
        verdict = audit(plant, best.plan()) if best else None
        return verdict.found if verdict and verdict.unmet is not None else None
