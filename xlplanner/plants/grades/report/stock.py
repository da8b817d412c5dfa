"""The silos and the warehouse: as charts, step by step, at the end, and as they should be."""

from collections.abc import Mapping, Sequence

from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.data import Plant
from xlplanner.plants.grades.report.schedule import TIME
from xlplanner.plants.grades.safety_stocks import suggestions
from xlplanner.report import look
from xlplanner.report.levels import Levels, Point, levels_sheet
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value


def charts_sheet(found: Findings) -> Sheet:
    plant = found.plant

    def curves(levels: Sequence[Mapping[str, float]]) -> dict[str, list[Point]]:
        return {
            grade: [
                (plant.calendar.date(at * plant.step), own.get(grade, 0.0)) for at, own in enumerate(levels)
            ]
            for grade in plant.grades
            if any(found.counted(abs(own.get(grade, 0.0))) for own in levels)
        }

    in_silos = [{grade: found.in_silos(grade, at) for grade in plant.grades} for at in range(plant.steps + 1)]
    bags, size = curves(found.bags), plant.settings.warehouse_size
    if len(bags) > 1:
        times = [moment for moment, _ in next(iter(bags.values()))]
        bags["All together"] = [(at, sum(own.values())) for at, own in zip(times, found.bags, strict=True)]
    charts = [
        Levels("All silos", curves(in_silos)),
        Levels("Warehouse", bags, {} if size is None else {"Size": size}),
        *(Levels(name, curves(found.silos[name]), {"Size": silo.size}) for name, silo in plant.silos.items()),
    ]
    return levels_sheet("Levels", charts, plant.settings.labels, if_empty="There is no stock.")


def stock_sheet(found: Findings) -> Sheet:
    plant = found.plant
    bagged = [grade for grade in plant.grades if any(found.counted(abs(own[grade])) for own in found.bags)]
    rows: list[Sequence[Value]] = [
        (
            plant.calendar.date(at * plant.step),
            found.output[at - 1] if at else None,
            *(_cleared(found, sum(levels[at].values())) for levels in found.silos.values()),
            *(_cleared(found, found.bags[at][grade]) for grade in bagged),
        )
        for at in range(plant.steps + 1)
    ]
    quantity = plant.settings.labels.quantity([plant.lot / 7, *(silo.size for silo in plant.silos.values())])
    names = (*plant.silos, *(f"{grade} in bags" for grade in bagged))
    headings = [Heading("At", TIME), Heading("Made until then"), *(Heading(name, quantity) for name in names)]
    sheet = listing_sheet("Stock", Listing(headings, rows), filters=False)
    colours = dict(zip(plant.grades, look.BARS * 2, strict=False))
    for at in range(plant.steps + 1):
        held = (
            next((g for g, own in silo[at].items() if found.counted(own)), None)
            for silo in found.silos.values()
        )
        sheet.restyle(at + 1, 1, fill=colours.get(found.output[at - 1] or "") if at else None)
        for column, grade in enumerate(held, 2):
            if grade:
                _mark(sheet, at + 1, column, grade, colours[grade])
    return sheet


def _mark(sheet: Sheet, row: int, column: int, grade: str, colour: str) -> None:
    """The grade's name is part of the format, so the level stays a number and reads in grey too."""
    shape = look.named_format(grade, sheet.cells[row, column].style.number_format or "0")
    sheet.restyle(row, column, fill=colour, number_format=shape)
    sheet.widths[column] = max(sheet.widths[column], 1.1 * min(len(grade), 20) + 13)


def _cleared(found: Findings, level: float) -> float:
    return round(level, 6) if found.counted(abs(level)) else 0.0


def closing_stock(found: Findings) -> Listing:
    plant = found.plant
    figures = {
        name: (
            plant.lot * found.output.count(name),
            *(_cleared(found, found.in_silos(name, -1)), grade.safety_stock_in_silos),
            *(_cleared(found, found.bags[-1][name]), grade.safety_stock_in_bags),
        )
        for name, grade in plant.grades.items()
    }
    quantity = plant.settings.labels.quantity(figure for own in figures.values() for figure in own)
    texts = ("Made", "In silos", "Safety stock", "In bags", "Safety stock")
    return Listing(
        [Heading("Grade"), *(Heading(text, quantity) for text in texts)],
        [(g, *own) for g, own in figures.items()],
    )


def safety_stocks_sheet(plant: Plant) -> Sheet:
    suggested = suggestions(plant)
    quantity = plant.settings.labels.quantity(own.in_silos + own.in_bags for own in suggested.values())
    rows: list[Sequence[Value]] = [
        (
            *(grade, own.in_silos, own.in_bags),
            *(plant.grades[grade].safety_stock_in_silos, plant.grades[grade].safety_stock_in_bags),
            *(own.share, own.mean, own.spread, *own.levels.values()),
        )
        for grade, own in suggested.items()
    ]
    texts = ("Suggested in silos", "Suggested in bags", "Now in silos", "Now in bags")
    headings = [Heading("Grade"), *(Heading(text, quantity) for text in texts), Heading("Share", "0%")]
    headings += (
        Heading(text, quantity) for text in ("Daily mean", "Spread", *(f"While on {g}" for g in suggested))
    )
    sheet = listing_sheet("Safety stocks", Listing(headings, rows), filters=False)
    notes = (
        f"While on another grade, a level lasts until its own is made again in {plant.settings.service_level:.0%} of"
        " cases: through the delay, the changeovers, and the other grades' share of one Horizon.",
        "While on its own grade, it lasts a day. The suggestion is their average by Share, split between silos and"
        " bags as the demand was. To use it, copy it into Grades.",
    )
    for row, note in enumerate(notes, len(rows) + 2):
        sheet.put(row, 0, note, look.ASIDE)
    sheet.frozen = (1, 0)  # a frozen column would cut the notes
    return sheet
