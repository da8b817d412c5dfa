"""Applying a scenario's changes to a copy of the tables."""

import re
from dataclasses import replace
from typing import Any

from xlplanner.plants.changing.fault import ChangeFault
from xlplanner.plants.changing.rows import Rows, names_in
from xlplanner.plants.changing.values import with_change
from xlplanner.plants.scenarios import Change, Groups
from xlplanner.tables import words
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Column, Row
from xlplanner.tables.table import Entry, Table, Tables


def changed(tables: Tables, scenario: str, groups: Groups, problems: list[Problem]) -> Tables:
    """A copy of sound tables with one scenario's changes."""
    copy = Tables(
        {
            row: replace(own, entries=[replace(e, faulty=set()) for e in own.entries])
            for row, own in tables.by_row.items()
        }
    )
    for entry in tables[Change].entries:
        if words.same(entry.row.scenario) == words.same(scenario):
            try:
                _Changer(copy, entry, groups(copy)).apply()
            except ChangeFault as fault:
                problems.append(entry.problem(fault.field, fault.message))
    return copy


class _Changer:
    def __init__(self, tables: Tables, entry: Entry[Change], groups: dict[str, list[str]]) -> None:
        self._change = entry.row
        sheets = {row: tables[row].name for row in tables.by_row if row is not Change}
        wanted = words.same_label(self._change.target)
        found = [
            row
            for row, name in sheets.items()
            if wanted in (words.same_label(name), words.same_label(row.sheet))
        ]
        if not found:
            hint = words.suggestion(self._change.target, sheets.values())
            raise ChangeFault(
                "target", f'there is no input sheet "{self._change.target}".{hint} Correct the name.'
            )
        self._declared: type[Row] = found[0]
        self._table: Table[Any] = tables[self._declared]
        self._rows = Rows(tables, self._declared, entry, groups)

    def apply(self) -> None:
        change = self._change
        figure = self._figure() if change.figure else None
        if figure is None and not self._rows.are_new_without_a_column:
            raise ChangeFault(
                "figure", f"Column is blank. Enter the column of {self._table.name} that is to change."
            )
        if figure and sum(way is not None for way in (change.set_to, change.add, change.times)) != 1:
            raise ChangeFault(
                "set_to", "it takes exactly one of Set to, Add and Times. Fill in one of the three."
            )
        entries = self._rows.entries(figure)
        if figure:
            self._change_all(self._joined(entries, figure), figure)

    def _joined(self, entries: list[Entry[Any]], figure: Column) -> list[Entry[Any]]:
        """Where like rows add up, as in Demand, it is their sum that changes."""
        if self._declared.key or self._declared.across is None or figure.field != self._declared.across[1]:
            return entries
        firsts: dict[tuple[str, ...], Entry[Any]] = {}
        for entry in entries:
            if (first := firsts.setdefault(tuple(names_in(entry.row)), entry)) is not entry:
                total = getattr(first.row, figure.field) + getattr(entry.row, figure.field)
                first.row, entry.row = (
                    replace(first.row, **{figure.field: total}),
                    replace(entry.row, **{figure.field: 0.0}),
                )
        return list(firsts.values())

    def _change_all(self, entries: list[Entry[Any]], figure: Column) -> None:
        if not self._change.set_to and all(getattr(entry.row, figure.field) is None for entry in entries):
            raise ChangeFault(
                "figure", f"{figure.header} is blank in these rows, so nothing would change. Use Set to."
            )
        for entry in entries:
            entry.row = with_change(entry.row, figure, self._change, self._table)

    def _figure(self) -> Column:
        figure = self._declared.by_label.get(
            words.same_label(re.sub(r"\s*\(.*\)$", "", self._change.figure or ""))
        )
        if figure is None:
            headers = [own.header for own in self._declared.columns.values()]
            hint = (
                words.suggestion(self._change.figure or "", headers)
                or f" It has {words.listing(headers, most=20)}."
            )
            raise ChangeFault("figure", f'{self._table.name} has no column "{self._change.figure}".{hint}')
        return figure
