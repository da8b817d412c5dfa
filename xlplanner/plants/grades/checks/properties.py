"""The reactors' values: each is known, and each combination gives at most one grade."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from xlplanner.plants.changeovers import check_figures, check_pairs
from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.checks.sizes import MOST_ROWS
from xlplanner.plants.grades.data import Values
from xlplanner.plants.grades.loading import values_by_grade
from xlplanner.tables.names import Names, is_known
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Table, Tables
from xlplanner.tables.words import listing, suggestion


def _are_read(tables: Tables) -> bool:
    """If not, that is reported, and all that follows from them would be reported as well."""
    own: list[Table[Any]] = [tables[declared] for declared in (sheets.Reactor, sheets.Grade, sheets.Property)]
    names = ("reactor", "grade", "value")
    return all(is_known(t) and len([*t.sound(*names)]) == len(t.entries) for t in own) and all(
        len(tables[declared].entries) <= most for declared, most in MOST_ROWS.items()
    )


def _spelt(entry: Entry[Any], field: str, values: Names) -> Iterator[Problem]:
    text = getattr(entry.row, field)
    if text is None or field in entry.faulty:
        return
    if found := values.find(text):
        entry.row = replace(entry.row, **{field: found})
    else:
        known = list(values.spellings.values())
        cause = f'no grade has the value "{text}" for {values.thing}.{suggestion(text, known)}'
        yield entry.fault(
            field, f"{cause} Properties has {listing(known) or 'none'}. Correct it here or there."
        )


def _values_are_known(tables: Tables) -> Iterator[Problem]:
    if not _are_read(tables):
        return
    properties = tables[sheets.Property]
    first = Names("any reactor", properties.name, (row.value for row in properties.rows))
    for own in properties.entries:
        yield from _spelt(own, "value", first)
    values: dict[str | None, Names] = {None: first}
    for entry in tables[sheets.Reactor].entries:
        name = entry.row.reactor
        values[name] = Names(name, properties.name, (r.value for r in properties.rows if r.reactor == name))
        yield from _spelt(entry, "set_up_for", values[name])
    for declared, owner in ((sheets.Changeover, "resource"), (sheets.UnderWay, "reactor")):
        table: Table[Any] = tables[declared]
        for row, field in itertools.product(table.sound(owner), ("source", "target")):
            yield from _spelt(row, field, values[getattr(row.row, owner)])


def _grades_are_told_apart(tables: Tables) -> Iterator[Problem]:
    if not _are_read(tables):
        return
    entries = {entry.row.grade: entry for entry in tables[sheets.Property].entries}
    given = {(row.grade, row.reactor) for row in tables[sheets.Property].rows}
    for grade, entry in entries.items():
        if lacking := [
            row.reactor for row in tables[sheets.Reactor].rows if (grade, row.reactor) not in given
        ]:
            cure = "Give it one for each reactor or, if it is only made during changeovers, none."
            yield entry.problem("value", f"{grade} has no value for {listing(lacking)}. {cure}")
    firsts: dict[Values, str] = {}
    for grade, values in values_by_grade(tables).items():
        if (first := firsts.setdefault(values, grade)) != grade:
            cause = f"{grade} and {first} are both {listing(values)}."
            yield entries[grade].problem("value", f"{cause} Correct one, or plan them as one grade.")


def _changeovers_are_complete(tables: Tables) -> Iterator[Problem]:
    table = tables[sheets.Changeover]
    yield from check_figures(table)
    if not _are_read(tables) or any(entry.faulty for entry in table.entries):
        return
    every = list(itertools.permutations(set(values_by_grade(tables).values()), 2))
    pairs = {
        row.reactor: sorted(
            {(a[at], b[at]) for a, b in every if a[:at] + a[at + 1 :] == b[:at] + b[at + 1 :]}
        )
        for at, row in enumerate(tables[sheets.Reactor].rows)
    }
    yield from check_pairs(table, pairs)
    if every and not any(row.cost for row in table.rows):
        cause = "no changeover has a Cost, so the plan may change more often than it needs to."
        cure = "Give each a Cost in Changeovers, even if it is 1."
        yield Problem(table.name if table.layout else None, None, "warning", f"{cause} {cure}")


CHECKS = (_values_are_known, _grades_are_told_apart, _changeovers_are_complete)
