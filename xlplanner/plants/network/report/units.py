"""What the units do: Schedule, the Gantt chart, and their use."""

import itertools
from collections.abc import Iterator, Mapping

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.hours import activities, hours_of
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.network.shares import shares_text
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar, Span
from xlplanner.report.gantt_windows import titled, windows_of
from xlplanner.report.listing import Heading
from xlplanner.report.schedule import Step, schedule_sheet
from xlplanner.report.sheet import Sheet
from xlplanner.report.use import RUNNING, use_sheet
from xlplanner.tables.words import amount

_SHARES = "Shares"
_OTHERS = {"cleaning": gantt.CLEANING, "downtime": gantt.DOWNTIME}


def schedule_of(found: Findings) -> Sheet:
    plant, steps = found.plant, []
    for unit in found.lanes:
        for start, end, name, batch in activities(found, unit):
            is_batch = name != "cleaning"
            steps.append(
                Step(
                    *(unit, name, batch.task if is_batch else None, plant.date(start), plant.date(end)),
                    quantity=batch.size if is_batch else None,
                    locked=name == "run" and batch in plant.commitments.marked,
                    more={_SHARES: shares_text(plant.recipes[batch.task], batch.shares)} if is_batch else {},
                )
            )
    is_flexible = any(flow.is_flexible for flows in plant.recipes.values() for flow in flows)
    return schedule_sheet(steps, plant.settings.labels, [Heading(_SHARES)] * is_flexible)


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


def use_of_units(found: Findings) -> Sheet:
    planned = {unit: sum(batch.unit == unit for batch in found.batches) for unit in found.lanes}
    uses = [((unit, count), hours_of(found, unit)) for unit, count in planned.items()]
    kinds = {"Running": RUNNING, "Cleaning": gantt.CLEANING}
    return use_sheet("Unit use", [Heading("Unit"), Heading("Batches", "0")], kinds, uses)
