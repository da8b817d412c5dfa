"""What follows from a plan's steps: who comes after whom, the preparations, and when batches leave."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from xlplanner.plants.batch.data import Batch, BatchKey, Plan, Plant, Step, Unit
from xlplanner.plants.changeovers import Changeover
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours


@dataclass(frozen=True)
class Visit:
    """A planned step, in its place on its unit."""

    step: Step
    batch: Batch
    leaves: float
    before: Step | None  # the planned step before it
    source: str | None  # the product that the unit is set up for
    changeover: Changeover | None
    preparation: float  # hours
    free: float  # from when the unit can be prepared
    prepared_at: float | None  # the latest start of its preparation; None if there is no room for it

    @property
    def begins(self) -> float:
        return self.step.start if self.prepared_at is None else self.prepared_at

    @property
    def changeover_time(self) -> float:
        return self.changeover.time if self.changeover else 0.0


class Findings:
    def __init__(self, plant: Plant, plan: Plan) -> None:
        self.plant, self.plan = plant, plan
        self.hours = {name: OpenHours(unit.closed) for name, unit in plant.units.items()}
        self.steps = [s for s in plan.steps if s.batch in plant.batch_by_key and s.unit in plant.units]
        self.under_way = [s for b in plant.batches if b.under_way for s in (*b.led_up_by, b.under_way)]
        self.paths = self._paths()
        self._leaves = {
            a: self._leaving(a, b) for path in self.paths.values() for a, b in itertools.pairwise(path)
        }
        on_unit: dict[str, list[Step]] = {name: [] for name in plant.units}
        for step in sorted(self.steps, key=lambda step: (step.start, step.end)):
            on_unit[step.unit].append(step)
        self.lanes = {name: list(self._visits(plant.units[name], own)) for name, own in on_unit.items()}
        self.visits = {visit.step: visit for lane in self.lanes.values() for visit in lane}

    def _paths(self) -> Mapping[BatchKey, Sequence[Step]]:
        """Each batch's steps in the order of the stages, with those that are under way."""
        places = {stage.name: place for place, stage in enumerate(self.plant.stages)}
        paths: dict[BatchKey, list[Step]] = {batch.key: [] for batch in self.plant.batches}
        every = (*self.under_way, *self.steps)
        for step in sorted(every, key=lambda step: (places[self.stage(step)], step.start)):
            paths[step.batch].append(step)
        return paths

    def _leaving(self, step: Step, following: Step) -> float:
        stage = self.plant.stage_of[step.unit]
        return max(step.end, following.start - stage.transfer_time) if stage.blocks else step.end

    def leaves(self, step: Step) -> float:
        return self._leaves.get(step, step.end)

    def first_free(self, unit: str) -> float:
        held = (self.leaves(step) for step in self.under_way if step.unit == unit)
        return max(0.0, self.plant.units[unit].ready, *held)

    def _visits(self, unit: Unit, steps: Iterable[Step]) -> Iterator[Visit]:
        cleanings = [span for span in unit.closed if span.leaves_clean and span.end > 0]
        before, source, free = None, unit.set_up_for, self.first_free(unit.name)
        for step in steps:
            batch = self.plant.batch_by_key[step.batch]
            since = (
                span for span in cleanings if not before or span.start >= self.leaves(before) - TIME_SLACK
            )
            if cleaned := [span.end for span in since if span.end <= step.start + TIME_SLACK]:
                source, free = None, max(free, *cleaned)
            changeover = self.plant.changeover(unit.name, source, batch.product)
            hours = unit.setup_time + (changeover.time if changeover else 0.0)
            start = self.hours[unit.name].latest_start(hours, free, step.start) if hours else step.start
            yield Visit(step, batch, self.leaves(step), before, source, changeover, hours, free, start)
            before, source, free = step, batch.product, max(free, self.leaves(step))

    def stage(self, step: Step) -> str:
        return self.plant.units[step.unit].stage

    def handovers(self) -> Iterator[tuple[Step, Step]]:
        """Each step and its batch's next, unless the plan lacks a stage between them or has one twice."""
        for key, path in self.paths.items():
            begun = self.plant.batch_by_key[key].under_way
            route = set(
                itertools.pairwise([*([self.stage(begun)] if begun else []), *self.plant.routes[key]])
            )
            yield from (
                (a, b) for a, b in itertools.pairwise(path) if (self.stage(a), self.stage(b)) in route
            )

    @cached_property
    def finishes(self) -> Mapping[str, float]:
        """Of the orders that have a step."""
        return {s.order: s.end for s in sorted((*self.under_way, *self.steps), key=lambda step: step.end)}

    @cached_property
    def makespan(self) -> float:
        return max([0.0, *self.finishes.values()])

    def name(self, key: BatchKey) -> str:
        """The order, with the batch's number if it has several."""
        return f"{key[0]}/{key[1]}" if (key[0], 2) in self.plant.batch_by_key else key[0]

    def when(self, hours: float) -> str:
        return self.plant.calendar.say(hours)
