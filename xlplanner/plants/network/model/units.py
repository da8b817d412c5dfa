"""A unit holds one batch at a time, and is cleaned between tasks."""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Mapping

from xlplanner.plants.network.data import Operation
from xlplanner.plants.network.model.frame import Start
from xlplanner.plants.network.model.recipes import Term
from xlplanner.solving.model import Model, Variable, weighted

_LONGEST_LIST = 16  # of the start times that a batch covers


def share_a_unit(model: Model, runs: Mapping[Start, Variable]) -> None:
    """Both forms describe the unit exactly. The first solves quicker; the second stays small on any grid."""
    times, operations = sorted({start.time for start in runs}), {start.operation for start in runs}
    covered = {
        start: range(
            bisect.bisect_left(times, start.time),
            bisect.bisect_left(times, start.time + start.operation.time),
        )
        for start in runs
    }
    needs_cleaning = len(operations) > 1 and any(own.cleaning for own in operations)
    if needs_cleaning or max(map(len, covered.values())) > _LONGEST_LIST:
        _follow_its_state(model, runs)
    else:
        _hold_one_batch_at_a_time(model, runs, covered)


def _hold_one_batch_at_a_time(
    model: Model, runs: Mapping[Start, Variable], covered: Mapping[Start, range]
) -> None:
    running: dict[int, list[Term]] = defaultdict(list)
    for start, run in runs.items():
        for at in covered[start]:
            running[at].append((run, 1))
    for terms in running.values():
        if len(terms) > 1:
            model.require(weighted(terms) <= 1)


def _follow_its_state(model: Model, runs: Mapping[Start, Variable]) -> None:
    """The unit takes one path through time. It is clean (None), or soiled by a task that may then run again."""
    nodes: dict[Operation | None, dict[int, list[Term]]] = defaultdict(lambda: defaultdict(list))

    def lead(way: Variable, source: Operation | None, left: int, target: Operation | None, time: int) -> None:
        nodes[source][left].append((way, -1))
        nodes[target][time].append((way, 1))

    for (operation, time), run in runs.items():
        state, end = operation if operation.cleaning else None, time + operation.time
        lead(run, state, time, state, end)
        if state:
            lead(model.amount(1), None, time, state, time)
            lead(model.amount(1), state, end, None, end + operation.cleaning)
    for state, own in nodes.items():
        times = sorted(own)
        for time, later in itertools.pairwise(times):
            lead(model.amount(1), state, time, state, later)
        for time in times:
            model.require(weighted(own[time]) >= (-1 if state is None and time == times[0] else 0))
