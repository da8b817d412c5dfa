"""The Gantt chart: each reactor's value, the grade that reaches the silos, and which silo is filled or bagged from."""

import itertools
from collections.abc import Iterator, Mapping

from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.data import Move, Reactor
from xlplanner.plants.grades.report.schedule import in_order_of_start, span_of
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar
from xlplanner.report.gantt_scale import Span
from xlplanner.report.gantt_windows import titled
from xlplanner.report.sheet import Sheet

_STEPS_IN_A_WINDOW = 48
_SETTING = look.RULE


def gantt_of(found: Findings) -> Sheet:
    plant = found.plant
    colours = dict(zip(plant.grades, itertools.cycle(look.BARS)))
    lanes = {
        f"{own.name} ({own.sets})" if own.sets else own.name: list(_settings(found, own))
        for own in plant.reactors.values()
    }
    lanes["Grade at the silos"] = list(_output(found, colours))
    lanes["Fill"] = [_bar(found, move, colours) for move in found.moves("run")]
    if plant.bagging_rate:
        lanes["Bag from"] = [_bar(found, move, colours) for move in found.moves("bagging")]
    for silo in plant.silos:
        if bars := list(_loadings(found, silo, colours)):
            lanes[f"Load from {silo}"] = bars
    length = _STEPS_IN_A_WINDOW * plant.step
    length = 168.0 if 168 <= length < 336 else length // 24 * 24 or length
    starts = itertools.takewhile(lambda start: start < plant.horizon - 1e-6, itertools.count(0.0, length))
    windows = titled(plant.calendar.start, ((start, min(start + length, plant.horizon)) for start in starts))
    legend = colours | {"changeover ": gantt.CHANGEOVER}  # a grade may be called so
    return gantt.gantt_sheet(windows, lanes, legend, by_label=True)


def _settings(found: Findings, reactor: Reactor) -> Iterator[Bar]:
    plant = found.plant
    since, value = plant.calendar.start, plant.opening[reactor.position]
    for own in (own for own in in_order_of_start(found) if own.change.reactor == reactor.name):
        start, end = span_of(found, own)
        yield from [Bar(Span(value, since, start), _SETTING)] * (start > since)
        yield from [Bar(Span(f"to {own.change.value}", start, end), gantt.CHANGEOVER)] * (end > start)
        since, value = max(since, end), own.change.value
    yield Bar(Span(value, since, plant.calendar.date(plant.horizon)), _SETTING)


def _span(found: Findings, label: str, first: int, after: int) -> Span:
    return Span(label, *(found.plant.calendar.date(step * found.plant.step) for step in (first, after)))


def _output(found: Findings, colours: Mapping[str, str]) -> Iterator[Bar]:
    for grade, own in itertools.groupby(range(found.plant.steps), key=found.output.__getitem__):
        steps = list(own)
        yield Bar(
            _span(found, grade or "no grade", steps[0], steps[-1] + 1),
            colours.get(grade or "", gantt.BLOCKED),
        )


def _bar(found: Findings, move: Move, colours: Mapping[str, str]) -> Bar:
    date = found.plant.calendar.date
    return Bar(Span(move.silo or "", date(move.start), date(move.end)), colours[move.grade])


def _loadings(found: Findings, silo: str, colours: Mapping[str, str]) -> Iterator[Bar]:
    for step, parts in enumerate(found.parts):
        if own := [
            (move, quantity) for move, quantity in parts if (move.kind, move.silo) == ("loading", silo)
        ]:
            label = f"{sum(quantity for _, quantity in own):.0f}"
            yield Bar(_span(found, label, step, step + 1), colours[own[0][0].grade])
