"""Drawing described sheets into a new workbook."""

import io
import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from xlplanner.books import naming
from xlplanner.books.charts import draw_chart
from xlplanner.books.formats import Formats
from xlplanner.books.parts.chart_defaults import with_defaults
from xlplanner.books.parts.contents import FORMAT_VERSION, Contents
from xlplanner.books.parts.package import Package
from xlplanner.books.texts import AwkwardTexts
from xlplanner.report.sheet import Area, Cell, DropDown, Page, Sheet, Style, Value
from xlplanner.tables.grid import column_letters
from xlplanner.tables.words import tidy

__all__ = ["FORMAT_VERSION", "draw", "sketch"]

_CREATED = datetime(2000, 1, 1)  # fixed, so that the same sheets give the same bytes
_A4 = 9
_MAX_JUMPS = 65_000  # Excel's limits
_MAX_LIST = 255
_MAX_BREAKS = 1023
_NOTE_WIDTH, _NOTE_LINE, _NOTE_LETTERS = 300, 16, 44  # pixels, pixels, letters to a line


def draw(sheets: Sequence[Sheet], *, date_1904: bool = False) -> bytes:
    """An .xlsx file whose sheets are all the planner's. Results go in with `graft`, which marks them."""
    titles: list[str] = []
    for sheet in sheets:
        titles.append(naming.free_title(sheet.name, titles, "copy"))
    renamed = {sheet.name: title for sheet, title in zip(sheets, titles, strict=True)}
    contents = sketch(list(zip(titles, sheets, strict=True)), renamed, date_1904)
    contents.store()
    return contents.package.to_bytes()


def sketch(sheets: Sequence[tuple[str, Sheet]], titles: Mapping[str, str], date_1904: bool) -> Contents:
    """Draws each sheet under its title. Jumps and drop-downs find other sheets through `titles`."""
    buffer = io.BytesIO()
    options = {"in_memory": True, "date_1904": date_1904, "remove_timezone": True}
    workbook = xlsxwriter.Workbook(buffer, options)
    workbook.set_properties({"created": _CREATED})
    formats, texts = Formats(workbook), AwkwardTexts()
    tables: list[str] = []
    for title, sheet in sheets:
        worksheet = workbook.add_worksheet(title)
        tables.append(naming.table_name(sheet.name, tables))
        _Pen(worksheet, formats, titles, texts).draw(sheet, tables[-1])
        for chart in sheet.charts:
            draw_chart(workbook, worksheet, chart)
    workbook.close()
    return _finish(Contents(Package(buffer.getvalue())), texts)


def _finish(contents: Contents, texts: AwkwardTexts) -> Contents:
    package, first = contents.package, contents.tabs[0].part
    if texts and (strings := contents.linked("sharedStrings")):
        package.write(strings, texts.put_into(package.read(strings)))
    # With no tab selected the workbook still opens on the first, and can later be made to open on a result.
    package.write(first, package.read(first).replace(b' tabSelected="1"', b"", 1))
    for part in package.reachable():
        if part.startswith("xl/charts/"):
            package.write(part, with_defaults(package.read(part), contents.date_1904))
    return contents


class _Pen:
    def __init__(
        self, worksheet: Any, formats: Formats, titles: Mapping[str, str], texts: AwkwardTexts
    ) -> None:
        self._worksheet, self._formats, self._titles, self._texts = worksheet, formats, titles, texts

    def draw(self, sheet: Sheet, table_name: str) -> None:
        self._lay_out(sheet)
        self._set_up_page(sheet.page)
        for area in sheet.merges:
            first = sheet.cells.get((area.top, area.left), Cell(None))
            self._worksheet.merge_range(*area, "", self._formats.of(first.style))
        self._add_jumps(sheet)
        for (row, column), cell in sorted(sheet.cells.items()):
            self._write(row, column, cell.value, cell.style)
        if sheet.table:
            self._add_table(sheet, sheet.table, table_name)
        if sheet.filtered and sheet.filtered != sheet.table:
            self._worksheet.autofilter(*sheet.filtered)
        for drop_down in sheet.drop_downs:
            self._add_drop_down(drop_down)
        for (row, column), note in sheet.notes.items():
            self._add_note(row, column, naming.cell_text(note))

    def _write(self, row: int, column: int, value: Value, style: Style) -> None:
        if isinstance(value, str) and value:
            text = self._texts.token_for(naming.fitted(value))
            self._worksheet.write_string(row, column, text, self._formats.of(style))
        elif isinstance(value, datetime) and value == value:  # pandas' missing date is a datetime too
            self._worksheet.write_datetime(row, column, value, self._formats.of_date(style))
        elif value is None or isinstance(value, str | datetime) or not math.isfinite(value):
            self._worksheet.write_blank(row, column, None, self._formats.of(style))
        else:
            self._worksheet.write_number(row, column, float(value), self._formats.of(style))

    def _lay_out(self, sheet: Sheet) -> None:
        for column in sheet.widths.keys() | sheet.column_styles.keys():
            style = sheet.column_styles.get(column)
            width = min(sheet.widths[column], 255) if column in sheet.widths else None
            self._worksheet.set_column(
                column, column, width, style and self._formats.of(style), {"hidden": width == 0}
            )
        for row, height in sheet.heights.items():
            self._worksheet.set_row(row, min(height, 409))
        if any(sheet.frozen):
            self._worksheet.freeze_panes(*sheet.frozen)
        if not sheet.gridlines:
            self._worksheet.hide_gridlines(2)
        if sheet.tab_colour:
            self._worksheet.set_tab_color(sheet.tab_colour)
        self._worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # codes such as 007

    def _set_up_page(self, page: Page) -> None:
        self._worksheet.set_paper(_A4)
        self._worksheet.fit_to_pages(page.across, 0)
        self._worksheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.6)
        self._worksheet.set_footer("&L&8&A&R&8Page &P of &N", {"margin": 0.3})
        self._worksheet.set_h_pagebreaks(page.breaks[:_MAX_BREAKS])
        if page.landscape:
            self._worksheet.set_landscape()
        if page.repeat_rows:
            self._worksheet.repeat_rows(0, page.repeat_rows - 1)
        if page.repeat_columns:
            self._worksheet.repeat_columns(0, page.repeat_columns - 1)

    def _add_jumps(self, sheet: Sheet) -> None:
        """Before the values, which then replace the links' own text."""
        jumps = [(place, cell.jump, cell.style) for place, cell in sheet.cells.items() if cell.jump]
        for place, jump, style in jumps[:_MAX_JUMPS]:
            target = f"internal:{self._reference(jump.sheet)}!{jump.cell}"
            self._worksheet.write_url(*place, target, self._formats.of(style))

    def _add_table(self, sheet: Sheet, area: Area, name: str) -> None:
        """Excel calls a file damaged unless each header is text, unique and the same as its cell."""
        cells = [
            sheet.cells.get((area.top, column), Cell(None)) for column in range(area.left, area.right + 1)
        ]
        headers: list[str] = []
        for cell in cells:
            text = tidy(naming.cell_text("" if cell.value is None else str(cell.value), 250)) or "Column"
            headers.append(naming.first_free(naming.numbered(text, " "), headers))
        columns = [{"header": header} for header in headers]
        self._worksheet.add_table(
            *area, {"name": name, "columns": columns, "style": None, "banded_rows": False}
        )
        for column, (header, cell) in enumerate(zip(headers, cells, strict=True), area.left):
            self._write(area.top, column, header, cell.style)

    def _add_drop_down(self, drop_down: DropDown) -> None:
        source = self._choices(drop_down)
        if source:
            options = {"validate": "list", "source": source, "show_error": drop_down.strict}
            self._worksheet.data_validation(*drop_down.area, options)

    def _choices(self, drop_down: DropDown) -> str | None:
        """None where Excel cannot hold the list: a part of it would refuse valid entries."""
        if drop_down.sheet:
            sheet, column = self._reference(drop_down.sheet), f"${column_letters(drop_down.column)}"
            return f"=OFFSET({sheet}!{column}$1,1,0,MAX(1,COUNTA({sheet}!{column}:{column})-1),1)"
        listed = naming.cell_text(",".join(drop_down.options))
        if len(listed) > _MAX_LIST or listed.count(",") != len(drop_down.options) - 1:
            return None
        return '"{}"'.format(listed.replace('"', '""'))

    def _add_note(self, row: int, column: int, note: str) -> None:
        lines = sum(len(line) // _NOTE_LETTERS + 1 for line in note.split("\n"))
        size = {"width": _NOTE_WIDTH, "height": (lines + 1) * _NOTE_LINE}
        self._worksheet.write_comment(row, column, note, {**size, "font_size": 9})

    def _reference(self, sheet: str) -> str:
        return naming.quoted(self._titles.get(sheet, sheet))
