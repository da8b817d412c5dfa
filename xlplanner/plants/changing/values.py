"""The value that a scenario's Set to, Add or Times gives."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from xlplanner.plants.changing.fault import ChangeFault
from xlplanner.plants.scenarios import Change
from xlplanner.tables.entries import read_cell, unit_scale
from xlplanner.tables.kinds import Duration, Number, PointInTime, text_of
from xlplanner.tables.notation import BadCell, Notation
from xlplanner.tables.schema import Column, Row
from xlplanner.tables.table import Table


def with_change(row: Row, figure: Column, change: Change, table: Table[Any]) -> Row:
    value, was = _value(getattr(row, figure.field), figure, change, table), getattr(row, figure.field)
    followers = [
        own.field
        for own in row.columns.values()
        if own.default_from == figure.field and getattr(row, own.field) == was
    ]
    any_row: Any = row
    changed_row: Row = replace(any_row, **dict.fromkeys([figure.field, *followers], value))
    return changed_row


def _value(was: Any, figure: Column, change: Change, table: Table[Any]) -> object:
    layout = table.layout
    scale = unit_scale(figure, layout.units.get(figure.field, "") if layout else "", ())[0]
    way = "set_to" if change.set_to else "add" if change.add else "times"
    try:
        if change.set_to:
            return read_cell(change.set_to[0], figure, change.set_to[1], scale)
        if isinstance(figure.kind, PointInTime) and change.add and was is not None:
            hours = _signed(Duration(), *change.add, 1.0)
            return was + (timedelta(hours=hours) if isinstance(was, datetime) else hours)
        if not isinstance(figure.kind, Number):
            raise BadCell(f"{figure.header} is not a number. Use Set to.")
        if was is None:  # no limit, or no such cost, stays so
            return None
        value = was + _signed(figure.kind, *change.add, scale) if change.add else was * (change.times or 0.0)
        return figure.kind.read(round(value) if figure.kind.whole else value, Notation())
    except BadCell as fault:
        raise ChangeFault(way, f"for {figure.header} of {table.name}, {fault}") from None


def _signed(kind: Number, cell: object, notation: Notation, scale: float) -> float:
    text = text_of(cell).replace("\u2212", "-")
    size = (
        abs(cell) if isinstance(cell, int | float) else text.lstrip("+- ") if isinstance(cell, str) else cell
    )
    return replace(kind, above_zero=False).read(size, notation, scale) * (-1 if text.startswith("-") else 1)
