"""What arithmetic shows to be impossible, and what to tell the planner about a plan that falls short."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.audit import Audit
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Commitments, Plant, Run
from xlplanner.plants.make_and_pack.search.bounds import least_makespan
from xlplanner.plants.make_and_pack.search.gaps import gap_on
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.plants.make_and_pack.why.cures import demand_of, obstacles, ways_to_fit
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.report.look import duration
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import amount, listing

_NO_ORDER = (
    "The campaigns fit in no order, given the ranks, the forbidden changeovers and what the vessels hold. "
    "Loosen one of these."
)


def impossibilities(tables: Tables, plant: Plant) -> list[Problem]:
    """Of the data alone. What the locks add is told at their rows."""
    plant = replace(plant, commitments=Commitments())
    work, settings = Work(plant), tables[sheets.Settings].entries[0]
    if gaps := list(_gaps(tables, work)):
        return gaps
    hours, lines = least_makespan(work)
    if hours == math.inf:
        return list(obstacles(tables, plant)) or [Problem(None, None, "error", _NO_ORDER)]
    if hours > plant.horizon + TIME_SLACK:
        needs = f"{listing(lines)} cannot be done in less than {amount(hours, 'h')}"
        over = f"the demand does not fit the Horizon, by {duration(hours - plant.horizon)} at least: {needs}."
        return [settings.problem("horizon", f"{over} Solve, and Problems says what would make it fit.")]
    return []


def _gaps(tables: Tables, work: Work) -> Iterator[Problem]:
    for campaign in work.campaigns:
        gaps = {line: gap_on(work, campaign, line) for line in campaign.hours}
        if gaps and all(gaps.values()):
            line, gap = next((line, gap) for line, gap in gaps.items() if gap)
            has = f"its other vessels last {duration(gap.has)}" if gap.has else "there is no other vessel"
            cause = f"{campaign.name} cannot be packed on {line} without a gap"
            why = f"a vessel takes {duration(gap.needs)} to be filled and aged anew, and {has}"
            room = amount(gap.room, work.plant.settings.unit)
            cure = f"Add a vessel, age it for less, or lower the demand to the {room} that the vessels take."
            yield demand_of(tables, campaign.name).problem("quantity", f"{cause}: {why}. {cure}")


def explain(tables: Tables, audit: Audit, is_nearest: bool) -> Iterator[Problem]:
    """The breaches that no row of Schedule is to blame for. For the nearest plan, each cure that was checked."""
    settings = tables[sheets.Settings].entries[0]
    if is_nearest:
        yield settings.problem("horizon", _later_horizon(audit.found))
        yield from ways_to_fit(tables, audit.found)
        return
    for breach in (own for own in audit.breaches if not isinstance(own.about, Run)):
        if isinstance(breach.about, str):
            yield demand_of(tables, breach.about).problem("quantity", breach.message)
        else:
            yield settings.problem("horizon", breach.message)


def _later_horizon(found: Findings) -> str:
    least = least_makespan(Work(found.plant)).hours
    plan = "the shortest plan" if least > found.makespan - TIME_SLACK else "the shortest plan that was found"
    hours = math.ceil(found.makespan * 100 - 1e-4) / 100
    ends = f"{plan} ends {duration(found.overrun)} after the Horizon, on {found.last_line}."
    return f"{ends} It fits a Horizon of {hours:g} h ({found.when(math.ceil(hours * 60) / 60)})."
