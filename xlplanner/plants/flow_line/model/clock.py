"""When each run starts and ends, in hours after its period's Start.

At each stage the time flows along the chosen steps, from the end of one run to the changeover for the next.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.flow_line.data import TIME_SLACK, Run
from xlplanner.plants.flow_line.model.sequences import Turn
from xlplanner.plants.flow_line.search.line import Line
from xlplanner.plants.spans import Span
from xlplanner.solving.model import Expression, Model, Variable, total, weighted

_GIVE = TIME_SLACK / 10  # at each end of a locked run, whose times were rounded


class _Times(NamedTuple):
    start: Expression
    end: Expression
    lock: Run | None


class _Work(NamedTuple):
    """A stage in a period."""

    opens: Expression  # the first run's start
    closes: Expression  # the last run's end
    runs: Mapping[str, _Times]


class Clock:
    def __init__(self, model: Model, line: Line, turns: Sequence[Turn], is_timed: bool) -> None:
        self._model, self._line, self._turns = model, line, turns
        self.choices: list[list[Variable]] = [[] for _ in turns]  # between stretches of working time
        self._work: dict[int, list[_Work]] = {}  # by period and stage
        fit = self._time_the_stage if is_timed else self._add_up_the_stage
        for turn in (turn for turn in turns if turn.runs):
            stages = self._work[turn.period.number] = [fit(turn, at) for at in range(len(line.stages))]
            for at, own in enumerate(stages):
                self._change_over_before(turn, at, own.opens)
            for earlier, later in itertools.pairwise(stages):
                for product, times in earlier.runs.items():
                    self._hand_over(times, later.runs[product])
                if not turn.locked:  # these follow, but not in the relaxation
                    model.require(later.opens >= earlier.opens)
                    model.require(later.closes >= earlier.closes)

    def _time_the_stage(self, turn: Turn, at: int) -> _Work:
        model, length = self._model, turn.period.end - turn.period.start
        passed = {pair: self._time_if(step, length) for pair, (step, _) in turn.steps.items()}
        opening = {product: self._time_if(first, length) for product, first in turn.first.items()}
        closing = {product: self._time_if(last, length) for product, last in turn.last.items()}
        times = {}
        for product in turn.runs:
            own = times[product] = self._times(turn, product, at)
            model.require(own.end == total(passed[pair] for pair in turn.out_of[product]) + closing[product])
            free = total(passed[pair] for pair in turn.into[product])
            steps = (turn.steps[pair] for pair in turn.into[product])
            changeover = weighted((step, change.hours[at]) for step, change in steps)
            model.require(own.start >= opening[product] + free + changeover)
            if own.lock not in self._line.plant.commitments.past:
                self._keep_to_the_stretches(turn, product, at, own, free, changeover)
        return _Work(total(opening.values()), total(closing.values()), times)

    def _add_up_the_stage(self, turn: Turn, at: int) -> _Work:
        """Only that its work fits the period, which is less than the audit asks."""
        model, period, stage = self._model, turn.period, self._line.plant.stages[at]
        opens, closes = model.amount(), model.amount(period.end - period.start)
        work = weighted((step, change.hours[at]) for step, change in turn.steps.values())
        work += weighted((own, self._line.routes[name].hours[at]) for name, own in turn.quantity.items())
        model.require(opens + work <= closes + _GIVE * len(turn.locked))
        there = sum(end - start for start, end in stage.open_between(period.start, period.end))
        if there < period.end - period.start:
            model.require(work <= there + _GIVE * len(turn.locked))
        return _Work(opens, closes, {})

    def _time_if(self, choice: Variable, length: float) -> Variable:
        time = self._model.amount(length)
        self._model.require(time <= length * choice)
        return time

    def _times(self, turn: Turn, product: str, at: int) -> _Times:
        if run := self._line.locks[turn.period.number].get(product, {}).get(at):
            give = min(_GIVE, (run.end - run.start) / 2)
            start, end = run.start + give - turn.period.start, run.end - give - turn.period.start
            return _Times(
                total([max(start, 0.0)]), total([min(end, turn.period.end - turn.period.start)]), run
            )
        start = self._model.amount()
        return _Times(start, start + self._line.routes[product].hours[at] * turn.quantity[product], None)

    def _hand_over(self, earlier: _Times, later: _Times) -> None:
        if not (earlier.lock and later.lock):
            give = 2 * _GIVE if earlier.lock or later.lock else 0.0
            self._model.require(later.start >= earlier.start - give)
            self._model.require(later.end >= earlier.end - give)

    def _keep_to_the_stretches(
        self, turn: Turn, product: str, at: int, times: _Times, free: Expression, changeover: Expression
    ) -> None:
        """Where downtime or the freeze cuts into the period, for a run and for a changeover within it."""
        model, period = self._model, turn.period
        stretches = self._line.stages[at].open_between(period.start, period.end)
        if stretches == [(period.start, period.end)]:
            return
        pieces = [(start - period.start, end - period.start) for start, end in stretches]
        if not times.lock:
            self._lie_within(turn, pieces, times.start, times.end - times.start, turn.runs[product])
        timed = [step for step, change in map(turn.steps.__getitem__, turn.into[product]) if change.hours[at]]
        if timed:
            begins = model.amount()
            model.require(begins >= free)
            model.require(begins + changeover <= times.start)
            self._lie_within(turn, pieces, begins, changeover, total(timed))

    def _change_over_before(self, turn: Turn, at: int, opens: Expression) -> None:
        """The period's first changeover may be done in an earlier one, after the last run there."""
        model, line, period = self._model, self._line, turn.period
        timed = [(step, change.hours[at]) for step, change in turn.openings.values() if change.hours[at]]
        locks = (runs.get(at) for runs in line.locks[period.number].values())
        if not timed or not line.plant.commitments.past.isdisjoint(locks):
            return
        stretches = self._stretches_before(turn, at, max(hours for _, hours in timed))
        since = min(stretches[0][0], period.start) if stretches else period.start
        begins, hours = model.amount(), weighted(timed)
        model.require(since + begins + hours <= period.start + opens)
        for earlier in self._turns[: period.number]:
            if earlier.runs and earlier.period.end > since:
                lead = earlier.period.start - since
                ends = lead + self._work[earlier.period.number][at].closes
                model.require(begins >= ends - max(lead, 0.0) * earlier.idle)
        if stretches != [(since, period.end)]:
            pieces = [(start - since, end - since) for start, end in stretches]
            self._lie_within(
                turn, pieces, begins, hours, total(step for step, _ in timed), period.end - since
            )

    def _stretches_before(self, turn: Turn, at: int, longest: float) -> list[Span]:
        """Back to where the longest changeover fits before the period. To start sooner gains nothing."""
        stretches, period = self._line.stages[at].open_between(-math.inf, turn.period.end), turn.period
        for number in reversed(range(len(stretches))):
            start, end = stretches[number]
            if (latest := min(end, period.start) - longest) >= start:
                return [(latest, end), *stretches[number + 1 :]]
        return stretches

    def _lie_within(
        self,
        turn: Turn,
        pieces: Sequence[Span],
        start: Expression,
        hours: Expression,
        happens: Expression,
        latest: float | None = None,
    ) -> None:
        model, latest = self._model, latest or turn.period.end - turn.period.start
        chosen = [happens] if len(pieces) == 1 else [model.choice() for _ in pieces]
        if len(pieces) != 1:
            self.choices[turn.period.number] += chosen
            model.require(total(chosen) == happens)
        each = list(zip(pieces, chosen, strict=True))
        model.require(start >= total(opens * own for (opens, _), own in each))
        model.require(start + hours <= latest - total((latest - closes) * own for (_, closes), own in each))
        model.require(hours <= total((closes - opens) * own for (opens, closes), own in each))
