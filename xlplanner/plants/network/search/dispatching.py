"""The rule: time moves on, and each free unit starts a task that is still needed.

A batch starts only if its inputs are there, and its outputs have room or a batch that takes them at once.
Where nothing can start any more, the rule first accepts small batches, then makes more than is needed, and at last
runs any task that clears a tank.
"""

import itertools
import math
from collections.abc import Mapping
from dataclasses import replace

from xlplanner.plants.network.data import MOST_BATCHES, Operation, Plan
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.needs import NOTHING, Needs, needs_of, route
from xlplanner.plants.network.search.floor import Floor
from xlplanner.plants.network.search.style import Style

_SMALL, _GENEROUS, _ANY_TASK = 1, 2, 3  # the steps of easing
_MOST_EASINGS = 40  # in a row that bring the demand no nearer
_MOST_IDLE = 3_000  # times in a row at which nothing starts
_DEADLINES = 4  # that are looked at together
_PLAY = 1.15  # of a thrifty share


class Dispatcher:
    def __init__(self, frame: Frame, style: Style, to_sell: Mapping[str, float] | None = None) -> None:
        self._frame, self._plant, self._style, self._to_sell = frame, frame.plant, style, to_sell or {}
        self._floor, self._now, self._easing = Floor(frame), frame.opens, 0
        self._favour = {task: 1 + 4 * noise for task, noise in style.noise.items()}
        self._route = route(self._plant, self._spare(math.inf), self._favour)
        changes = [(time, change) for own in frame.changes.values() for time, change in own.items()]
        self._deadlines = sorted({time for time, change in changes if change < 0})
        ends = (end for spans in self._plant.downtime.values() for _, end in spans)
        self._helps = {*(time for time, change in changes if change > 0), *ends, frame.last_end}
        self._busy_until = frame.opens
        self._stages: list[Needs] = []
        self._fills: dict[str, float] = {}  # by unit
        self._whole = needs_of(self._plant, self._route, self._spare(math.inf)).tasks

    def resume(self, plan: Plan, moment: int) -> "Dispatcher":
        """From the state of that plan at that moment."""
        self._now = self._busy_until = max(self._frame.grid.floor(moment), self._frame.opens)
        for batch in (batch for batch in self._frame.free_batches(plan) if batch.start < self._now):
            self._floor.add(batch)
        self._note_the_work(0)
        return self

    def _note_the_work(self, since: int) -> None:
        for batch in self._floor.batches[since:]:
            clean = batch.end + self._plant.operations[batch.task, batch.unit].cleaning
            self._busy_until = max(self._busy_until, clean)

    def run(self, give_up: float = math.inf) -> tuple[Plan, bool]:
        """And whether it is valid. It gives up once a batch ends after the given time."""
        floor, least, easings, idle = self._floor, self.lack(), 0, 0
        useful = len(floor.batches)  # the later ones only cleared tanks in vain
        while easings < _MOST_EASINGS and idle < _MOST_IDLE and not self._is_over():
            floor.advance(self._now)
            count, idle = len(floor.batches), idle + 1
            self._start_batches()
            if len(floor.batches) > count:
                if (lack := self.lack()) < least - NOTHING:
                    least, easings = lack, 0
                useful = useful if easings else len(floor.batches)
                easings += self._easing > _SMALL
                self._easing, self._stages, idle = 0, [], 0
                self._note_the_work(count)
            if not self._move_on() or any(batch.end > give_up for batch in floor.batches[count:]):
                break
        floor.advance(math.inf)
        is_met = all(
            floor.stocks.level[name] >= own.demand - 1e-6 for name, own in self._plant.materials.items()
        )
        batches = floor.batches if is_met else floor.batches[:useful]
        return self._frame.plan_of(batches), floor.stocks.is_sound and is_met

    def lack(self) -> float:
        return -sum(min(spare, 0.0) for spare in self._spare(math.inf).values())

    def _is_over(self) -> bool:
        if self._now >= (self._frame.limit or math.inf) or len(self._floor.batches) > 2 * MOST_BATCHES:
            return True
        is_covered = not any(stage.tasks for stage in self._needs())
        return is_covered and not any(map(self._floor.stocks.overflow, self._plant.materials))

    def _move_on(self) -> bool:
        """To the next time, or to an easier rule. False if neither is left."""
        frame, now = self._frame, self._now
        if now < self._busy_until:
            self._now = frame.grid.after(now)
            return True
        waits = self._style.is_patient and any(now < time <= now + 3 * frame.lead for time in self._helps)
        if self._easing < (_SMALL if waits else _ANY_TASK):
            self._easing, self._stages = self._easing + 1, []
            self._route = route(self._plant, self._spare(math.inf), self._favour)
            return True
        coming = [time for time in (*self._helps, *self._deadlines) if time + frame.longest > now]
        self._now = max(frame.grid.after(now), frame.grid.floor(min(coming, default=0) - frame.lead))
        return bool(coming)

    def _spare(self, until: float) -> dict[str, float]:
        """With all new batches, and with what is given up to that time."""
        spare = {}
        for name, own in self._plant.materials.items():
            given = sum(change for time, change in self._frame.changes[name].items() if time <= until)
            kept = own.demand + self._to_sell.get(name, 0.0) if until == math.inf else 0.0
            spare[name] = own.opening + given + self._floor.stocks.made[name] - kept
        return spare

    def _needs(self) -> list[Needs]:
        """For the next deadlines that need work, and for the end."""
        if not self._stages:
            times = (*(time for time in self._deadlines if time >= self._now), math.inf)
            lacking = (spare for spare in map(self._spare, times[:-1]) if min(spare.values()) < -NOTHING)
            spares = [*itertools.islice(lacking, _DEADLINES), self._spare(math.inf)]
            self._stages = [
                needs_of(self._plant, self._route, own, self._easing >= _GENEROUS) for own in spares
            ]
        return self._stages

    def _start_batches(self) -> None:
        floor, stages = self._floor, self._needs()
        self._clear_tanks(ahead=True)
        floor.ways = self._plant.ways
        needed = {task for stage in stages for task in stage.tasks}
        floor.helpers = self._plant.recipes if self._easing >= _ANY_TASK else needed
        if self._style.is_thrifty and self._easing <= _SMALL:
            floor.ways = {
                task: [_thrifty(way, stages[-1]) for way in ways] for task, ways in floor.ways.items()
            }
        ranks, later = self._ranks(stages[-1]), self._frame.grid.floor(self._now + self._frame.longest)
        starts = (
            [self._now, later] if self._easing >= _ANY_TASK else [self._now]
        )  # a helper may have to start first
        for stage in stages[:1] if self._style.is_strict and not self._easing else stages:
            floor.lacking = stage.lacking
            for task in sorted(stage.tasks, key=lambda task: -ranks.get(task, 0.0)):
                for way, start in itertools.product(floor.ways[task], starts):
                    self._start_if_worth_it(way, start, stage, stages)
        self._clear_tanks(ahead=False)

    def _ranks(self, needs: Needs) -> dict[str, float]:
        """The higher goes first: tasks that are far downstream, on units with much to do, or behind the others."""
        style, loads = self._style, dict.fromkeys(self._plant.units, 0.0)
        for task, need in needs.tasks.items():
            self._whole[task] = max(need, self._whole.get(task, NOTHING))
            for way in (ways := self._plant.ways[task]):
                loads[way.unit] += need / way.max_batch * way.time / len(ways)
        heaviest = max(*loads.values(), NOTHING)
        self._fills = {unit: style.fill * (load / heaviest) ** style.spread for unit, load in loads.items()}
        return {
            task: style.by_depth * at / len(self._route)
            + style.by_load * min(loads[way.unit] for way in self._plant.ways[task]) / heaviest
            + style.by_lag * needs.tasks[task] / self._whole[task]
            + style.noise.get(task, 0.0)
            for at, task in enumerate(self._route)
            if task in needs.tasks
        }

    def _start_if_worth_it(self, way: Operation, start: int, stage: Needs, stages: list[Needs]) -> None:
        floor, need = self._floor, stage.tasks[way.task]
        if need <= NOTHING or not floor.is_free(way, start):
            return
        whole = need if self._style.is_strict else max(own.tasks.get(way.task, 0.0) for own in stages)
        largest, count = floor.largest(way, start), len(floor.batches)
        most = min(largest, max(whole, way.min_batch))
        least = max(way.min_batch, self._fills[way.unit] * min(need, way.max_batch) * (not self._easing))
        if most <= NOTHING or (most < least - NOTHING and not self._is_held_by_its_limits(way, most)):
            return
        least = max(min(least, most), way.min_batch)
        if any(
            floor.start(way, start, size)
            for size in dict.fromkeys((most, (most + least) / 2, least, largest))
        ):
            for batch, own in itertools.product(floor.batches[count:], stages):
                if batch.task in own.tasks:
                    own.tasks[batch.task] -= batch.size

    def _is_held_by_its_limits(self, way: Operation, size: float) -> bool:
        """Waiting would not let it grow much, as a tank is too small for a full batch."""
        limits = ((self._plant.materials[flow.material].max_stock, flow.least) for flow in way.flows)
        most = min((limit / share for limit, share in limits if limit and share), default=math.inf)
        return size >= max(self._fills[way.unit] * most, way.min_batch - NOTHING)

    def _clear_tanks(self, ahead: bool) -> None:
        """Of what deliveries and kept batches bring: when it comes, or else now, so as to make room for it."""
        floor = self._floor
        for name in self._plant.materials:
            if (overflow := floor.stocks.overflow(name)) is None:
                continue
            floor.ways = self._plant.ways
            floor.helpers, when = self._plant.recipes, self._frame.grid.floor(overflow[0])
            if ahead and self._now <= when <= self._now + self._frame.longest:
                floor.relieve(name, when)
            elif not ahead and overflow[0] <= self._now + 3 * self._frame.lead:
                ways = (way for task in self._plant.takers[name] for way in self._plant.ways[task])
                for way in (
                    way for way in ways if floor.is_free(way, self._now) and floor.stocks.overflow(name)
                ):
                    floor.start(way, self._now, floor.largest(way, self._now))


def _thrifty(way: Operation, needs: Needs) -> Operation:
    """With narrower shares, so that no tank is filled with what nobody will take."""
    need = needs.tasks.get(way.task, 0.0)
    if need <= NOTHING or not any(flow.is_flexible and not flow.is_input for flow in way.flows):
        return way
    flows = [
        flow
        if flow.is_input
        else flow._replace(most=min(flow.most, max(_PLAY * needs.lacking[flow.material] / need, flow.least)))
        for flow in way.flows
    ]
    return replace(way, flows=flows) if sum(flow.most for flow in flows if not flow.is_input) >= 1 else way
