"""Levels over time against their limits, as of silos or materials: a small chart for each, and the figures."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

from xlplanner.report import look
from xlplanner.report.sheet import Area, Axis, Chart, Records, Series, Sheet, Style

Point = tuple[datetime, float]

_ACROSS, _DOWN = 2, 3  # charts on a page
_CHART_COLUMNS, _COLUMN_PIXELS, _CHART_ROWS, _ROW_POINTS = 12, 47, 25, 9.0
_SHOWN = _ACROSS * _CHART_COLUMNS  # columns
_FIGURES = _SHOWN + 1  # after their name
_MOST_CHARTS, _MOST_POINTS = 120, 16_000  # a row has hardly more cells
_TICKS = (1, 2, 3, 6, 12, 24, 48, 168, 336, 672, 2184)  # hours
_MOMENT = Style(number_format=look.MOMENT)
_LIMIT_COLOURS = (look.ALARM, look.FAINT)


@dataclass(frozen=True)
class Levels:
    """One chart. Its curves, such as a silo's grades, are points in order of time, joined by straight lines."""

    title: str
    curves: Mapping[str, Sequence[Point]]
    limits: Mapping[str, float] = field(default_factory=dict)  # drawn dashed; the first in red


def stepped(points: Sequence[Point], end: datetime) -> list[Point]:
    """For a level that holds until its next point."""
    changes = [next(own) for _, own in itertools.groupby(points, key=lambda point: point[1])]
    ends = [*(moment for moment, _ in changes[1:]), end]
    return [
        (at, level) for (since, level), until in zip(changes, ends, strict=False) for at in (since, until)
    ]


def levels_sheet(name: str, charts: Sequence[Levels], labels: look.Labels, if_empty: str = "") -> Sheet:
    """The charts' figures stand in hidden columns. A curve's name has the same colour in all."""
    sheet = Sheet(name, gridlines=False, tab_colour=look.INK)
    sheet.widths = dict.fromkeys(range(_SHOWN), (_COLUMN_PIXELS - 5) / 7) | {_SHOWN: 0}
    charts = [own for own in charts if any(own.curves.values())]
    points = [(own.title, curve, *at) for own in charts for curve, line in own.curves.items() for at in line]
    sheet.records = Records(["Chart", "Curve", "Time", "Level"], points)
    if not charts:
        sheet.put(0, 0, if_empty, look.ASIDE)
        return sheet
    moments = [moment for _, _, moment, _ in points]
    drawer = _Drawer(sheet, labels, min(moments), max(moments))
    for number, own in enumerate(charts[:_MOST_CHARTS]):
        drawer.put(own, *divmod(number, _ACROSS))
    if len(charts) > _MOST_CHARTS:
        sheet.put(len(sheet.heights), 0, f"Only the first {_MOST_CHARTS} are shown.", look.ASIDE)
    return sheet


class _Drawer:
    def __init__(self, sheet: Sheet, labels: look.Labels, start: datetime, end: datetime) -> None:
        self._sheet, self._labels, self._start, self._end = sheet, labels, start, end
        self._colours: dict[str, str] = {}
        self._row = 0

    def put(self, levels: Levels, down: int, across: int) -> None:
        sheet, top, left = self._sheet, down * _CHART_ROWS, across * _CHART_COLUMNS
        sheet.heights |= dict.fromkeys(range(top, top + _CHART_ROWS), _ROW_POINTS)
        sheet.page.breaks += [top] * (down > 0 and not down % _DOWN and not across)
        figures = [*(level for line in levels.curves.values() for _, level in line), *levels.limits.values()]
        shape = "#,##0" if max(figures) >= 10 else "General"
        y = Axis(self._labels.unit, shape, least=0.0 if min(figures) >= -1e-6 else None)
        size = _CHART_COLUMNS * _COLUMN_PIXELS - 8, round((_CHART_ROWS - 1) * _ROW_POINTS * 4 / 3) - 4
        series = list(self._series(levels))
        sheet.charts.append(Chart("lines", levels.title, series, self._time_axis(), y, top + 1, left, *size))

    def _series(self, levels: Levels) -> Iterator[Series]:
        for name, points in levels.curves.items():
            colour = self._colours.setdefault(name, look.CURVES[len(self._colours) % len(look.CURVES)])
            yield from [Series(name, *self._hidden(name, points), colour)] if points else ()
        for (name, limit), colour in zip(levels.limits.items(), itertools.cycle(_LIMIT_COLOURS)):
            yield Series(
                name, *self._hidden(name, [(self._start, limit), (self._end, limit)]), colour, dashed=True
            )

    def _hidden(self, name: str, points: Sequence[Point]) -> tuple[Area, Area]:
        """Across, since figures below the last chart would be printed as empty pages."""
        row, self._row = self._row, self._row + 2
        points = points[:: math.ceil(len(points) / _MOST_POINTS)]
        self._sheet.put(row, _SHOWN, name)
        self._sheet.put(row + 1, _SHOWN, name)
        for column, (moment, level) in enumerate(points, _FIGURES):
            self._sheet.put(row, column, moment, _MOMENT)
            self._sheet.put(row + 1, column, round(level, 6) + 0.0)
            self._sheet.widths[column] = 0
        last = _FIGURES + len(points) - 1
        return Area(row, _FIGURES, row, last), Area(row + 1, _FIGURES, row + 1, last)

    def _time_axis(self) -> Axis:
        """Its ticks fall on round hours."""
        hours = (self._end - self._start) / timedelta(hours=1)
        tick = next((own for own in _TICKS if hours / own <= 7), 168 * math.ceil(hours / 7 / 168))
        least = datetime.combine(self._start.date(), time(self._start.hour if tick < 24 else 0))
        most = max(self._end, least + timedelta(hours=tick))
        return Axis("", "ddd hh:mm" if tick < 24 else "ddd d mmm", least, most, tick / 24)
