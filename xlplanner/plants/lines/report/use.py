"""How each line's time is used."""

from collections.abc import Sequence

from xlplanner.plants.lines.audit.findings import Findings
from xlplanner.plants.lines.audit.hours import line_hours, working_time
from xlplanner.plants.lines.audit.staffing import overtime_of
from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing
from xlplanner.report.sheet import Value
from xlplanner.report.use import share_of

_USES = ("Running", "Set-ups", "Changeovers", "Cleanings", "Idle")


def use_of_lines(found: Findings, labels: look.Labels) -> Listing:
    made = dict.fromkeys(found.plant.lines, 0.0)
    for run in found.plan.runs:
        made[run.line] += run.quantity
    is_cleaned = any(line.max_run_between_cleanings for line in found.plant.lines.values())
    shown = [use for use in _USES if is_cleaned or use != "Cleanings"]
    headings = [
        Heading("Line"),
        Heading("Output", labels.quantity(made.values())),
        *(Heading(text, look.HOURS_OR_DASH) for text in shown),
        Heading("Use", "0%"),
    ]
    rows: list[Sequence[Value]] = []
    for line, quantity in made.items():
        hours = hours_of(found, line)
        listed = (hours[_USES.index(use)] for use in shown)
        rows.append((line, quantity, *listed, share_of(hours)))
    return Listing(headings, rows)


def hours_of(found: Findings, line: str) -> Sequence[float]:
    """Running, set-ups, changeovers, cleanings and idle."""
    plant, blocks = found.plant, [block for block in found.blocks if block.line == line]
    available = sum(end - start for start, end in working_time(plant, line))
    available += sum(overtime_of(plant, blocks).values())
    opened = {
        b.period
        for b in found.blocks
        if b.period.opening_cost and plant.site_of(b.line) == plant.site_of(line)
    }
    available += sum(
        max(end - start, 0.0) for start, end in (line_hours(plant, line, period) for period in opened)
    )
    under_way = sum(down.end - down.start for down in plant.downtime[line] if down.is_changeover)
    busy = (
        sum(block.running_hours for block in blocks),
        sum(lot.rate.setup_time for block in blocks for lot in block.lots),
        sum(block.change.row.time for block in blocks if block.change) + under_way,
        sum(end - start for block in blocks for lot in block.lots for start, end in lot.run.cleanings),
    )
    return *busy, max(available + under_way - sum(busy), 0.0)
