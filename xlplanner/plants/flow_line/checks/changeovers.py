"""Checks that the changeovers are complete, and in hours."""

import itertools
import statistics
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.changeovers import check_figures, check_pairs
from xlplanner.plants.flow_line import sheets
from xlplanner.plants.flow_line.loading import calendar_of, rules_of
from xlplanner.tables import words
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Table, Tables


def changeovers_are_in_hours(tables: Tables) -> Iterator[Problem]:
    hours = calendar_of(tables).hours
    lengths = [hours(e.row.end) - hours(e.row.start) for e in tables[sheets.Period].sound("start", "end")]
    for declared in (sheets.Changeover, sheets.ChangeoverRule):
        table: Table[Any] = tables[declared]
        entries = [entry for entry in table.sound("time") if entry.row.time]
        if entries and lengths and statistics.median(e.row.time for e in entries) >= max(lengths) > 0:
            cause = f"Time is read as {words.amount(entries[0].row.time, 'h')}, and most changeovers"
            cure = 'If minutes are meant, head the column "Time (min)".'
            yield entries[0].problem("time", f"{cause} take a whole period or more. {cure}", "warning")


def changeovers_are_complete(tables: Tables) -> Iterator[Problem]:
    problems = [*check_figures(tables[sheets.Changeover]), *check_figures(tables[sheets.ChangeoverRule])]
    rules = rules_of(tables, problems)
    made = list(dict.fromkeys(entry.row.product for entry in tables[sheets.Rate].sound("product")))
    begun = tables[sheets.UnderWay].sound("stage", "product", "end")
    ends = sorted(begun, key=lambda entry: calendar_of(tables).hours(entry.row.end))
    last = {entry.row.stage: entry.row.product for entry in ends}
    pairs = {}
    for row in (entry.row for entry in tables[sheets.Stage].sound("stage", "set_up_for")):
        sources = dict.fromkeys(filter(None, [*made, row.set_up_for or last.get(row.stage)]))
        pairs[row.stage] = itertools.product(sources, made)
    yield from (*problems, *check_pairs(tables[sheets.Changeover], pairs, rules))
