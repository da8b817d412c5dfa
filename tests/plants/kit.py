"""For the tests of every plant type: sheets typed as text, and a search in this process."""

import time

from xlplanner.planning.inputs import read_inputs
from xlplanner.solving.standing import Standing
from xlplanner.solving.task import Bound, Found, Score
from xlplanner.tables.grid import Grid


class RowBook:
    """Each sheet is a list of dicts, or text with a row on each line and commas between its cells."""

    def __init__(self, sheets):
        self._grids = {name: Grid(name, rows_of(sheet)) for name, sheet in sheets.items() if sheet}
        self.sheet_names = list(self._grids)

    def grid(self, name):
        return self._grids[name]

    def result_grid(self, name):
        return None


def rows_of(sheet):
    if isinstance(sheet, str):
        return [[cell.strip() or None for cell in line.split(",")] for line in sheet.strip().splitlines()]
    headers = list(dict.fromkeys(header for row in sheet for header in row))
    return [headers, *([row.get(header) for header in headers] for row in sheet)]


def inputs_of(sheets, **settings):
    return read_inputs(RowBook(sheets), {"Start": "2027-01-04", **settings})


class DirectLink:
    """It holds each sound plan to the audit. Given a tick, its clock goes down by that at each look.

    `news` is the plan that the search hears of next.
    """

    def __init__(self, audit, plant, news=None, seconds=600.0, tick=0.0):
        def judge(plan):
            verdict = audit(plant, plan)
            assert verdict.unmet is not None, verdict.breaches
            return Score(verdict.unmet, verdict.cost)

        self.standing, self.news, self._seconds, self._tick = Standing(judge), news, seconds, tick
        self._began = time.monotonic()

    def seconds_left(self):
        self._seconds -= self._tick
        return self._seconds if self._tick else self._seconds - (time.monotonic() - self._began)

    def send(self, message):
        if isinstance(message, Found) and message.sound:
            self.standing.offer(message.plan)
        elif isinstance(message, Bound):
            self.standing.claimed_bound = max(self.standing.claimed_bound, message.value)

    def take_best(self):
        plan, self.news = self.news, None
        return plan

    def take_draft(self):
        return None
