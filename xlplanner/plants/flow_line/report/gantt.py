"""The Gantt chart: a lane for each stage, coloured by product."""

import itertools
from collections.abc import Iterator, Mapping
from datetime import timedelta

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import Stage
from xlplanner.plants.flow_line.report.schedule import steps_at
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar
from xlplanner.report.gantt_scale import Span
from xlplanner.report.sheet import Sheet
from xlplanner.tables.words import amount


def gantt_of(found: Findings) -> Sheet:
    plant, date = found.plant, found.plant.calendar.date
    running = {run.product for run in (*plant.under_way, *found.plan.runs)}
    colours = dict(zip((name for name in plant.products if name in running), itertools.cycle(look.BARS)))
    lanes = {stage.name: list(_bars(found, stage, colours)) for stage in plant.stages}
    shown = {bar.colour for bars in lanes.values() for bar in bars}
    others = {"changeover": gantt.CHANGEOVER, "downtime": gantt.DOWNTIME}
    legend = colours if len(colours) <= len(look.BARS) else {}  # else a colour means several products
    legend = legend | {name: colour for name, colour in others.items() if colour in shown}
    periods = [Span(own.name, date(own.start), date(own.end)) for own in plant.periods if not own.closed]
    return gantt.gantt_sheet(periods, lanes, legend, by_label=True)


def _bars(found: Findings, stage: Stage, colours: Mapping[str, str]) -> Iterator[Bar]:
    date, unit = found.plant.calendar.date, found.plant.settings.unit
    yield from (
        Bar(Span("downtime", date(start), date(end)), gantt.DOWNTIME) for start, end in stage.downtime
    )
    for step in steps_at(found, stage.name):
        span, made = Span(step.product or "", step.start, step.end), step.quantity
        if made is not None:
            label = amount(round(made, 0 if made >= 100 else 1) or made, unit)
            yield Bar(span, colours[span.label], [span._replace(label=label)])
        elif hours := (step.end - step.start) / timedelta(hours=1):
            yield Bar(span._replace(label=look.duration(hours)), gantt.CHANGEOVER)
