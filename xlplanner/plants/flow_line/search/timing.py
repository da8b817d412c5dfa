"""Times for lots in a given order. Each run starts as soon as it can, so if these do not fit, none do."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlplanner.plants.flow_line.data import TIME_SLACK, Period, Plan, Run, Stage
from xlplanner.plants.flow_line.search.line import Line, Lot, Lots, SetUp

ROUNDING = 0.9 * TIME_SLACK  # by which a solver's lots may be too long


class State(NamedTuple):
    set_up: SetUp
    free: Sequence[float]  # by stage


class Timer:
    def __init__(self, line: Line, slack: float) -> None:
        self._line, self._slack = line, slack
        self.start = State(None, [stage.ready for stage in line.stages])

    def plan(self, lots: Lots) -> Plan | None:
        state: State | None = self.start
        runs: list[Run] = []
        for period, own in zip(self._line.plant.periods, lots, strict=True):
            state = state and self.after(state, period, own, runs)
        return Plan(tuple(runs)) if state else None

    def after(
        self, state: State, period: Period, lots: Sequence[Lot], runs: list[Run] | None = None
    ) -> State | None:
        """None if the lots do not fit. Their runs are added to `runs`."""
        line, (set_up, free) = self._line, state
        free, past = list(free), line.plant.commitments.past  # whose changeovers have been
        for product, quantity in lots:
            change, route = line.change(set_up, product), line.routes[product]
            if change is None:
                return None
            locks, start, end = line.locks[period.number].get(product, {}), period.start, period.start
            for at, stage in enumerate(line.stages):
                hours = quantity * route.hours[at]
                changed = self._soonest(stage, free[at], change.hours[at]) + change.hours[at]
                if run := locks.get(at):
                    if not _is_in_time(run, free[at] if run in past else changed, start, end):
                        return None
                    start, end = run.start, run.end
                else:
                    start = self._soonest(stage, max(changed, start, end - hours), hours, is_run=True)
                    end = start + hours
                    if end > period.end + self._slack:
                        return None
                free[at] = end
                if runs is not None:
                    runs.append(run or Run(stage.name, product, start, end, quantity * route.outputs[at]))
            set_up = product
        return State(set_up, free)

    def _soonest(self, stage: Stage, since: float, hours: float, is_run: bool = False) -> float:
        if not hours and not is_run:
            return since
        for opens, closes in stage.stretches:
            if (start := max(opens, since)) + hours <= closes + self._slack:
                return start
        return math.inf


def _is_in_time(run: Run, ready: float, start: float, end: float) -> bool:
    """For its own stage and the one before. A locked run may be as tight as a solver left it."""
    return max(ready, start) <= run.start + ROUNDING and end <= run.end + ROUNDING
