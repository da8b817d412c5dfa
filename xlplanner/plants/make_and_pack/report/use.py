"""How the lines' and the vessels' open hours are used until all is done."""

from collections.abc import Sequence

from xlplanner.plants.make_and_pack.audit import Audit
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.report.activities import PHASES, activities, phases
from xlplanner.plants.open_hours import OpenHours
from xlplanner.report import gantt, look, use
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet

_KINDS = {"Running": use.RUNNING, "Changeovers": gantt.CHANGEOVER, "Cleaning": gantt.CLEANING}
_ACTIVITIES = ("run", "changeover", "cleaning")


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
