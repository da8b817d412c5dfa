"""Schedule, which is the plan, and Grade changes, which is its part for the control room."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from xlplanner.plants.grades.audit.findings import Findings, Passage
from xlplanner.plants.grades.data import Values
from xlplanner.plants.grades.report.measures import off_spec
from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.schedule import Step, schedule_sheet
from xlplanner.report.sheet import Sheet, Value

TIME = "ddd d mmm hh:mm"
_FILLS = {"changeover": look.DOUBTFUL, "bagging": None, "loading": None}


def in_order_of_start(found: Findings) -> list[Passage]:
    return sorted(found.passages, key=lambda own: own.change.step)


def span_of(found: Findings, own: Passage, is_at_silos: bool = False) -> tuple[datetime, datetime]:
    plant, first = found.plant, own.arrival if is_at_silos else own.change.step
    steps = 0 if own.transition.is_instant else own.transition.steps
    return plant.calendar.date(first * plant.step), plant.calendar.date((first + steps) * plant.step)


def plan_sheet(found: Findings) -> Sheet:
    """The changeovers stand first, then the runs, the bagging and the loading, each in order of time."""
    date = found.plant.calendar.date
    steps = [
        Step(
            *(own.change.reactor, "under way" if own.is_under_way else "changeover", own.change.value),
            *span_of(found, own),
            locked=own.change.locked,
        )
        for own in in_order_of_start(found)
    ]
    steps += (
        Step(
            m.resource,
            m.kind,
            m.grade,
            date(m.start),
            date(m.end),
            m.quantity,
            None,
            m.locked,
            {"Silo": m.silo},
        )
        for m in (*found.moves("run"), *found.moves("bagging"), *found.moves("loading"))
    )
    more = [Heading("Silo")]
    sheet = schedule_sheet(steps, found.plant.settings.labels, more)
    for row, step in ((row, step) for row, step in enumerate(steps, 1) if step.activity in _FILLS):
        for column in sheet.widths:  # they are read back, so they are not faint
            sheet.restyle(row, column, colour=None, fill=_FILLS[step.activity])
    return sheet


def _grade(found: Findings, values: Values) -> str:
    return found.plant.grade_of.get(values, "no grade")


def _counts_from(own: Passage) -> int:
    """The step from which the new grade reaches the silos."""
    return own.end if own.transition.off_spec_grade else own.arrival + own.transition.steps // 2


def orders_to_the_floor(found: Findings) -> Iterator[str]:
    plant = found.plant
    for own in in_order_of_start(found):
        change, reactor = own.change, plant.reactors[own.change.reactor]
        what = f"{reactor.name} ({reactor.sets})" if reactor.sets else reactor.name
        verb = "under way on" if own.is_under_way else "start to change"
        gives = f"{_grade(found, own.after)} reaches the silos from {plant.say(_counts_from(own))}"
        yield f"{plant.say(change.step)}: {verb} {what} from {own.source} to {change.value}. {gives}."


def changes_sheet(found: Findings) -> Sheet:
    plant, labels, passages = found.plant, found.plant.settings.labels, in_order_of_start(found)
    rows: list[Sequence[Value]] = [
        (
            span_of(found, own)[0],
            own.change.reactor + " (under way)" * own.is_under_way,
            *(own.source, own.change.value, span_of(found, own)[1]),
            f"{_grade(found, own.before)} to {_grade(found, own.after)}",
            span_of(found, own, is_at_silos=True)[0],
            plant.calendar.date(_counts_from(own) * plant.step),
            own.transition.off_spec_grade or (None if own.transition.is_instant else "blended"),
            sum(off_spec(found, own)),
            None if own.is_under_way else own.transition.cost,
        )
        for own in passages
    ]
    headings = [
        *(
            Heading("Start", TIME),
            *map(Heading, ("Reactor", "From", "To")),
            Heading("End", TIME),
            Heading("Grade"),
        ),
        *(Heading("Reaches silos", TIME), Heading("New grade from", TIME), Heading("Meanwhile")),
        Heading("Quantity", labels.quantity(sum(off_spec(found, own)) for own in passages)),
        Heading("Cost", labels.money(own.transition.cost for own in passages)),
    ]
    sheet = listing_sheet("Grade changes", Listing(headings, rows), if_empty="No reactor is changed over.")
    for row, own in enumerate(passages, 1):
        for column in range(len(headings) if own.is_under_way else 4):
            sheet.restyle(row, column, **{"colour": look.FAINT} if own.is_under_way else {"bold": True})
    return sheet
