"""The result sheets of a `flow line` plan. Every figure in them is the audit's."""

from collections.abc import Iterator

from xlplanner.plants.changeover_times import changeover_times_sheet
from xlplanner.plants.flow_line.audit import Audit
from xlplanner.plants.flow_line.audit.costs import SALES
from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.report import quantities, sales, use
from xlplanner.plants.flow_line.report.gantt import gantt_of
from xlplanner.plants.flow_line.report.schedule import steps_of
from xlplanner.plants.plant_type import Answers, Report
from xlplanner.report import look
from xlplanner.report.costs import costs_sheet
from xlplanner.report.schedule import schedule_sheet
from xlplanner.report.service import service_figure, service_words
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure

VIEWS = (
    *("Gantt", "Bottlenecks", "Production", "Stock", "Sales", "Deliveries", "Backlog"),
    *("Costs", "Shortages", "Changeover times"),
)


def report(audit: Audit, answers: Answers | None) -> Report:
    """The answers are what each stage would earn if it were faster."""
    found, gains = audit.found, answers or {}
    level = sales.service_level(found.customers)
    sections = {"Use of each stage": use.use_of_stages(found)}
    if (bottlenecks := use.bottlenecks_in_words(found, gains)).rows:
        sections["Bottlenecks"] = bottlenecks
    figures = [service_figure(level), *_figures(found)]
    return Report(list(_sheets(audit, gains)), service_words(level), level == 1, figures, sections)


def _sheets(audit: Audit, gains: Answers) -> Iterator[Sheet]:
    found, plant = audit.found, audit.found.plant
    labels, costs = plant.settings.labels, dict(audit.costs_by_period)
    yield schedule_sheet(steps_of(found), labels)
    yield from (gantt_of(found), use.bottlenecks_sheet(found))
    yield from (quantities.production_sheet(found), quantities.stock_sheet(found))
    yield from (sales.sales_sheet(found), sales.deliveries_sheet(found), sales.backlog_sheet(found))
    earnings = {SALES: [-amount + 0.0 for amount in costs.pop(SALES)]}
    yield costs_sheet([period.name for period in plant.periods], costs, earnings, labels)
    yield sales.shortages_sheet(found, gains)
    if plant.changeovers.rules:
        repertoire = dict.fromkeys(plant.place_of, plant.makes)
        yield changeover_times_sheet(plant.changeovers, repertoire, labels.currency)


def _figures(found: Findings) -> Iterator[Figure]:
    plant, dealings = found.plant, [own.dealings for own in found.customers]
    amounts = {
        "Demand": sum(sum(own.demand) for own in dealings),
        "Made": sum(map(sum, found.made.values())),
        "Yield loss": sum(quantities.yield_losses(found).values()),
        "Shortfall": sum(sum(own.shortfall) for own in dealings),
        "Still owed at the end": sum(own.backlog[-1] for own in dealings),
    }
    shape = plant.settings.labels.quantity(amounts.values())
    yield from (Figure(name, amount, shape) for name, amount in amounts.items() if amount)
    changes = [visit.changeover for visit in found.visits if visit.changeover]
    yield Figure(
        "Changeovers", sum(bool(own.time or own.cost) for own in changes), "#,##0", "counted at each stage"
    )
    yield Figure("From", plant.calendar.date(plant.periods[0].start), look.MOMENT)
    yield Figure("To", plant.calendar.date(plant.periods[-1].end), look.MOMENT)
