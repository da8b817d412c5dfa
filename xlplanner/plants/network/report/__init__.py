"""The result sheets of a `network` plan. Every figure in them is the audit's."""

from collections.abc import Iterator

from xlplanner.plants.network.audit import Audit
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.data import HOUR
from xlplanner.plants.network.report.costs import costs_sheet
from xlplanner.plants.network.report.gantt import gantt_of
from xlplanner.plants.network.report.measures import service_level
from xlplanner.plants.network.report.schedule import schedule_of
from xlplanner.plants.network.report.stock import levels_of, movements_sheet, products_listing, stock_sheet
from xlplanner.plants.network.report.use import use_of_units
from xlplanner.plants.network.why.bottlenecks import bottlenecks
from xlplanner.plants.plant_type import Answers, Report
from xlplanner.report import look
from xlplanner.report.listing import Listing
from xlplanner.report.service import service_figure, service_words
from xlplanner.report.summary import Figure

VIEWS = ("Gantt", "Levels", "Stock", "Movements", "Unit use", "Costs")


def report(audit: Audit, answers: Answers | None) -> Report:
    found, level = audit.found, service_level(audit.found)
    sheets = [
        *(schedule_of(found), gantt_of(found), levels_of(found), stock_sheet(found)),
        *(movements_sheet(found), use_of_units(found), costs_sheet(audit)),
    ]
    sections = {
        "Products": products_listing(found),
        "Bottlenecks": Listing([], [(text,) for text in bottlenecks(found)]),
    }
    service = "runs 1 batch" if len(found.batches) == 1 else f"runs {len(found.batches):,} batches"
    return Report(
        sheets,
        service if level is None else service_words(level),
        not found.missed,
        list(_figures(found, level)),
        {title: listing for title, listing in sections.items() if listing.rows},
    )


def _figures(found: Findings, level: float | None) -> Iterator[Figure]:
    plant, hours = found.plant, found.makespan / HOUR
    if plant.goal == "makespan" and plant.change_cost:
        yield Figure("Makespan", hours, look.number_format([hours], "h", decimals_below=10_000))
    if level is not None:
        yield service_figure(level)
    yield Figure("Batches", len(found.batches), "#,##0")
    yield Figure("Cleanings", sum(1 for unit in found.lanes for _ in found.cleanings(unit)), "#,##0")
    if plant.is_rounded and plant.step:
        remark = "times are rounded up to it, and the bound holds for those"
        yield Figure("Time step", plant.step / 60, 'General" min"', remark)
    yield Figure("From", plant.calendar.start, look.MOMENT)
    yield Figure("To", plant.date(found.end), look.MOMENT)
