"""How each stage spends its open hours, and which is the bottleneck."""

import bisect
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import Stage


class Use(NamedTuple):
    running: float
    changeovers: float
    idle: float

    @property
    def share(self) -> float:
        return 1 - self.idle / sum(self) if any(self) else 0.0


def use_of(found: Findings) -> list[dict[str, Use]]:
    """By period and stage. Every minute counts where it falls."""
    by_stage = {stage.name: list(_use_at(found, stage)) for stage in found.plant.stages}
    return [dict(zip(by_stage, own, strict=True)) for own in zip(*by_stage.values(), strict=True)]


def _use_at(found: Findings, stage: Stage) -> Iterator[Use]:
    lane, periods = found.lanes[stage.name], found.plant.periods
    begun = _by_period(
        found, [(run.start, run.end) for run in found.plant.under_way if run.stage == stage.name]
    )
    running = _by_period(found, [(visit.run.start, visit.run.end) for visit in lane])
    changing = _by_period(
        found, [(v.begins, v.begins + v.changeover_time) for v in lane if v.changes_at is not None]
    )
    for at, period in enumerate(periods):
        there = sum(end - start for start, end in stage.open_between(period.start, period.end))
        yield Use(
            running[at] + begun[at], changing[at], max(round(there - running[at] - changing[at], 6), 0.0)
        )


def _by_period(found: Findings, spans: Sequence[tuple[float, float]]) -> list[float]:
    periods = found.plant.periods
    hours, ends = [0.0] * len(periods), [period.end for period in periods]
    for start, end in spans:
        for period in periods[bisect.bisect_right(ends, start) : bisect.bisect_left(ends, end) + 1]:
            hours[period.number] += max(min(end, period.end) - max(start, period.start), 0.0)
    return hours


def bottleneck(use: Mapping[str, Use]) -> str | None:
    """The stage that is busy for the largest share of its open hours, if any works."""
    stage = max(use, key=lambda name: round(use[name].share, 6))
    return stage if use[stage].share > 1e-6 else None
