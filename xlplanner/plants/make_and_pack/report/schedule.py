"""Schedule, and the same plan batch by batch and campaign by campaign."""

from collections.abc import Sequence
from dataclasses import replace

from xlplanner.plants.make_and_pack.audit.batch_rules import wrong_quantities
from xlplanner.plants.make_and_pack.audit.findings import Findings, Stay
from xlplanner.plants.make_and_pack.data import Run
from xlplanner.plants.make_and_pack.report.activities import activities
from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.schedule import Step, schedule_sheet
from xlplanner.report.sheet import Sheet, Value

_TIME = "ddd d mmm hh:mm"


def schedule_of(found: Findings) -> Sheet:
    date, marked, steps = found.plant.calendar.date, _marked(found), []
    for line in found.plant.lines:
        for name, start, end, run in activities(found, line):
            step = Step(line, name, run.product if run else None, date(start), date(end))
            if run and name == "run":
                more: dict[str, Value] = {"Batch": run.number, "Vessel": run.vessel}
                step = replace(step, quantity=run.quantity, locked=run in marked, more=more)
            steps.append(step)
    return schedule_sheet(steps, found.plant.settings.labels, [Heading("Batch", "0"), Heading("Vessel")])


def _marked(found: Findings) -> set[Run]:
    """Also the frozen runs whose quantities only a lock allows, so that a later audit accepts them."""
    locked = found.plant.commitments.locked
    marked = {*found.plan.marked, *locked.marked}
    batches = {run.batch for run in marked}
    odd = {product for product in found.stays if any(wrong_quantities(found, product, batches))}
    return marked | {run for run in locked.runs if run.product in odd}


def batches_sheet(found: Findings) -> Sheet:
    stays = sorted(found.every_stay, key=lambda stay: (not stay.held, stay.start))
    headings = [
        *(Heading("Product"), Heading("Batch", "0"), Heading("Vessel")),
        Heading("Quantity", found.plant.settings.labels.quantity(stay.quantity for stay in stays)),
        *(Heading("Filled on"), *(Heading(text, _TIME) for text in ("Filling from", "Filled", "Aged"))),
        *(Heading("Waits", look.HOURS_OR_DASH), Heading("Packed on")),
        *(Heading(text, _TIME) for text in ("Packing from", "Empty")),
    ]
    rows = [_batch_row(found, stay) for stay in stays]
    return listing_sheet("Batches", Listing(headings, rows), if_empty="Nothing is to be packed.")


def _batch_row(found: Findings, stay: Stay) -> Sequence[Value]:
    date, fill, pack = found.plant.calendar.date, stay.fill, stay.pack
    aged = None if stay.filled is None else stay.filled + stay.product.ageing
    return (
        *(*stay.key, stay.vessel, stay.quantity),
        *((fill.line, date(fill.start)) if fill else ("held at the start" if stay.held else None, None)),
        *(None if at is None else date(at) for at in (stay.filled, aged)),
        round(pack.start - aged, 4) + 0.0 if pack and aged is not None else None,
        *((pack.line, date(pack.start), date(pack.end)) if pack else (None, None, None)),
    )


def campaigns_of(found: Findings) -> Listing:
    date = found.plant.calendar.date
    rows = [
        (product, line, len(runs), sum(run.quantity for run in runs), date(runs[0].start), date(runs[-1].end))
        for line in found.plant.lines
        for product, runs in found.campaigns(line).items()
    ]
    quantity = found.plant.settings.labels.quantity(row[3] for row in rows)
    names = Heading("Product"), Heading("Line"), Heading("Batches", "0"), Heading("Quantity", quantity)
    return Listing([*names, Heading("From", _TIME), Heading("To", _TIME)], rows)
