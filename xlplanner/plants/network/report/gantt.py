"""The Gantt chart: a lane for each unit."""

import itertools
from collections.abc import Iterator, Mapping

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.hours import activities
from xlplanner.plants.network.data import HOUR
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar
from xlplanner.report.gantt_scale import Span
from xlplanner.report.gantt_windows import titled, windows_of
from xlplanner.report.sheet import Sheet
from xlplanner.tables.words import amount

_OTHERS = {"cleaning": gantt.CLEANING, "downtime": gantt.DOWNTIME}


def gantt_of(found: Findings) -> Sheet:
    """A colour for each task, and each batch's size below its name."""
    plant = found.plant
    colours = dict(zip(plant.recipes, itertools.cycle(look.BARS)))
    lanes = {unit: list(_bars(found, unit, colours)) for unit in found.lanes}
    work = [(own.start / HOUR, own.end / HOUR) for unit in lanes for own in activities(found, unit)]
    runs = [(b.end - b.start) / HOUR / 1.5 for b in found.batches]  # as if shorter, so that the sizes fit
    windows = titled(plant.calendar.start, windows_of(plant.calendar.start, work, runs))
    bars = (bar for own in lanes.values() for bar in own)
    shown = {b.colour for b in bars if any(b.span.start < w.end and w.start < b.span.end for w in windows)}
    legend = (
        colours if len(colours) <= len(look.BARS) else {}
    ) | _OTHERS  # else a colour means several tasks
    return gantt.gantt_sheet(windows, lanes, {name: own for name, own in legend.items() if own in shown})


def _bars(found: Findings, unit: str, colours: Mapping[str, str]) -> Iterator[Bar]:
    date, downtime = found.plant.date, found.plant.downtime[unit]
    for start, end, name, batch in activities(found, unit):
        if name == "cleaning":
            yield Bar(Span("cleaning", date(start), date(end)), gantt.CLEANING)
            downtime = [(end, b) if start <= a < end else (a, b) for a, b in downtime]
        else:
            span, size = Span(batch.task, date(start), date(end)), amount(float(f"{batch.size:.3g}"))
            yield Bar(
                span,
                colours[batch.task],
                [span._replace(label=size if batch.size < 100 else f"{batch.size:,.0f}")],
            )
    yield from (Bar(Span("downtime", date(a), date(b)), gantt.DOWNTIME) for a, b in downtime if a < b)
