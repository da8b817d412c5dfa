"""Reading one sheet's cells into typed rows."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from xlplanner.tables import words
from xlplanner.tables.figures import matrix_places
from xlplanner.tables.grid import Formatted, Unreadable, address, is_blank
from xlplanner.tables.kinds import Number, Ref, text_of
from xlplanner.tables.layout import Layout
from xlplanner.tables.matrices import names_for
from xlplanner.tables.notation import BadCell, Notation
from xlplanner.tables.problems import Problem, Severity
from xlplanner.tables.schema import Column
from xlplanner.tables.table import Entry, Place, RowPlaces, Table

_DASHES = frozenset("-\u2013\u2014")
_UNREAD = object()


def read_cell(cell: object, column: Column, notation: Notation, scale: float) -> object:
    if isinstance(cell, Unreadable):
        raise BadCell(cell.message)
    if is_blank(cell):
        if column.required:
            raise BadCell(f"{column.header} is blank. Fill it in, or delete the row. {column.help}")
        return column.default
    if isinstance(cell, str) and isinstance(column.kind, Number) and cell.strip(" \xa0€$£") in _DASHES:
        if column.default is None and not column.required:
            raise BadCell("a dash could mean 0 or none, which differ here. Enter 0, or leave the cell blank.")
        cell = 0  # as accounting formats show it
    return column.kind.read(cell, notation, scale)


def unit_scale(column: Column, unit: str, labels: Collection[str]) -> tuple[float, str | None]:
    """The factor for a header's unit, and a warning if it is none that Settings names."""
    if not unit:
        return 1.0, None
    scale, parts = column.kind.scale(unit)
    known = {"", "unit", "units", "period", *map(words.same_label, labels)}
    if known.issuperset(map(words.same_label, parts)):
        return scale, None
    return scale, (
        f'"{unit}" is not the Unit or Currency of Settings, and only units of time are converted. '
        f"Check that {column.header} is in the same units as the other sheets."
    )


class SheetReader:
    def __init__(self, layout: Layout, notation: Notation, problems: list[Problem]) -> None:
        self._layout, self._notation, self._problems = layout, notation, problems
        self._columns = layout.declared.columns
        self._absent = {column.field for column in layout.missing}
        self._defaults = {name: column.default for name, column in self._columns.items()}
        self._borrowed = {name: c.default_from for name, c in self._columns.items() if c.default_from}
        self._scales: dict[tuple[str, str], float] = {}
        self._seen: dict[tuple[str, str, type, object], object] = {}  # long sheets repeat few values
        self._in_percent: set[str] = set()

    def read(self) -> Table[Any]:
        layout = self._layout
        self._problems += layout.problems
        for name, unit in layout.units.items():
            self._scale(name, unit, (layout.header_row, layout.positions[name]))
        rows: Iterable[Mapping[str, Place]] = (RowPlaces(row, layout.positions) for row in layout.rows)
        if layout.matrix:
            rows = list(matrix_places(layout, layout.matrix))
        table = Table(layout.grid.name, list(map(self._entry, rows)), not self._absent, layout)
        if layout.declared.needed and table.whole and not layout.rows:
            message = f"the sheet has no rows yet. Fill it in below the header. {layout.declared.purpose()}"
            self._report((layout.header_row + 1, 0), message)
        return table

    def _report(self, place: Place, message: str, severity: Severity = "error") -> None:
        self._problems.append(Problem(self._layout.grid.name, address(*place), severity, message))

    def _scale(self, name: str, unit: str, place: Place) -> float:
        if (name, unit) not in self._scales:
            try:
                self._scales[name, unit], doubt = unit_scale(self._columns[name], unit, self._notation.labels)
            except BadCell as fault:
                self._scales[name, unit], doubt = 1.0, None
                self._report(place, str(fault))
            if doubt:
                self._report(place, doubt, "warning")
        return self._scales[name, unit]

    def _entry(self, places: Mapping[str, Place]) -> Entry[Any]:
        layout, values, faulty = self._layout, self._defaults.copy(), self._absent.copy()
        for name in places:
            place = places[name]
            try:
                values[name] = self._value(name, place)
            except BadCell as fault:
                faulty.add(name)
                self._report(place, str(fault))
        for name, lender in self._borrowed.items():
            if values[name] is None:
                values[name] = values[lender]
                if lender in faulty:
                    faulty.add(name)
        return Entry(layout.declared(**values), layout.grid.name, places, faulty)

    def _value(self, name: str, place: Place) -> object:
        layout = self._layout
        cell, unit = layout.grid.cell(*place), layout.units.get(name)
        if unit is None:
            figure = layout.matrix.figure_in(place[0]) if layout.matrix else None
            unit = figure.unit if figure and figure.field == name else ""
        if type(cell) not in (str, int, float):
            return self._read(name, unit, cell, place)
        value = self._seen.get(key := (name, unit, type(cell), cell), _UNREAD)
        if value is _UNREAD:
            value = self._seen[key] = self._read(name, unit, cell, place)
        return value

    def _read(self, name: str, unit: str, cell: object, place: Place) -> object:
        column = self._columns[name]
        if isinstance(column.kind, Ref) and not column.required and not column.default_from:
            word = words.same(text_of(cell))
            if word in column.kind.blanks and word not in names_for(self._layout, column.kind):
                return column.default
        value = read_cell(cell, column, self._notation, self._scale(name, unit, place))
        is_amount = isinstance(column.kind, Number) and not column.kind.is_share
        in_percent = is_amount and isinstance(cell, str | Formatted) and text_of(cell).endswith("%")
        if in_percent and name not in self._in_percent:
            self._in_percent.add(name)
            cause = f"{text_of(cell)} is read as {value:g}: {column.header} is no share of anything."
            self._report(
                place, f"{cause} If that is wrong, enter the amount itself. {column.help}", "warning"
            )
        return value
