"""What each line and each vessel does, and when."""

from collections.abc import Iterator
from typing import NamedTuple

from xlplanner.plants.make_and_pack.audit.findings import Findings, Stay
from xlplanner.plants.make_and_pack.data import Run
from xlplanner.plants.open_hours import TIME_SLACK

PHASES = ("filling", "ageing", "waiting", "emptying")


class Activity(NamedTuple):
    name: str
    start: float
    end: float
    run: Run | None = None  # that it is, or leads to


def activities(found: Findings, line: str) -> Iterator[Activity]:
    """In order of time. Downtime may lie within one."""
    for visit in found.lanes[line]:
        if visit.changeover:
            stretches = found.hours[line].stretches(visit.begins, visit.run.start)
            yield from (Activity("changeover", a, b, visit.run) for a, b in stretches if b > a + TIME_SLACK)
        yield Activity("run", visit.run.start, visit.run.end, visit.run)
    if line in found.cleanings:
        stretches = found.hours[line].stretches(*found.cleanings[line])
        yield from (Activity("cleaning", a, b) for a, b in stretches if b > a + TIME_SLACK)


def phases(stay: Stay) -> Iterator[Activity]:
    """From the plan's start on. They do not overlap, even in a plan that breaks the rules."""
    filled = stay.start if stay.filled is None else stay.filled
    packed = stay.pack.start if stay.pack else max(stay.end, filled)
    start = max(stay.start, 0.0)
    for name, end in zip(
        PHASES, (filled, min(filled + stay.product.ageing, packed), packed, stay.end), strict=True
    ):
        if end > start + TIME_SLACK:
            yield Activity(name, start, end)
            start = end
