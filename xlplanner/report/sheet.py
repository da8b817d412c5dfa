"""The description of one sheet. Rows and columns count from 0; colours are "#RRGGBB"."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from typing import Any, Literal, NamedTuple

Value = str | float | datetime | None  # text is always text, never a formula


class Area(NamedTuple):
    """Both corners are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Style:
    number_format: str | None = None
    bold: bool = False
    italic: bool = False
    underline: bool = False
    size: float | None = None
    colour: str | None = None
    fill: str | None = None
    align: Literal["left", "center", "right"] | None = None
    valign: Literal["top", "center"] | None = None
    indent: int = 0
    wrap: bool = False
    upright: bool = False  # the text reads upwards
    edges: tuple[Literal["top", "bottom", "left", "right"], ...] = ()  # thin lines
    edge_colour: str | None = None


@lru_cache(maxsize=256)
def _changed(style: Style, **changes: Any) -> Style:
    """A long table asks for the same few, cell after cell."""
    return replace(style, **changes)


@dataclass(frozen=True)
class Jump:
    """A link to a cell of the same workbook."""

    sheet: str
    cell: str


@dataclass(frozen=True)
class Cell:
    value: Value
    style: Style = Style()
    jump: Jump | None = None


@dataclass(frozen=True)
class Series:
    """Its figures stand on the chart's own sheet."""

    name: str
    xs: Area
    ys: Area
    colour: str
    dashed: bool = False


@dataclass(frozen=True)
class Axis:
    title: str = ""
    number_format: str | None = None
    least: float | datetime | None = None
    most: float | datetime | None = None
    step: float | None = None  # in days where the axis shows dates


@dataclass(frozen=True)
class Chart:
    kind: Literal["stacked columns", "lines"]  # lines join x-y points, with no markers
    title: str
    series: Sequence[Series]
    x: Axis
    y: Axis
    row: int
    column: int
    width: int = 900  # pixels
    height: int = 360


@dataclass(frozen=True)
class DropDown:
    """Offers fixed `options`, or the names that stand below the header in a column of another sheet."""

    area: Area
    options: Sequence[str] = ()
    sheet: str | None = None
    column: int = 0
    strict: bool = True  # False lets the planner type something else


@dataclass
class Page:
    landscape: bool = True
    across: int = 1  # it is shrunk to so many pages' width
    repeat_rows: int = 0
    repeat_columns: int = 0
    breaks: list[int] = field(default_factory=list)  # rows that start a new page


@dataclass(frozen=True)
class Records:
    """A sheet's content as one plain table, for CSV files and pandas."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]


@dataclass
class Sheet:
    name: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)  # each shows its first cell
    widths: dict[int, float] = field(default_factory=dict)  # in characters; 0 hides a column
    heights: dict[int, float] = field(default_factory=dict)  # in points
    column_styles: dict[int, Style] = field(default_factory=dict)  # for cells that are yet to be typed
    frozen: tuple[int, int] = (0, 0)  # rows and columns
    filtered: Area | None = None
    table: Area | None = None  # an Excel table, with its header row and at least one row below
    charts: list[Chart] = field(default_factory=list)
    notes: dict[tuple[int, int], str] = field(default_factory=dict)  # in new workbooks only
    drop_downs: list[DropDown] = field(default_factory=list)
    gridlines: bool = True
    tab_colour: str | None = None
    page: Page = field(default_factory=Page)
    records: Records | None = None

    def put(self, row: int, column: int, value: Value, style: Style | None = None) -> None:
        self.cells[row, column] = Cell(value, style or Style())

    def restyle(self, row: int, column: int, **changes: Any) -> None:
        cell = self.cells[row, column]
        self.cells[row, column] = Cell(cell.value, _changed(cell.style, **changes), cell.jump)

    def span(self, area: Area, value: Value, style: Style) -> None:
        """One value across several cells."""
        self.put(area.top, area.left, value, style)
        if (area.top, area.left) != (area.bottom, area.right):
            self.merges.append(area)
