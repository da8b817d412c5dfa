"""Gantt: a lane for each line, coloured by family."""

import itertools
from collections.abc import Iterator

from xlplanner.plants.lines.audit.findings import Findings
from xlplanner.plants.lines.audit.staffing import overtime_of
from xlplanner.plants.lines.audit.timeline import Block
from xlplanner.plants.lines.data import Plant
from xlplanner.plants.lines.report.schedule import NO_TIME, made_in
from xlplanner.report import gantt, look
from xlplanner.report.gantt import Bar
from xlplanner.report.gantt_scale import Span
from xlplanner.report.sheet import Sheet
from xlplanner.tables.words import amount


def gantt_of(found: Findings) -> Sheet:
    plant, date = found.plant, found.plant.calendar.date
    running = {block.family for block in found.blocks}
    colours = dict(zip((name for name in plant.families if name in running), itertools.cycle(look.BARS)))
    lanes: dict[str, list[Bar]] = {line: [] for line in plant.lines}
    for block in found.blocks:
        lanes[block.line] += _bars(plant, block, colours[block.family])
    for line, downtime in plant.downtime.items():
        lanes[line] += (
            _changeover(plant, down.start, down.end)
            if down.is_changeover
            else Bar(Span("downtime", date(down.start), date(down.end)), gantt.DOWNTIME)
            for down in downtime
        )
    shown = {bar.colour for bars in lanes.values() for bar in bars}
    others = {"changeover": gantt.CHANGEOVER, "cleaning": gantt.CLEANING, "downtime": gantt.DOWNTIME}
    legend = colours | {name: colour for name, colour in others.items() if colour in shown}
    return gantt.gantt_sheet(list(_periods_shown(found)), lanes, legend)


def _periods_shown(found: Findings) -> Iterator[Span]:
    """Optional time is shown only where the plan uses it."""
    date, used = found.plant.calendar.date, {block.period for block in found.blocks}
    late = {period for _, period in overtime_of(found.plant, found.blocks)}
    for period in found.plant.periods:
        if not period.closed and (period in used or not period.opening_cost):
            yield Span(period.name, date(period.start), date(period.end + period.overtime * (period in late)))


def _changeover(plant: Plant, start: float, end: float) -> Bar:
    date = plant.calendar.date
    return Bar(Span(look.duration(end - start), date(start), date(end)), gantt.CHANGEOVER)


def _bars(plant: Plant, block: Block, colour: str) -> Iterator[Bar]:
    date, change = plant.calendar.date, block.change
    if change and change.start is not None and change.row.time:
        yield _changeover(plant, change.start, change.start + change.row.time)
    stops = [stop for lot in block.lots for stop in lot.run.cleanings]
    yield from (Bar(Span("cleaning", date(start), date(end)), gantt.CLEANING) for start, end in stops)
    edges = [block.start, *itertools.chain(*stops), block.end]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if not stops or end - start > NO_TIME:
            yield Bar(Span(block.family, date(start), date(end)), colour, _parts(plant, block, start, end))


def _parts(plant: Plant, block: Block, start: float, end: float) -> list[Span]:
    """The products in this piece of a block. One that has its family's name shows its quantity instead."""
    date = plant.calendar.date
    lots = [lot for lot in block.lots if lot.start < end and start < lot.run.end] or block.lots
    parts = [Span(lot.run.product, date(max(lot.start, start)), date(min(lot.run.end, end))) for lot in lots]
    if [part.label for part in parts] != [block.family]:
        return [part._replace(label=_after(block.family, part.label)) for part in parts]
    run = lots[0].run
    made = made_in(run, run.hours_by(end) - run.hours_by(start))
    return [parts[0]._replace(label=amount(round(made) if made >= 100 else made, plant.settings.unit))]


def _after(family: str, product: str) -> str:
    """Under "Clear", "Clear low-E" needs only "low-E"."""
    return product.removeprefix(f"{family} ")
