"""The result sheets of a `grades` plan. Every figure in them is the audit's."""

from collections import defaultdict
from collections.abc import Iterator

from xlplanner.plants.grades.audit import Audit
from xlplanner.plants.grades.audit.costs import costs_by_step
from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.report import gantt, schedule, stock
from xlplanner.plants.grades.report.measures import bagging_use, off_spec, service_level
from xlplanner.plants.grades.report.shortages import shortages_sheet
from xlplanner.plants.plant_type import Answers, Report
from xlplanner.report import look
from xlplanner.report.costs import costs_sheet
from xlplanner.report.listing import Listing
from xlplanner.report.service import service_figure, service_words
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure
from xlplanner.tables.words import count, listing

VIEWS = ("Grade changes", "Gantt", "Levels", "Stock", "Costs", "Shortages", "Safety stocks")
_MOST_DAYS = 16  # in Costs; a longer plan is shown by week
_MOST_CHANGES = 12  # in Summary


def report(audit: Audit, answers: Answers | None) -> Report:
    found = audit.found
    low = [grade for grade in found.plant.grades if any(found.below_safety(grade))]
    level, orders = service_level(found), list(schedule.orders_to_the_floor(found))
    changes = count(len(found.plan.changes), "changeover") if found.plan.changes else "no changeover"
    service = f"{service_words(level)}, with {changes}"
    service += f", but ends below the safety stock of {listing(low)}" * bool(low)
    if len(orders) > _MOST_CHANGES:
        orders[_MOST_CHANGES - 1 :] = [f"Grade changes lists {len(orders) - _MOST_CHANGES + 1} more."]
    sections = {
        "When to change over": Listing([], [(own,) for own in orders or ["Leave all reactors as they are."]]),
        "Stock at the end": stock.closing_stock(found),
    }
    return Report(list(_sheets(found)), service, level == 1 and not low, list(_figures(found)), sections)


def _sheets(found: Findings) -> Iterator[Sheet]:
    yield from (schedule.changes_sheet(found), schedule.plan_sheet(found), gantt.gantt_of(found))
    yield from (
        stock.charts_sheet(found),
        stock.stock_sheet(found),
        _costs_sheet(found),
        shortages_sheet(found),
    )
    if found.plant.history:
        yield stock.safety_stocks_sheet(found.plant)


def _costs_sheet(found: Findings) -> Sheet:
    plant, periods = found.plant, defaultdict[str, list[int]](list)
    is_long = plant.horizon > 24 * _MOST_DAYS
    for step in range(plant.steps):
        day = plant.calendar.date(step * plant.step // 168 * 168 if is_long else step * plant.step)
        periods[f"{day.day} {day:%b %Y}" if is_long else f"{day:%a} {day.day} {day:%b}"].append(step)
    costs = {
        kind: [sum(own[step] for step in steps) for steps in periods.values()]
        for kind, own in costs_by_step(found).items()
    }
    return costs_sheet(list(periods), costs, {}, plant.settings.labels)


def _figures(found: Findings) -> Iterator[Figure]:
    plant, made = found.plant, found.plant.lot * found.plant.steps
    quantity = plant.settings.labels.quantity([made])
    yield service_figure(service_level(found))
    yield Figure("Changeovers", len(found.plan.changes), "#,##0")
    yield Figure("Made", made, quantity)
    downgraded, blended = (sum(off_spec(found, own)[at] for own in found.passages) for at in (0, 1))
    yield Figure("Off-spec", downgraded, quantity, "goes into an Off-spec grade")
    yield Figure("Blended", blended, quantity, "is made in a changeover, and counts as a main grade")
    if plant.bagging_rate:
        yield Figure("Use of bagging", bagging_use(found), look.PERCENT)
    yield Figure("From", plant.calendar.start, look.MOMENT)
    yield Figure("To", plant.calendar.date(plant.horizon), look.MOMENT)
