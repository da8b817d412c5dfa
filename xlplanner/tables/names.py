"""Names that one sheet defines and others use: unknown ones and duplicates."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from xlplanner.tables import words
from xlplanner.tables.problems import Problem
from xlplanner.tables.synonyms import is_total
from xlplanner.tables.table import Entry, R, Table

_MOST_COMPARISONS = 50_000  # each hint compares with all names, which is slow where a whole column is wrong


class Names:
    """The names of one kind of thing, found whatever their letter case."""

    def __init__(self, thing: str, sheet: str, names: Iterable[str]) -> None:
        self.thing, self.sheet = thing, sheet
        self.spellings: dict[str, str] = {}
        for name in names:
            self.spellings.setdefault(words.same(name), name)
        self._exact = set(self.spellings.values())
        self._messages: dict[str, str] = {}

    def find(self, name: str) -> str | None:
        return name if name in self._exact else self.spellings.get(words.same(name))

    def unknown(self, name: str) -> str:
        if name not in self._messages:
            known = self.spellings.values()
            hint = self._hint(name) if len(self._messages) * len(known) < _MOST_COMPARISONS else ""
            has = f" {self.sheet} has {words.listing(list(known)) or 'none'}." if len(known) <= 8 else ""
            cure = f"Correct the name, or add the {self.thing} to {self.sheet}."
            self._messages[name] = f'there is no {self.thing} "{name}".{hint}{has} {cure}'
        return self._messages[name]

    def _hint(self, name: str) -> str:
        if is_total(name):
            return f" A last row of that name in {self.sheet} counts as totals, so it must stand higher up."
        for other in self.spellings.values():
            if name.isdecimal() and other.lstrip("0") == name.lstrip("0"):
                return f' Did you mean "{other}"? Excel drops leading zeros unless the cell is formatted as Text.'
        return words.suggestion(name, self.spellings.values())


def is_known(table: Table[Any], *fields: str) -> bool:
    """If its names are not, that is reported, and each use of them would be reported as well."""
    return table.whole and any(table.sound(*fields))


def resolve(table: Table[Any], field: str, names: Names) -> Iterator[Problem]:
    """Give each name in a column its defining spelling, or report it."""
    for entry in table.sound(field):
        name = getattr(entry.row, field)
        if name is None:
            continue
        found = names.find(name)
        if found is None:
            entry.faulty.add(field)
            yield entry.problem(field, names.unknown(name))
        elif found != name:
            entry.row = replace(entry.row, **{field: found})


def find_duplicates(table: Table[R], declared: type[R]) -> Iterator[Problem]:
    if not declared.key:
        return
    firsts: dict[tuple[str, ...], Entry[R]] = {}
    same = cache(words.same)
    for entry in table.sound(*declared.key):
        values = [getattr(entry.row, field) or "" for field in declared.key]
        first = firsts.setdefault(tuple(map(same, values)), entry)
        if first is entry:
            continue
        entry.faulty.update(declared.key)
        parts = [
            f'{declared.columns[field].header} "{value}"'
            if value
            else f"a blank {declared.columns[field].header}"
            for field, value in zip(declared.key, values, strict=True)
        ]
        field = next((name for name in declared.key if first.cell(name) != entry.cell(name)), declared.key[0])
        message = f"this is a duplicate of the row at {first.cell(field)}, with {words.listing(parts)}."
        yield entry.problem(field, f"{message} Keep one of the two rows, or rename one.")
