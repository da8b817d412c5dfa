"""Plans by rule: time moves on, and each free unit starts a task that is still needed.

A batch starts only if its inputs are there, and its outputs have room or a batch that takes them at once.
Where nothing can start any more, the rule first accepts small batches, then makes more than is needed, and at last
runs any task that clears a tank.
"""

import itertools
import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from random import Random

from xlplanner.plants.network.data import MOST_BATCHES, Operation, Plan, Plant
from xlplanner.plants.network.model.frame import Frame
from xlplanner.plants.network.needs import NOTHING, Needs, needs_of, route
from xlplanner.plants.network.search.floor import Floor

_SMALL, _GENEROUS, _ANY_TASK = 1, 2, 3  # the steps of easing
_MOST_EASINGS = 40  # in a row that bring the demand no nearer
_DEADLINES = 4  # that are looked at together
_PLAY = 1.15  # of a thrifty share
_TRIES, _SECONDS = 24, 1.0


@dataclass(frozen=True)
class Style:
    fill: float = 0.7  # a batch on the busiest unit waits until it can be this full
    spread: float = 2.0  # how much less full it may be on other units
    is_patient: bool = True  # it waits for a delivery or the like before it eases the rule
    is_strict: bool = False  # it works for one due time at once
    is_thrifty: bool = True  # flexible outputs keep near the shares that are needed
    by_depth: float = 0.3
    by_load: float = 1.0
    by_lag: float = 1.0
    noise: Mapping[str, float] = field(default_factory=dict)  # by task, to shuffle their order

    @staticmethod
    def drawn(plant: Plant, random: Random) -> "Style":
        spread = random.choice((0.01, 0.2, 1.0))
        noise = {task: spread * random.random() for task in plant.recipes}
        return Style(
            fill=random.choice((0.2, 0.5, 0.7, 0.95)),
            spread=random.choice((0.0, 1.0, 2.0, 4.0)),
            is_patient=random.random() < 0.5,
            is_strict=random.random() < 0.3,
            is_thrifty=random.random() < 0.9,
            by_depth=random.choice((0.0, 0.3, 1.0)),
            by_load=random.choice((0.0, 1.0, 3.0)),
            by_lag=random.choice((0.0, 1.0, 5.0)),
            noise=noise,
        )


def first_plans(plant: Plant) -> Iterator[Plan]:
    """The valid ones, or else the nearest. For profit they make more and more to sell."""
    frame, random, deadline = Frame(plant), Random(0), time.monotonic() + _SECONDS
    near, has_plan = list[Plan](), False
    for attempt in range(_TRIES):
        style = Style.drawn(plant, random) if attempt else Style()
        plan, is_valid = Dispatcher(frame, style).run()
        if is_valid:
            yield from _selling(frame, style, deadline) if plant.goal == "profit" else ()
            yield plan
        else:
            near.append(plan)
        has_plan |= is_valid
        if time.monotonic() > deadline or (has_plan and attempt >= _TRIES // 6):
            break
    yield from () if has_plan else (*near, frame.plan_of(()))


def _selling(frame: Frame, style: Style, deadline: float) -> Iterator[Plan]:
    plant = frame.plant
    sold = [name for name, own in plant.materials.items() if own.price > 0 and plant.makers[name]]
    sold = [name for name in sold if not plant.takers[name]]
    batch = {name: max(way.max_batch for t in plant.makers[name] for way in plant.ways[t]) for name in sold}
    for batches in (2**power / 2 for power in range(11 if sold else 0)):
        dispatcher = Dispatcher(frame, style, {name: batches * size for name, size in batch.items()})
        plan, is_valid = dispatcher.run()
        yield from [plan] * is_valid
        if dispatcher.lack() > NOTHING or time.monotonic() > deadline:
            return


class Dispatcher:
    def __init__(self, frame: Frame, style: Style, to_sell: Mapping[str, float] | None = None) -> None:
        self._frame, self._plant, self._style, self._to_sell = frame, frame.plant, style, to_sell or {}
        self._floor, self._now, self._easing = Floor(frame), frame.opens, 0
        self._favour = {task: 1 + 4 * noise for task, noise in style.noise.items()}
        self._route = route(self._plant, self._spare(math.inf), self._favour)
        changes = [(time, change) for own in frame.changes.values() for time, change in own.items()]
        self._deadlines = sorted({time for time, change in changes if change < 0})
        ends = (end for spans in self._plant.downtime.values() for _, end in spans)
        helpful = {*(time for time, change in changes if change > 0), *ends, frame.last_end}
        self._events, self._last_help = sorted({*helpful, *self._deadlines}), max(helpful)
        self._busy_until = frame.opens
        self._stages: list[Needs] = []
        self._fills: dict[str, float] = {}  # by unit
        self._whole = needs_of(self._plant, self._route, self._spare(math.inf)).tasks

    def resume(self, plan: Plan, moment: int) -> "Dispatcher":
        """From the state of that plan at that moment."""
        self._now = self._busy_until = max(self._frame.grid.floor(moment), self._frame.opens)
        locked = set(self._plant.commitments.locked)
        for batch in (batch for batch in plan.batches if batch.start < self._now and batch not in locked):
            self._floor.add(batch)
        self._note_the_work(0)
        return self

    def _note_the_work(self, since: int) -> None:
        for batch in self._floor.batches[since:]:
            clean = batch.end + self._plant.operations[batch.task, batch.unit].cleaning
            self._busy_until = max(self._busy_until, clean)

    def run(self, give_up: float = math.inf) -> tuple[Plan, bool]:
        """And whether it is valid. It gives up once a batch ends after the given time."""
        floor, easings, least, useful = self._floor, 0, self.lack(), len(self._floor.batches)
        while len(floor.batches) < 2 * MOST_BATCHES and easings < _MOST_EASINGS and not self._is_over():
            floor.advance(self._now)
            count = len(floor.batches)
            self._start_batches()
            if len(floor.batches) > count:
                lack = self.lack()
                useful = len(floor.batches) if lack < least - NOTHING or not easings else useful
                easings, least = (
                    (easings + (self._easing > _SMALL)) * (lack > least - NOTHING),
                    min(lack, least),
                )
                self._easing, self._stages = 0, []
                self._note_the_work(count)
            if not self._move_on() or any(batch.end > give_up for batch in floor.batches[count:]):
                break
        floor.advance(math.inf)
        is_met = all(floor.level[name] >= own.demand - 1e-6 for name, own in self._plant.materials.items())
        return self._frame.plan_of(
            floor.batches if is_met else floor.batches[:useful]
        ), floor.is_sound and is_met

    def lack(self) -> float:
        return -sum(min(spare, 0.0) for spare in self._spare(math.inf).values())

    def _is_over(self) -> bool:
        if self._frame.limit is not None and self._now >= self._frame.limit:
            return True
        is_covered = not any(stage.tasks for stage in self._needs())
        return is_covered and not any(map(self._floor.overflow, self._plant.materials))

    def _move_on(self) -> bool:
        """To the next time, or to an easier rule. False if neither is left."""
        grid, now = self._frame.grid, self._now
        coming = next((time for time in self._events if time + self._frame.longest > now), None)
        last = _SMALL if now < self._last_help and self._style.is_patient else _ANY_TASK
        if now >= self._busy_until and self._easing < last:
            self._easing, self._stages = self._easing + 1, []
            self._route = route(self._plant, self._spare(math.inf), self._favour)
        elif now >= self._busy_until and coming is None:
            return False
        else:
            idle = (
                grid.floor(coming - self._frame.lead) if coming is not None and now >= self._busy_until else 0
            )
            self._now = max(grid.after(now), idle)
        return True

    def _spare(self, until: float) -> dict[str, float]:
        """With all new batches, and with what is given up to that time."""
        spare = {}
        for name, own in self._plant.materials.items():
            given = sum(change for time, change in self._frame.changes[name].items() if time <= until)
            kept = own.demand + self._to_sell.get(name, 0.0) if until == math.inf else 0.0
            spare[name] = own.opening + given + self._floor.made[name] - kept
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
            if (overflow := floor.overflow(name)) is None:
                continue
            floor.ways = self._plant.ways
            floor.helpers, when = self._plant.recipes, self._frame.grid.floor(overflow[0])
            if ahead and self._now <= when <= self._now + self._frame.longest:
                floor.relieve(name, when)
            elif not ahead and overflow[0] <= self._now + 3 * self._frame.lead:
                ways = (way for task in self._plant.takers[name] for way in self._plant.ways[task])
                for way in (way for way in ways if floor.is_free(way, self._now) and floor.overflow(name)):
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
