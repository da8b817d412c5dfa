"""How each unit's time is used, from the plan's start until all is done."""

from collections.abc import Iterable, Sequence

from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.report.schedule import activities
from xlplanner.report import gantt
from xlplanner.report.listing import Heading, Listing
from xlplanner.report.sheet import Sheet
from xlplanner.report.use import RUNNING, use_listing, use_sheet
from xlplanner.tables.words import amount

_KINDS = {
    "Running": RUNNING,
    "Set-ups": "#88CCEE",
    "Changeovers": gantt.CHANGEOVER,
    "Blocked": gantt.BLOCKED,
}
_COLUMNS = {"run": 0, "under way": 0, "set-up": 1, "changeover": 2, "blocked": 3}


def hours_of(found: Findings, units: Iterable[str]) -> Sequence[float]:
    """Running, set-ups, changeovers, blocked and idle: together, the open hours."""
    busy, there = [0.0] * len(_KINDS), 0.0
    for unit in units:
        between = found.hours[unit].between
        for _, (activity, start, end) in activities(found, unit):
            busy[_COLUMNS[activity]] += between(max(start, 0.0), end)
        begun = (max(s.start, 0.0) for s in found.under_way if s.unit == unit and found.leaves(s) > 0)
        there += between(min([found.plant.units[unit].ready, *begun]), found.makespan)
    return *busy, max(round(there - sum(busy), 6), 0.0)


def _units_at(found: Findings, stage: str) -> list[str]:
    return [name for name, unit in found.plant.units.items() if unit.stage == stage]


def use_of_stages(found: Findings) -> Listing:
    uses = [((stage.name,), hours_of(found, _units_at(found, stage.name))) for stage in found.plant.stages]
    return use_listing([Heading("Stage")], _KINDS, uses)


def bottleneck(found: Findings) -> str:
    """Blocked hours are caused by a later stage, so they do not make a bottleneck."""

    def load(units: Iterable[str]) -> float:
        hours = hours_of(found, units)
        return sum(hours[:3]) / sum(hours) if any(hours) else 0.0

    stages = {stage.name: load(_units_at(found, stage.name)) for stage in found.plant.stages}
    units = {unit: load([unit]) for unit in found.plant.units}
    stage, unit = max(stages, key=lambda name: stages[name]), max(units, key=lambda name: units[name])
    text = f"{unit} is the busiest unit: it runs or is prepared in {units[unit]:.0%} of its open hours"
    if lost := sum(hours_of(found, [unit])[1:3]):
        text += f", with {amount(lost, 'h')} of changeovers and set-ups"
    if len(stages) == 1:
        return f"{text}."
    is_blocked = hours_of(found, found.plant.units)[_COLUMNS["blocked"]] > 0
    aside = ", leaving aside blocked hours" if is_blocked else ""
    return f"{text}. The busiest stage is {stage}, at {stages[stage]:.0%}{aside}."


def use_of_units(found: Findings) -> Sheet:
    units = found.plant.units.items()
    uses = [((name, unit.stage, len(found.lanes[name])), hours_of(found, [name])) for name, unit in units]
    return use_sheet("Unit use", [Heading("Unit"), Heading("Stage"), Heading("Batches", "0")], _KINDS, uses)
