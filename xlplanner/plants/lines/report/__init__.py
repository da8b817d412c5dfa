"""The result sheets of a `lines` plan. Every figure in them is the audit's."""

import statistics
from collections.abc import Iterator

from xlplanner.plants.changeover_times import changeover_times_sheet
from xlplanner.plants.lines.audit import Audit
from xlplanner.plants.lines.audit.costs import EARNINGS
from xlplanner.plants.lines.audit.findings import Findings
from xlplanner.plants.lines.audit.ledger import below_target
from xlplanner.plants.lines.report import quantities, trucks
from xlplanner.plants.lines.report.gantt import gantt_of
from xlplanner.plants.lines.report.schedule import steps_of
from xlplanner.plants.lines.report.shortages import service_level, shortages_sheet
from xlplanner.plants.lines.report.staffing import extras_of, staffing_sheet
from xlplanner.plants.lines.report.use import use_of_lines
from xlplanner.plants.lines.why.answers import answers_by_arithmetic
from xlplanner.plants.lines.why.bottlenecks import bottlenecks
from xlplanner.plants.plant_type import Answers, Report
from xlplanner.report import look
from xlplanner.report.costs import costs_sheet
from xlplanner.report.listing import Listing
from xlplanner.report.schedule import schedule_sheet
from xlplanner.report.service import service_figure, service_words
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure
from xlplanner.tables.words import listing

VIEWS = (
    *("Gantt", "Production", "Stock", "Expired", "Costs", "Staffing"),
    *("Manifests", "Fill rates", "Shortages", "Changeover times"),
)
_MOST_BOTTLENECKS = 12


def report(audit: Audit, answers: Answers | None) -> Report:
    """Without answers from a solver, the causes of shortages come from arithmetic alone."""
    found, plant = audit.found, audit.found.plant
    labels = plant.settings.labels
    level = service_level(ledger for own in found.ledgers.values() for ledger in own)
    figures = [service_figure(level), *_figures(found, labels)]
    sections = {"Use of each line": use_of_lines(found, labels)}
    if limits := sorted(bottlenecks(found).items(), key=lambda pair: -len(pair[1]))[:_MOST_BOTTLENECKS]:
        sections["Bottlenecks"] = Listing(
            [], [(f"{what} in {listing(periods)}.",) for what, periods in limits]
        )
    return Report(list(_sheets(audit, labels, answers)), service_words(level), level == 1, figures, sections)


def _sheets(audit: Audit, labels: look.Labels, answers: Answers | None) -> Iterator[Sheet]:
    found, plant = audit.found, audit.found.plant
    yield schedule_sheet(steps_of(found), labels)
    yield gantt_of(found)
    yield quantities.production_sheet(found, labels)
    yield quantities.stock_sheet(found, labels)
    if any(product.shelf_life is not None for product in plant.products.values()):
        yield quantities.expired_sheet(found, labels)
    yield _costs_sheet(audit, labels)
    if plant.rosters or any(period.overtime or period.opening_cost for period in plant.periods):
        yield staffing_sheet(found, labels)
    if plant.lanes:
        yield from (
            sheet(found, labels) for sheet in (trucks.loads_sheet, trucks.manifests_sheet, trucks.fill_sheet)
        )
    yield shortages_sheet(found, labels, answers or answers_by_arithmetic(audit))
    if plant.changeovers.rules:
        yield changeover_times_sheet(plant.changeovers, plant.repertoire, labels.currency)


def _costs_sheet(audit: Audit, labels: look.Labels) -> Sheet:
    by_kind = audit.costs_by_period
    costs = {kind: amounts for kind, amounts in by_kind.items() if kind not in EARNINGS}
    earnings = {kind: [-amount for amount in by_kind[kind]] for kind in EARNINGS if kind in by_kind}
    return costs_sheet([period.name for period in audit.found.plant.periods], costs, earnings, labels)


def _figures(found: Findings, labels: look.Labels) -> Iterator[Figure]:
    ledgers = [ledger for own in found.ledgers.values() for ledger in own]
    amounts = {
        "Demand": sum(ledger.demand for ledger in ledgers),
        "Made": sum(run.quantity for run in found.plan.runs),
        "Yield loss": sum(lot.yield_loss for lot in found.lots),
        "Shortfall": sum(ledger.shortfall for ledger in ledgers),
        "Still owed at the end": sum(own[-1].backlog for own in found.ledgers.values()),
        "Sold beyond the demand": sum(ledger.surplus for ledger in ledgers),
        "Expired": sum(ledger.expired for ledger in ledgers),
        "Below closing target": sum(below_target(store, own) for store, own in found.ledgers.items()),
        "Most above the storage": max(map(max, quantities.overflows(found).values()), default=0.0),
    }
    quantity, date = labels.quantity(amounts.values()), found.plant.calendar.date
    yield from (Figure(name, amount, quantity) for name, amount in amounts.items() if amount)
    under_way = sum(bool(line.changeover_left) for line in found.plant.lines.values())
    yield Figure("Changeovers", under_way + sum(block.change is not None for block in found.blocks), "#,##0")
    if cleanings := sum(len(run.cleanings) for run in found.plan.runs):
        yield Figure("Cleanings", cleanings, "#,##0")
    if found.trips:
        fill = statistics.mean(map(trucks.fill_of, found.trips))
        yield Figure("Truck trips", len(found.trips), "#,##0", f"{fill:.0%} full on average")
    if extras := extras_of(found, labels).rows:
        yield Figure("To hire or open", len(extras), "#,##0", "as Staffing lists")
    yield Figure("From", date(found.plant.periods[0].start), look.MOMENT)
    yield Figure("To", date(found.plant.periods[-1].end), look.MOMENT)
