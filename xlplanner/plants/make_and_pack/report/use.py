"""How the lines' and the vessels' open hours are used until all is done, and what holds the plan up."""

from collections.abc import Sequence

from xlplanner.plants.make_and_pack.audit import Audit
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.report.activities import PHASES, activities, phases
from xlplanner.plants.open_hours import OpenHours
from xlplanner.plants.spans import Span, joined
from xlplanner.report import gantt, look, use
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet
from xlplanner.tables.words import amount, listing

_KINDS = {"Running": use.RUNNING, "Changeovers": gantt.CHANGEOVER, "Cleaning": gantt.CLEANING}
_ACTIVITIES = ("run", "changeover", "cleaning")
_LITTLE = 0.2  # of a line's time: with less waiting, it is the bottleneck itself


def hours_of(found: Findings, line: str) -> Sequence[float]:
    """Running, changeovers, cleaning and idle: together, the open hours."""
    between, busy = found.hours[line].between, dict.fromkeys(_ACTIVITIES, 0.0)
    for own in activities(found, line):
        busy[own.name] += between(max(own.start, 0.0), own.end)
    there = between(found.plant.lines[line].ready, found.makespan)
    return *busy.values(), max(round(there - sum(busy.values()), 4), 0.0)


def _line_uses(found: Findings) -> list[use.Use]:
    return [([line], hours_of(found, line)) for line in found.plant.lines]


def use_of_lines(found: Findings) -> Listing:
    return use.use_listing([Heading("Line")], _KINDS, _line_uses(found))


def line_use_sheet(found: Findings) -> Sheet:
    return use.use_sheet("Line use", [Heading("Line")], _KINDS, _line_uses(found))


def vessel_use_sheet(found: Findings) -> Sheet:
    uses: list[use.Use] = []
    for name, vessel in found.plant.vessels.items():
        stays, taken = found.in_vessel(name), dict.fromkeys(PHASES, 0.0)
        for phase in (phase for stay in stays for phase in phases(stay)):
            taken[phase.name] += phase.end - phase.start
        idle = OpenHours(vessel.closed).between(0.0, found.makespan) - sum(taken.values())
        uses.append(([name, len(stays)], [*taken.values(), max(round(idle, 4), 0.0)]))
    kinds = dict(zip(map(str.capitalize, PHASES), look.BARS, strict=False))
    return use.use_sheet("Vessel use", [Heading("Vessel"), Heading("Batches", "0")], kinds, uses)


def costs_sheet(audit: Audit) -> Sheet:
    """Only time counts, so it shows where the line that ends last spends it."""
    found, rows = audit.found, list[tuple[str, float]]()
    if line := found.last_line:
        hours = hours_of(found, line)
        rows += zip((f"{line}: {kind.lower()}" for kind in (*_KINDS, "Waiting")), hours, strict=True)
        rows.append((f"{line}: down or not ready", max(round(found.makespan - sum(hours), 3), 0.0)))
    rows += [("Changes, at the Change cost", audit.costs["Changes"])] if "Changes" in audit.costs else []
    shape = look.number_format([audit.cost, 0.5], "h", decimals_below=10_000)
    table = Listing([Heading("Kind"), Heading("Hours", shape)], rows, total=("Total", audit.cost))
    sheet = listing_sheet("Costs", table, filters=False)
    sheet.put(len(rows) + 3, 0, "Only time counts. This is the line that ends last.", look.ASIDE)
    return sheet


def bottleneck(found: Findings, line: str) -> tuple[str, str]:
    """Its name, and why. `line` ends last."""
    running, changing, _, waiting = hours_of(found, line)
    busy = f"{line} ends last, after {_h(running)} of running and {_h(changing)} of changeovers."
    if waiting < 1e-3:
        return line, f"{busy} It never waits."
    waits = _waits(found, line)
    fillers = [
        name
        for name, own in found.plant.lines.items()
        if not own.packs and name != line and found.lanes[name]
    ]
    first = sum(end - start for start, end in waits if end <= found.lanes[line][0].run.start + 1e-3)
    waited = f"{busy} It waits {_h(waiting)}" + (
        ", all before its first batch."
        if first > waiting - 1e-3
        else f", of which {_h(first)} before its first batch."
    )
    if waiting < _LITTLE * (running + waiting) or not fillers:
        return line, waited
    filling = sum(_overlap(waits, _taken(found, name)) for name in fillers) / len(fillers) / waiting
    if filling >= 0.5:
        return listing(
            fillers
        ), f"{waited} In {filling:.0%} of those hours, {listing(fillers)} can fill no more."
    vessels = [name for name, own in found.plant.vessels.items() if line in own.lines]
    stays = [stay for name in vessels for stay in found.in_vessel(name)]
    is_ageing = joined((own.start, own.end) for stay in stays for own in phases(stay) if own.name == "ageing")
    is_taken = (
        sum(_overlap(waits, [(stay.start, stay.end)]) for stay in stays) / max(len(vessels), 1) / waiting
    )
    if is_taken >= 0.5:
        ageing = _overlap(waits, is_ageing) / waiting
        shares = f"In those hours its vessels are {is_taken:.0%} taken, and in {ageing:.0%} of them a batch is ageing."
        return f"vessels of {line}", f"{waited} {shares}"
    return (
        line,
        f"{waited} Neither filling nor vessels are short then: look at locks, downtime and ageing times.",
    )


def _h(hours: float) -> str:
    return amount(round(hours, 2), "h")


def _taken(found: Findings, line: str) -> list[Span]:
    own = found.plant.lines[line]
    busy = ((activity.start, activity.end) for activity in activities(found, line))
    return joined([(0.0, own.ready), *busy, *((span.start, span.end) for span in own.closed)])


def _waits(found: Findings, line: str) -> list[Span]:
    edges = [0.0, *(edge for span in _taken(found, line) if span[0] < found.makespan for edge in span)]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=False) if end > start]


def _overlap(spans: Sequence[Span], others: Sequence[Span]) -> float:
    return sum(
        max(min(end, until) - max(start, since), 0.0) for start, end in spans for since, until in others
    )
