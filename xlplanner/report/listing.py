"""Tables with a header row, as a whole sheet or as a part of one."""

import itertools
import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from xlplanner.report import look
from xlplanner.report.sheet import Area, Page, Records, Sheet, Style, Value

_SECTIONS = re.compile('(?:"[^"]*"|[^;"])+')
_WIDEST = 45
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 95, 230  # letters; the latter prints at about 7 points


@dataclass(frozen=True)
class Heading:
    text: str
    number_format: str | None = None
    wrap_at: float | None = None  # the width of a column of sentences


@dataclass(frozen=True)
class Listing:
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Value]]
    stressed: Collection[int] = ()  # rows
    total: Sequence[Value] | None = None  # shown below the rows, but no part of the records

    @property
    def records(self) -> Records:
        return Records([heading.text for heading in self.headings], self.rows)


def listing_sheet(name: str, listing: Listing, if_empty: str = "", filters: bool = True) -> Sheet:
    sheet = Sheet(name, frozen=(1, 1), gridlines=False, tab_colour=look.INK, records=listing.records)
    put_listing(sheet, 0, listing)
    sheet.page = _page_for(listing.headings, sum(sheet.widths.values()))
    if not listing.rows and if_empty:
        sheet.put(1, 0, if_empty, look.ASIDE)
        sheet.frozen = (1, 0)
    elif filters:
        sheet.filtered = Area(0, 0, len(listing.rows), len(listing.headings) - 1)
    return sheet


def _page_for(headings: Sequence[Heading], width: float) -> Page:
    """Many periods go over several pages, each with the rows' names. A row with sentences stays in one piece."""
    if width <= _LANDSCAPE_WIDTH or any(heading.wrap_at for heading in headings):
        return Page(landscape=width > _PORTRAIT_WIDTH, repeat_rows=1)
    names = len(list(itertools.takewhile(lambda heading: not heading.number_format, headings[:2])))
    return Page(across=math.ceil(width / _LANDSCAPE_WIDTH), repeat_rows=1, repeat_columns=names or 1)


def put_listing(sheet: Sheet, top: int, listing: Listing, left: int = 0) -> int:
    """It widens columns as needed, and gives the first row below."""
    sheet.heights[top] = 20
    rows = [*listing.rows, *([listing.total] if listing.total else [])]
    stressed = {*listing.stressed, len(listing.rows)}
    for column, heading in enumerate(listing.headings, left):
        values = [row[column - left] for row in rows]
        header, *styles = (aligned(base, heading) for base in (look.HEADER, look.BODY, look.TOTAL))
        sheet.put(top, column, heading.text, header)
        for number, value in enumerate(values):
            sheet.put(top + 1 + number, column, value, styles[number in stressed])
        width = heading.wrap_at or min(
            max([1.1 * len(heading.text) + 4.5, *(_width(v, heading) for v in values)]), _WIDEST
        )
        sheet.widths[column] = max(width, sheet.widths.get(column, 0))
        _wrap_long_texts(sheet, top + 1, column, values)
    return top + 1 + len(rows)


def aligned(base: Style, heading: Heading) -> Style:
    """Figures stand to the right, clear of the filter's button and of the text beside them."""
    if heading.number_format is None:
        return base
    if base is look.HEADER:
        return replace(base, align="right", indent=2)
    padded = ";".join(f"{section}_W_)" for section in _SECTIONS.findall(heading.number_format))
    return replace(base, number_format=padded, align="right")


def _width(value: Value, heading: Heading) -> float:
    shape = (heading.number_format or "").split(";")[0]
    if isinstance(value, datetime):
        return len(shape) + 4
    if isinstance(value, int | float):
        return len(f"{value:,.0f}") + 1.15 * len(shape.removeprefix("#,##0").replace('"', "")) + 4
    return 1.1 * len(value or "") + 2


def _wrap_long_texts(sheet: Sheet, top: int, column: int, values: Sequence[Value]) -> None:
    width = sheet.widths[column]
    for row, value in enumerate(values, top):
        if isinstance(value, str) and len(value) > width - 2:
            sheet.restyle(row, column, wrap=True)
            sheet.heights[row] = max(look.height_for(value, width), sheet.heights.get(row, 0))
