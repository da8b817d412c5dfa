"""The first sheet of a new workbook: what it is, what to fill in, and how to plan."""

from collections.abc import Mapping

from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, put_listing
from xlplanner.report.sheet import Area, Cell, Jump, Page, Sheet, Style
from xlplanner.tables.schema import Row

_STEPS = (
    "1. Fill in the sheets that are needed, from left to right. Leave the others empty if they do not apply.",
    "2. Dark headers are required, and light ones optional. Point at a header to read its help.",
    "3. Press Check, and then Plan, on the tab xlplanner. Without the add-in, save this file, and run "
    " xlplanner check  and  xlplanner solve  on it.",
    "4. Read the result in the new sheets, starting with Summary. Your own sheets are never changed.",
)
_CONVENTIONS = (
    "Durations are hours and rates are per hour, unless a header names a unit: Time (min), Rate (per day). "
    "A blank optional cell means no cost, no limit or no such rule. You may add your own sheets and columns. "
    "The empty template ( xlplanner new ) has every optional sheet, ready to copy."
)


def guide_sheet(title: str, about: str, sheets: Mapping[str, type[Row]]) -> Sheet:
    sheet = Sheet("Guide", gridlines=False, page=Page(landscape=False), widths={0: 20, 1: 12, 2: 80})
    sheet.put(0, 0, title, look.TITLE)
    sheet.heights[0] = 30
    row = 1
    for paragraph in about.split("\n\n"):
        row = _put_paragraph(sheet, row, " ".join(paragraph.split()))
    sheet.put(row + 1, 0, "How to plan", look.HEADING)
    row += 2
    for paragraph in (*_STEPS, _CONVENTIONS):
        row = _put_paragraph(sheet, row, paragraph)
    rows = [(name, "needed" if own.needed else "optional", own.purpose()) for name, own in sheets.items()]
    put_listing(
        sheet, row + 1, Listing([Heading("Sheet"), Heading("Fill in"), Heading("Holds", wrap_at=80)], rows)
    )
    for at, name in enumerate(sheets, row + 2):
        sheet.cells[at, 0] = Cell(name, look.LINK, Jump(name, "A1"))
    return sheet


def _put_paragraph(sheet: Sheet, row: int, text: str) -> int:
    sheet.span(Area(row, 0, row, 2), text, Style(wrap=True, valign="top"))
    sheet.heights[row] = look.height_for(text, sum(sheet.widths.values())) + 3
    return row + 1
