"""The result sheets of a `make and pack` plan. Every figure in them is the audit's."""

import math
from collections.abc import Iterator

from xlplanner.plants.changeover_times import changeover_times_sheet
from xlplanner.plants.make_and_pack.audit import Audit
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import DUST
from xlplanner.plants.make_and_pack.report import schedule, use
from xlplanner.plants.make_and_pack.report.bottleneck import bottleneck
from xlplanner.plants.make_and_pack.report.gantt import gantt_of
from xlplanner.plants.plant_type import Answers, Report
from xlplanner.report import look
from xlplanner.report.listing import Listing
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure
from xlplanner.tables.words import count

VIEWS = ("Gantt", "Batches", "Line use", "Vessel use", "Costs", "Changeover times")


def report(audit: Audit, answers: Answers | None) -> Report:
    found, figures, sections = audit.found, list(_figures(audit.found)), {}
    if line := found.last_line:
        name, why = bottleneck(found, line)
        figures.insert(0, Figure("Bottleneck", name))
        sections = {"Bottleneck": Listing([], [(why,)]), "Campaigns": schedule.campaigns_of(found)}
    sections["Use of each line"] = use.use_of_lines(found)
    short = sum(
        _packed(found, own.name) < own.demand * (1 - 2 * DUST) for own in found.plant.products.values()
    )
    service = f"leaves {count(short, 'product')} short" if short else "packs all the demand"
    return Report(list(_sheets(audit)), service, not short, figures, sections)


def _packed(found: Findings, product: str) -> float:
    return sum(stay.pack.quantity for stay in found.stays.get(product, ()) if stay.pack)


def _sheets(audit: Audit) -> Iterator[Sheet]:
    found, plant = audit.found, audit.found.plant
    yield from (schedule.schedule_of(found), gantt_of(found), schedule.batches_sheet(found))
    yield from (use.line_use_sheet(found), use.vessel_use_sheet(found), use.costs_sheet(audit))
    if plant.changeovers.rules:
        repertoire = {line: [own.name for own in plant.wanted if line in own.rates] for line in plant.lines}
        yield changeover_times_sheet(plant.changeovers, repertoire, plant.settings.currency)


def _figures(found: Findings) -> Iterator[Figure]:
    plant, hours = found.plant, look.number_format([0.5], "h")
    if plant.change_cost:
        yield Figure("Makespan", found.makespan, hours)
    if plant.horizon < math.inf:
        spare = round(plant.horizon - found.makespan, 4) + 0.0
        yield Figure("Time to spare", spare, hours, f"until the Horizon, {found.when(plant.horizon)}")
    packed, batches = sum(_packed(found, name) for name in found.stays), sum(map(len, found.stays.values()))
    yield Figure(
        "Packed",
        packed,
        plant.settings.labels.quantity([packed]),
        f"in {batches:,} batch{'es' * (batches != 1)}",
    )
    yield Figure("Changeovers", sum(bool(visit.changeover) for visit in found.visits), "#,##0")
    yield Figure("From", plant.calendar.start, look.MOMENT)
    yield Figure("To", plant.calendar.date(found.makespan), look.MOMENT)
