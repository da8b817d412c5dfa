"""Which rows of its sheet a scenario's change is for, and a new row where there is none."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Any

from xlplanner.plants.calendar import day_named
from xlplanner.plants.changing.fault import ChangeFault
from xlplanner.plants.scenarios import Change
from xlplanner.plants.settings import Settings
from xlplanner.tables import words
from xlplanner.tables.kinds import PointInTime, Ref
from xlplanner.tables.schema import Column, Row
from xlplanner.tables.table import Entry, Table, Tables


class Rows:
    def __init__(
        self, tables: Tables, declared: type[Row], entry: Entry[Change], groups: dict[str, list[str]]
    ) -> None:
        self._tables, self._declared, self._entry, self._groups = tables, declared, entry, groups
        self._table: Table[Any] = tables[declared]
        self._change = entry.row
        self._new_values: dict[str, dict[str, object]] = {}  # by the made-up name that gives them
        self._wanted = self._names()

    @property
    def are_new_without_a_column(self) -> bool:
        return self._spans_time or any(map(self._new_values.get, self._wanted))

    def entries(self, figure: Column | None) -> list[Entry[Any]]:
        fitting = [entry for entry in self._table.entries if figure and self._fits(entry.row, self._wanted)]
        return fitting or [self._new_entry(self._wanted, figure)]

    @property
    def _spans_time(self) -> bool:
        return {"start", "end"} <= self._declared.columns.keys() and not self._declared.key

    def _names(self) -> list[str]:
        """As the data spell them. A name may hold a comma itself."""
        known = {words.same(name): name for name in self._every_name()}
        text = self._change.names or ""
        names = (
            [text] if words.same(text) in known else [name for name in re.split("[,;]", text) if name.strip()]
        )
        for position, name in enumerate(names):
            if words.same(name) not in known and (values := self._made_up(words.tidy(name), position)):
                known[words.same(name)], self._new_values[words.tidy(name)] = words.tidy(name), values
            elif words.same(name) not in known:
                hint = words.suggestion(name, known.values())
                raise ChangeFault(
                    "names", f'nothing in the data is called "{name.strip()}".{hint} Correct the name.'
                )
        return [known[words.same(name)] for name in names]

    def _made_up(self, name: str, position: int) -> dict[str, object]:
        """What a name that the data lack gives a new row: its key, such as a rush order's, or its day."""
        declared = self._declared
        if len(declared.key) == 1 and position == 0 and not self._change.figure:
            return {declared.key[0]: name}
        has_periods = any(row.dated_by for row in self._tables.by_row)
        if self._spans_time and isinstance(declared.columns["start"].kind, PointInTime) and not has_periods:
            settings = next(own for row, own in self._tables.by_row.items() if issubclass(row, Settings))
            if day := day_named(name, settings.rows[0].start):
                return {"start": day, "end": day + timedelta(days=1)}
        return {}

    def _every_name(self) -> Iterator[str]:
        for declared, table in self._tables.by_row.items():
            yield from (name for row in table.rows if declared is not Change for name in names_in(row))

    def _fits(self, row: Row, names: Iterable[str]) -> bool:
        own = set(names_in(row))
        return own.union(*(self._groups.get(name, ()) for name in own)).issuperset(names)

    def _new_entry(self, names: list[str], figure: Column | None) -> Entry[Any]:
        """For what no row names yet: a copy of the row that holds in its place, or else a row of its own."""
        values = {field: value for name in names for field, value in self._fields_for(name)}
        usual = [
            row
            for row in self._table.rows
            if all(getattr(row, field) in (None, value) for field, value in values.items())
        ]
        if figure and usual and self._declared.key:
            row = replace(max(usual, key=lambda row: len(list(names_in(row)))), **values)
        else:
            lacking = [
                own for own in self._declared.columns.values() if own.required and own.field not in values
            ]
            if not names or any(own is not figure for own in lacking):
                needs = words.listing([own.header for own in lacking if own is not figure])
                raise ChangeFault(
                    "names",
                    f"no row of {self._table.name} fits, and a new one needs {needs or 'a name under For'}. Add one.",
                )
            row = self._declared(
                **dict.fromkeys((own.field for own in lacking), 0.0), **self._usual(values, figure), **values
            )
        self._table.entries.append(Entry(row, self._entry.sheet, self._entry.places, set()))
        return self._table.entries[-1]

    def _usual(self, values: dict[str, object], figure: Column | None) -> dict[str, object]:
        """On a sheet by period, a change starts from the main sheet's figure."""
        main = (
            own
            for row, own in self._tables.by_row.items()
            if f"{row.sheet} by period" == self._declared.sheet
        )
        rows = (
            row
            for table in main
            for row in table.rows
            if all(getattr(row, key) == values.get(key) for key in row.key)
        )
        row = next(rows, None)
        return {figure.field: getattr(row, figure.field)} if figure and row else {}

    def _fields_for(self, name: str) -> Iterator[tuple[str, object]]:
        if name in self._new_values:
            return iter(self._new_values[name].items())
        for declared, table in self._tables.by_row.items():
            for row in (
                row for row in table.rows if len(declared.key) == 1 and getattr(row, declared.key[0]) == name
            ):
                refs = (
                    own
                    for own in self._declared.columns.values()
                    if isinstance(own.kind, Ref) and own.kind.sheet == declared.sheet
                )
                if ref := next(refs, None):
                    return iter([(ref.field, name)])
                if declared.dated_by and self._spans_time:
                    return iter([(field, getattr(row, field)) for field in declared.dated_by])
        plain = (own.field for own in self._declared.columns.values() if self._is_named(own.field, name))
        if field := next(plain, None) or self._field_for_group(name):
            return iter([(field, name)])
        raise ChangeFault(
            "names", f'no row of {self._table.name} is for "{name}", and none can be. Check Sheet and For.'
        )

    def _field_for_group(self, name: str) -> str | None:
        """A Resource that may be a stage as well as a unit."""
        own = self._declared.columns.get("resource")
        is_wider = own is not None and isinstance(own.kind, Ref) and not own.kind.checked
        return "resource" if is_wider and any(name in wider for wider in self._groups.values()) else None

    def _is_named(self, field: str, name: str) -> bool:
        return any(
            getattr(row, field, None) == name for table in self._tables.by_row.values() for row in table.rows
        )


def names_in(row: Row) -> Iterator[str]:
    values = (getattr(row, field) for field, own in row.columns.items() if not own.kind.numeric)
    return (value for value in values if isinstance(value, str) and value)
