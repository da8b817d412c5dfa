"""Where the search has no plan and arithmetic no cause: rules are eased until a plan by rule is found."""

import math
import time
from collections.abc import Collection, Iterator
from dataclasses import replace

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.audit import audit
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Plan, Plant
from xlplanner.plants.batch.search.first_plan import first_plans
from xlplanner.plants.batch.why.conflicts import on_changeover
from xlplanner.plants.changeovers import Changeover, Changeovers
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import listing

_SECONDS = 1.0  # after which no other trial begins
Pair = tuple[str, str, str]  # unit, from and to


def obstacles(tables: Tables, plant: Plant) -> Iterator[Problem]:
    """The changes of the first kind that gives a plan."""
    trials = _Trials(plant)
    for kind in (_changeovers, _waits, _same_order, _locks):
        if problems := list(kind(tables, trials)):
            yield from problems
            return


class _Trials:
    def __init__(self, plant: Plant) -> None:
        self.plant, self._deadline = plant, time.monotonic() + _SECONDS

    def plan_for(self, eased: Plant) -> Plan | None:
        if time.monotonic() > self._deadline:
            return None
        return next((plan for plan in first_plans(eased) if not audit(eased, plan).breaches), None)


class _Eased(Changeovers):
    """Changeovers that are forbidden, or longer than their unit is ever open, become possible: all, or some."""

    def __init__(self, plant: Plant, only: Collection[Pair] | None = None) -> None:
        vars(self).update(vars(plant.changeovers))
        self._only = only
        self.room = {
            name: max((end - start for start, end in OpenHours(unit.closed).stretches(0.0)), default=0.0)
            - unit.setup_time
            for name, unit in plant.units.items()
        }

    def is_barred(self, unit: str, row: Changeover | None) -> bool:
        return row is not None and (not row.allowed or row.time > self.room[unit] + TIME_SLACK)

    def between(self, resource: str, source: str | None, target: str) -> Changeover | None:
        row = super().between(resource, source, target)
        if (
            row
            and self.is_barred(resource, row)
            and (self._only is None or (resource, source, target) in self._only)
        ):
            return replace(row, allowed=True, time=min(row.time, max(self.room[resource], 0.0)))
        return row


def _changeovers(tables: Tables, trials: _Trials) -> Iterator[Problem]:
    plant, eased = trials.plant, _Eased(trials.plant)

    def barred(only: Collection[Pair] | None) -> list[Pair] | None:
        plan = trials.plan_for(replace(plant, changeovers=_Eased(plant, only)))
        visits = Findings(plant, plan).visits.values() if plan else ()
        pairs = (
            (v.step.unit, v.source or "", v.batch.product)
            for v in visits
            if eased.is_barred(v.step.unit, v.changeover)
        )
        return list(dict.fromkeys(pairs)) if plan else None

    needed = barred(None) or []
    for pair in list(needed):
        needed = (pair in needed and barred([other for other in needed if other != pair])) or needed
    for unit, source, target in needed:
        row, change = (
            plant.changeover(unit, source, target),
            f"the change from {source} to {target} on {unit}",
        )
        entry = on_changeover(tables, plant, unit, row)
        if row and row.allowed:
            room = duration(eased.room[unit])
            yield entry.problem(
                "time",
                f"{change} is needed, and the Working hours leave {room} for it at most. Shorten it, or lengthen them.",
            )
        else:
            yield entry.problem("allowed", f"no sequence was found without {change}. Allow it.")


def _waits(tables: Tables, trials: _Trials) -> Iterator[Problem]:
    plant = trials.plant
    tied = [stage.name for stage in plant.stages if stage.blocks or stage.max_wait < math.inf]
    for names in [*([name] for name in tied), *[tied] * (len(tied) > 1)]:
        stages = [replace(s, max_wait=math.inf, blocks=False) if s.name in names else s for s in plant.stages]
        if trials.plan_for(replace(plant, stages=stages)):
            message = (
                f"there is a plan if batches may wait in storage after {listing(names)}, with no Max wait."
            )
            rows = [entry for entry in tables[sheets.Stage].entries if entry.row.stage in names]
            yield (rows or tables[sheets.Settings].entries)[0].problem("storage", f"{message} Allow that.")
            return


def _same_order(tables: Tables, trials: _Trials) -> Iterator[Problem]:
    if trials.plant.same_order and trials.plan_for(replace(trials.plant, same_order=False)):
        message = "there is a plan if the stages need not keep one sequence. Set Same order to no."
        yield tables[sheets.Settings].entries[0].problem("same_order", message)


def _locks(tables: Tables, trials: _Trials) -> Iterator[Problem]:
    plant, bound = trials.plant, trials.plant.commitments
    ahead = [step for step in bound.locked.steps if step.start >= bound.frozen_until]
    for freed in [*([step] for step in ahead[:20]), *[ahead] * (len(ahead) > 1)]:
        locked = Plan(tuple(step for step in bound.locked.steps if step not in freed))
        if trials.plan_for(replace(plant, commitments=replace(bound, locked=locked))):
            rows = listing([f"{s.order} on {s.unit} at {plant.calendar.say(s.start)}" for s in freed])
            yield Problem("Schedule", None, "error", f"there is a plan without the lock on {rows}. Free it.")
            return
