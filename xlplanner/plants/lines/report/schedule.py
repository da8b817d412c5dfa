"""Schedule: what each line does, and when."""

import itertools
from collections.abc import Iterator

from xlplanner.plants.lines.audit.findings import Findings
from xlplanner.plants.lines.audit.timeline import Block
from xlplanner.plants.lines.data import Plant, Run
from xlplanner.report.schedule import Step

NO_TIME = 1e-9


def steps_of(found: Findings) -> list[Step]:
    plant = found.plant
    steps = {line: list(_under_way(plant, line)) for line in plant.lines}
    for block in found.blocks:
        steps[block.line] += _steps(plant, block)
    return [step for own in steps.values() for step in own]


def _under_way(plant: Plant, line: str) -> Iterator[Step]:
    date, family = plant.calendar.date, plant.lines[line].set_up_for
    for down in (down for down in plant.downtime[line] if down.is_changeover):
        yield Step(line, "changeover", family, date(down.start), date(down.end))


def _steps(plant: Plant, block: Block) -> Iterator[Step]:
    date, change = plant.calendar.date, block.change
    if change and change.start is not None and (change.row.time or change.row.cost):
        ends = date(min(change.start + change.row.time, block.start))
        yield Step(block.line, "changeover", block.lots[0].run.product, date(change.start), ends)
    for lot in block.lots:
        run = lot.run
        if lot.rate.setup_time:
            yield Step(run.line, "set-up", run.product, date(lot.start), date(run.start))
        yield from _pieces(plant, run)


def _pieces(plant: Plant, run: Run) -> Iterator[Step]:
    """No two rows overlap, so a run is listed in the pieces between its cleanings."""
    date, is_locked = plant.calendar.date, run in plant.commitments.marked
    for (start, end), stop in itertools.zip_longest(run.pieces, run.cleanings):
        if not run.cleanings or end - start > NO_TIME or (stop is None and run.hours <= NO_TIME):
            quantity = made_in(run, end - start)
            yield Step(run.line, "run", run.product, date(start), date(end), quantity, locked=is_locked)
        if stop:
            yield Step(run.line, "cleaning", run.product, date(stop.start), date(stop.end))


def made_in(run: Run, hours: float) -> float:
    return run.quantity * hours / run.hours if run.cleanings and run.hours > NO_TIME else run.quantity
