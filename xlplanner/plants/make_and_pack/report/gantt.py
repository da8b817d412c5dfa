"""The Gantt chart, in the order of the flow: process lines, vessels and packing lines."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from xlplanner.plants.make_and_pack.audit.findings import Findings, label
from xlplanner.plants.make_and_pack.data import Closed
from xlplanner.plants.make_and_pack.report.activities import PHASES, activities, phases
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar
from xlplanner.report.gantt_scale import Span
from xlplanner.report.gantt_windows import titled, windows_of
from xlplanner.report.sheet import Sheet

_PHASE_COLOURS = dict(zip(PHASES, look.BARS, strict=False))
_PRODUCT_COLOURS = look.BARS[len(PHASES) :]
_OTHERS = {"changeover": gantt.CHANGEOVER, "cleaning": gantt.CLEANING, "downtime": gantt.DOWNTIME}


def gantt_of(found: Findings) -> Sheet:
    plant, colours = found.plant, dict(zip(found.stays, itertools.cycle(_PRODUCT_COLOURS)))
    lines = {
        name: [*_line(found, name, colours), *_down(found, own.closed)] for name, own in plant.lines.items()
    }
    lanes = {
        **{name: bars for name, bars in lines.items() if not plant.lines[name].packs},
        **{name: [*_vessel(found, name), *_down(found, own.closed)] for name, own in plant.vessels.items()},
        **lines,
    }
    work = [*found.cleanings.values(), *((own.begins, own.run.end) for own in found.visits)]
    work += ((stay.start, stay.end) for stay in found.every_stay)
    windows = windows_of(plant.calendar.start, work, [run.end - run.start for run in found.runs])
    shown = {bar.colour for bars in lanes.values() for bar in bars}
    legend = {**_PHASE_COLOURS, **{name: colour for name, colour in _OTHERS.items() if colour in shown}}
    if len(colours) <= len(_PRODUCT_COLOURS):  # else a colour means several products
        legend = {
            f"{name} ": colour for name, colour in colours.items()
        } | legend  # a product may be called "ageing"
    return gantt.gantt_sheet(titled(plant.calendar.start, windows), lanes, legend, by_label=True)


def _span(found: Findings, text: str, start: float, end: float) -> Span:
    return Span(text, found.plant.calendar.date(start), found.plant.calendar.date(end))


def _line(found: Findings, line: str, colours: Mapping[str, str]) -> Iterator[Bar]:
    """A run shows its vessel. Its colour tells the product where there is no room for the name."""
    for name, since, until, run in activities(found, line):
        if run is None or name != "run":
            text = name if name == "cleaning" else look.duration(until - since)
            yield Bar(_span(found, text, since, until), _OTHERS[name])
            continue
        for start, end in found.hours[line].stretches(since, until):
            span = _span(found, label(run.batch), start, end)
            yield Bar(span, colours[run.product], [span._replace(label=run.vessel)])


def _vessel(found: Findings, vessel: str) -> Iterator[Bar]:
    """The longest phase bears the batch's name. The others bear their own, for a print in grey."""
    for stay in found.in_vessel(vessel):
        own = list(phases(stay))
        longest = max(own, key=lambda phase: phase.end - phase.start, default=None)
        for phase in own:
            text = label(stay.key) if phase is longest else phase.name
            yield Bar(_span(found, text, phase.start, phase.end), _PHASE_COLOURS[phase.name])


def _down(found: Findings, closed: Sequence[Closed]) -> Iterator[Bar]:
    return (Bar(_span(found, "downtime", span.start, span.end), gantt.DOWNTIME) for span in closed)
