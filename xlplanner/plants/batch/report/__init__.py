"""The result sheets of a `batch` plan. Every figure in them is the audit's."""

from collections import Counter
from collections.abc import Iterator, Mapping

from xlplanner.plants.batch.audit import Audit
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.report.costs import costs_sheet
from xlplanner.plants.batch.report.finishes import finishes_sheet, lateness, on_time
from xlplanner.plants.batch.report.gantt import gantt_of
from xlplanner.plants.batch.report.schedule import schedule_of
from xlplanner.plants.batch.report.use import bottleneck, use_of_stages, use_of_units
from xlplanner.plants.batch.why.late import Reason, reasons
from xlplanner.plants.changeover_times import changeover_times_sheet
from xlplanner.plants.plant_type import Answers, Report
from xlplanner.report import look
from xlplanner.report.listing import Listing
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure
from xlplanner.tables.words import count

VIEWS = ("Gantt", "Finishes", "Unit use", "Costs", "Changeover times")
_MOST_LATE = 5  # in Summary


def report(audit: Audit, answers: Answers | None) -> Report:
    found, why = audit.found, reasons(audit.found)
    sections = {"Use of each stage": use_of_stages(found)}
    if found.steps:
        sections["Bottleneck"] = Listing([], [(bottleneck(found),)])
    if latest := Counter(lateness(found)).most_common(_MOST_LATE):
        rows = [(f"{name} is {look.duration(hours)} late. {why[name].cause}",) for name, hours in latest]
        sections["The latest orders" if len(why) > _MOST_LATE else "Late orders"] = Listing([], rows)
    return Report(
        list(_sheets(audit, why)), _service(found, len(why)), not why, list(_figures(found)), sections
    )


def _service(found: Findings, late: int) -> str:
    orders = len(found.plant.orders)
    if len(found.finishes) < orders:
        return f"leaves out {orders - len(found.finishes):,} of {count(orders, 'order')}"
    if late:
        return f"finishes {late:,} of {count(orders, 'order')} late"
    every = "its order" if orders == 1 else f"all {orders:,} orders"
    return f"finishes {every}" + " on time" * (on_time(found) is not None)


def _sheets(audit: Audit, why: Mapping[str, Reason]) -> Iterator[Sheet]:
    found, plant = audit.found, audit.found.plant
    yield schedule_of(found)
    yield from (gantt_of(found), finishes_sheet(found, why), use_of_units(found), costs_sheet(audit))
    if plant.changeovers.rules:
        repertoire = {
            unit: {b.product: None for b in plant.batches if unit in b.times} for unit in plant.units
        }
        yield changeover_times_sheet(plant.changeovers, repertoire, plant.settings.currency)


def _figures(found: Findings) -> Iterator[Figure]:
    plant, late = found.plant, lateness(found)
    if plant.goal != "makespan" or plant.change_cost:
        yield Figure(
            "Makespan", found.makespan, look.number_format([found.makespan], "h", decimals_below=10_000)
        )
    batches = f"in {len(plant.batches):,} batches" if len(plant.batches) > len(plant.orders) else ""
    yield Figure("Orders", len(plant.orders), "#,##0", batches)
    if (share := on_time(found)) is not None:
        yield Figure("On time", share, look.PERCENT, "of the orders that have a Due")
    if late:
        yield Figure("Late in all", sum(late.values()), look.HOURS, "Finishes says why")
    changes = [v.changeover for v in found.visits.values() if v.changeover]
    yield Figure("Changeovers", sum(bool(change.time or change.cost) for change in changes), "#,##0")
    yield Figure("From", plant.calendar.start, look.MOMENT)
    yield Figure("To", plant.calendar.date(found.makespan), look.MOMENT)
