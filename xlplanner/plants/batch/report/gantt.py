"""The Gantt chart: a lane for each unit, and a colour for each order."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.report.schedule import activities
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar
from xlplanner.report.gantt_scale import Span
from xlplanner.report.gantt_windows import titled, windows_of
from xlplanner.report.sheet import Sheet
from xlplanner.tables.words import same

_OTHERS = {"changeover or set-up": gantt.CHANGEOVER, "blocked": gantt.BLOCKED, "closed": gantt.DOWNTIME}


def gantt_of(found: Findings) -> Sheet:
    colours = dict(zip(found.plant.orders, itertools.cycle(look.BARS)))
    windows = list(_windows(found))
    lanes = {
        _lane(found, unit): [*_bars(found, unit, colours), *_closed(found, unit, windows)]
        for stage in found.plant.stages
        for unit, own in found.plant.units.items()
        if own.stage == stage.name
    }
    shown = {bar.colour for bars in lanes.values() for bar in bars}
    legend = colours if len(colours) <= len(look.BARS) else {}  # else a colour means several orders
    legend = legend | {name: colour for name, colour in _OTHERS.items() if colour in shown}
    return gantt.gantt_sheet(titled(found.plant.calendar.start, windows), lanes, legend, by_label=True)


def _lane(found: Findings, unit: str) -> str:
    stage = found.plant.units[unit].stage
    return unit if len(found.plant.stages) == 1 or same(stage) in same(unit) else f"{unit} ({stage})"


def _windows(found: Findings) -> Iterator[tuple[float, float]]:
    work = [
        (a, b) for unit in found.lanes for _, (name, a, b) in activities(found, unit) if name != "blocked"
    ]
    closings = max((len(hours.closed) for hours in found.hours.values()), default=0)
    return windows_of(found.plant.calendar.start, work, [s.end - s.start for s in found.steps], closings)


def _bars(found: Findings, unit: str, colours: Mapping[str, str]) -> Iterator[Bar]:
    date = found.plant.calendar.date
    for (step, is_preparation), own in itertools.groupby(
        activities(found, unit), key=lambda pair: (pair[0], pair[1][0] in ("changeover", "set-up"))
    ):
        spans = [activity for _, activity in own]
        if is_preparation:
            start, end = spans[0][1], spans[-1][2]
            yield from [Bar(Span(look.duration(end - start), date(start), date(end)), gantt.CHANGEOVER)] * (
                end > start
            )
            continue
        name, product = found.name(step.batch), found.plant.batch_by_key[step.batch].product
        span = Span(name, date(step.start), date(step.end))
        yield Bar(span, colours[step.order], [span._replace(label=product)] * (product != name))
        for start, end in (part for _, *held in spans[1:] for part in found.hours[unit].stretches(*held)):
            yield Bar(Span(name, date(start), date(end)), gantt.BLOCKED)


def _closed(found: Findings, unit: str, windows: Sequence[tuple[float, float]]) -> Iterator[Bar]:
    date = found.plant.calendar.date
    for since, until in windows:
        edges = [since, *itertools.chain.from_iterable(found.hours[unit].stretches(since, until)), until]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            if end > start + TIME_SLACK:
                yield Bar(Span("closed", date(start), date(end)), gantt.DOWNTIME)
