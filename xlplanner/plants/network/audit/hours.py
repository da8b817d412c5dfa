"""How each unit's time is spent."""

from collections.abc import Iterator
from typing import NamedTuple

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.data import HOUR, Batch


class Activity(NamedTuple):
    start: int
    end: int
    name: str
    batch: Batch  # for a cleaning, the one before it


class Hours(NamedTuple):
    """Together, the hours without downtime."""

    running: float
    cleaning: float
    idle: float


def activities(found: Findings, unit: str) -> list[Activity]:
    """Those that last beyond the plan's start, in order of time."""

    def every() -> Iterator[Activity]:
        for batch in found.lanes[unit]:
            if batch not in found.plant.under_way:
                yield Activity(batch.start, batch.end, "run", batch)
            elif batch.end > 0:
                yield Activity(batch.start, batch.end, "under way", batch)
        yield from (
            Activity(b.end, clean, "cleaning", b) for b, clean, _ in found.cleanings(unit) if clean > 0
        )

    return sorted(every())


def hours_of(found: Findings, unit: str, until: int | None = None) -> Hours:
    """From the plan's start to its end, or to the given time."""
    last = found.end if until is None else until

    def open_hours(start: int, end: int) -> float:
        start, end = max(start, 0), min(end, last)
        closed = sum(max(min(end, b) - max(start, a), 0) for a, b in found.plant.downtime[unit])
        return max(end - start - closed, 0) / HOUR

    spent = [(own.name == "cleaning", open_hours(own.start, own.end)) for own in activities(found, unit)]
    running, cleaning = (sum((hours for own, hours in spent if own == kind), 0.0) for kind in (False, True))
    return Hours(running, cleaning, max(round(open_hours(0, last) - running - cleaning, 6), 0.0))
