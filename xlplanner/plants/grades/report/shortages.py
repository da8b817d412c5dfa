"""Demand that is late or lost, and safety stocks that are not reached, each with its reason."""

from collections.abc import Iterator, Sequence

from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.report.schedule import TIME
from xlplanner.plants.grades.why.short import Reason, Reasons
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value

_Row = tuple[int, str, str, Sequence[float], Reason]  # the step, grade and mode; wanted, late and missing


def _rows(found: Findings) -> Iterator[_Row]:
    reasons, plant = Reasons(found), found.plant
    for (grade, mode), own in found.accounts.items():
        for step, missed in enumerate(own.missed):
            if missed:
                figures = own.demand[step], missed - own.lost[step], own.lost[step]
                yield step, grade, mode, figures, reasons.for_demand(grade, mode, step)
    for grade, row in plant.grades.items():
        wanted = {"silos": row.safety_stock_in_silos, "bags": row.safety_stock_in_bags}
        for (place, stock), below in zip(wanted.items(), found.below_safety(grade), strict=True):
            if below:
                reason = reasons.for_safety_stock(grade, place == "bags")
                yield plant.steps - 1, grade, f"Safety stock in {place}", (stock, 0.0, below), reason


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def shortages_sheet(found: Findings) -> Sheet:
    plant, short = found.plant, sorted(_rows(found), key=lambda row: row[0])
    quantity = plant.settings.labels.quantity(figure for row in short for figure in row[3])
    headings = [
        *(Heading("Grade"), Heading("Mode"), Heading("Due", TIME)),
        *(Heading(text, quantity) for text in ("Wanted", "Backlog", "Shortfall")),
        *(Heading("Finding", wrap_at=18), Heading("Cause", wrap_at=52), Heading("Cure", wrap_at=34)),
    ]
    date = plant.calendar.date
    rows: list[Sequence[Value]] = [
        (grade, mode, date((step + 1) * plant.step), *figures, why.finding, *map(_sentence, why[1:]))
        for step, grade, mode, figures, why in short
    ]
    nothing = "All demand is met on time, and all safety stocks are reached."
    return listing_sheet("Shortages", Listing(headings, rows), if_empty=nothing)
