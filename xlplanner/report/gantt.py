"""A Gantt chart drawn in cells. Time runs across, in bands that are each one page wide."""

import itertools
import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from xlplanner.report import look
from xlplanner.report.gantt_scale import MOST_COLUMNS, Span, bands_of, columns_of, spread_over, step_for
from xlplanner.report.sheet import Area, Sheet, Style

CHANGEOVER, CLEANING, DOWNTIME, BLOCKED = "#2B2B2B", "#0A46B0", "#858585", "#C62828"  # darker than all work

_BAND_PIXELS = 1240
_LETTER_PIXELS = 6.2  # at the size of the labels
_PAGE_POINTS = 640  # the height that fits a landscape page at this width
_AXIS_POINTS, _LABEL_POINTS, _PARTS_POINTS, _GAP_POINTS = 38, 16, {1: 13, 2: 23}, 2  # parts by their lines
_BAR = Style(
    size=8, align="center", valign="center", wrap=True, edges=("left", "right"), edge_colour=look.WHITE
)


@dataclass(frozen=True)
class Bar:
    span: Span
    colour: str
    parts: Sequence[Span] = ()  # shown below the label


def gantt_sheet(
    periods: Sequence[Span],
    lanes: Mapping[str, Sequence[Bar]],
    legend: Mapping[str, str],
    by_label: bool = False,
) -> Sheet:
    """`periods` is the time to show, and `legend` gives each colour's meaning.

    With `by_label` a bar is known by its label, so its parts give way where room is short.
    """
    step = step_for(periods, [bar.span for bars in lanes.values() for bar in bars if bar.parts])
    bands = list(bands_of(periods, step))
    columns = max((sum(columns_of(period, step) for period in band) for band in bands), default=1)
    lines = 1 if by_label and len(lanes) > _lanes_on_a_page(2) else 2
    drawer = _Drawer(step, columns, lines, by_label)
    drawer.sheet.widths[0] = min(max((len(lane) for lane in lanes), default=0) * 1.15 + 3, 24)
    drawer.put_legend(legend)
    for band, own in itertools.product(bands, _pages(lanes, lines)):
        drawer.put_band(band, own)
    return drawer.sheet


def _lane_points(lines: int) -> int:
    return _LABEL_POINTS + _PARTS_POINTS[lines] + _GAP_POINTS


def _lanes_on_a_page(lines: int) -> int:
    return (_PAGE_POINTS - _AXIS_POINTS - _LABEL_POINTS) // _lane_points(lines)


def _pages(lanes: Mapping[str, Sequence[Bar]], lines: int) -> list[Mapping[str, Sequence[Bar]]]:
    """Lanes that need several pages are shared out, so that each page has the time axis."""
    items, pages = list(lanes.items()), max(math.ceil(len(lanes) / _lanes_on_a_page(lines)), 1)
    size = math.ceil(len(items) / pages)
    return [dict(items[page * size : (page + 1) * size]) for page in range(pages)]


class _Drawer:
    def __init__(self, step: timedelta, columns: int, lines: int, by_label: bool) -> None:
        self.sheet = Sheet("Gantt", gridlines=False, frozen=(0, 1), tab_colour=look.INK)
        self._step, self._columns, self._lines, self._by_label = step, columns, lines, by_label
        self._pixels = min(_BAND_PIXELS // columns, 60)
        width = self._pixels / 12 if self._pixels <= 12 else (self._pixels - 5) / 7
        self.sheet.widths = dict.fromkeys(range(1, columns + 1), width)
        self._row, self._page_points = 0, 0.0

    def _new_row(self, points: float) -> int:
        self.sheet.heights[self._row] = points
        self._row, self._page_points = self._row + 1, self._page_points + points
        return self._row - 1

    def _letters(self, columns: int) -> int:
        return int((columns * self._pixels - 2) / _LETTER_PIXELS)

    def _cut(self, text: str, columns: int, lines: int = 1) -> str:
        letters = self._letters(columns) * lines
        return text if len(text) <= letters else f"{text[: letters - 1]}…" if letters >= 3 else ""

    def put_legend(self, legend: Mapping[str, str]) -> None:
        row, column = self._new_row(16), 1
        for name, colour in legend.items():
            columns = min(math.ceil((min(len(name), 40) + 3) * _LETTER_PIXELS / self._pixels), self._columns)
            if column + columns > self._columns + 1:
                row, column = self._new_row(16), 1
            self.sheet.span(
                Area(row, column, row, column + columns - 1), self._cut(name, columns), _filled(colour)
            )
            column += columns

    def put_band(self, band: Sequence[Span], lanes: Mapping[str, Sequence[Bar]]) -> None:
        points = _AXIS_POINTS + _lane_points(self._lines) * len(lanes)
        if self._page_points + points > _PAGE_POINTS and self._page_points > 100:
            self.sheet.page.breaks.append(self._row)
            self._page_points = 0.0
        self._new_row(8)
        lefts = list(itertools.accumulate((columns_of(period, self._step) for period in band), initial=1))
        title_row, clock_row = self._new_row(17), self._new_row(13)
        for period, left in zip(band, lefts, strict=False):
            self._put_axis(title_row, clock_row, left, period)
        for lane, bars in lanes.items():
            row = self._new_row(_LABEL_POINTS)
            self._new_row(_PARTS_POINTS[self._lines])
            self._new_row(_GAP_POINTS)
            name = Style(bold=True, valign="center", wrap=True, fill=look.PAPER)
            self.sheet.span(Area(row, 0, row + 1, 0), lane, name)
            for period, left in zip(band, lefts, strict=False):
                self._put_lane(row, left, period, bars)

    def _put_axis(self, title_row: int, clock_row: int, left: int, period: Span) -> None:
        columns = columns_of(period, self._step)
        title = f"{period.label} \u2013 {period.start.day} {period.start:%b %Y}"
        title = title if len(title) * 1.3 < self._letters(columns) else self._cut(period.label, columns)
        style = replace(look.HEADER, size=10, align="left", edges=("left",), edge_colour=look.WHITE)
        self.sheet.span(Area(title_row, left, title_row, left + columns - 1), title, style)
        ticks = self._ticks(period)
        for (first, text), (after, _) in itertools.pairwise([*ticks, (columns, "")]):
            style = Style(size=8, colour=look.FAINT, align="left", edges=("left",), edge_colour=look.FAINT)
            text = text if len(text) <= self._letters(after - first) else ""
            self.sheet.span(Area(clock_row, left + first, clock_row, left + after - 1), text, style)

    def _ticks(self, period: Span) -> list[tuple[int, str]]:
        gaps = (timedelta(hours=hours) for hours in (0.25, 0.5, 1, 2, 3, 4, 6, 12, 24, 48, 168, 672))
        fitting = (gap for gap in gaps if not gap % self._step and gap / self._step * self._pixels >= 58)
        gap = next(fitting, self._step * MOST_COLUMNS)
        moments = (
            period.start + gap * number for number in range(math.ceil((period.end - period.start) / gap))
        )
        shape = "%H:%M" if period.end - period.start <= timedelta(days=1) else "%a %H:%M"
        shape = "%a %d %b" if gap >= timedelta(days=1) else shape
        return [(round((moment - period.start) / self._step), f"{moment:{shape}}") for moment in moments]

    def _places(
        self, spans: Sequence[Span], start: datetime, end: datetime, columns: int
    ) -> list[tuple[int, int]]:
        wanted = [
            ((max(s.start, start) - start) / self._step, (min(s.end, end) - start) / self._step)
            for s in spans
        ]
        return spread_over(wanted, columns)

    def _put_lane(self, row: int, left: int, period: Span, bars: Sequence[Bar]) -> None:
        columns, idle_from, second = columns_of(period, self._step), 0, timedelta(seconds=1)
        inside = [
            bar
            for bar in bars
            if bar.span.start < period.end - second and period.start + second < bar.span.end
        ]
        inside.sort(key=lambda bar: bar.span.start)
        places = self._places([bar.span for bar in inside], period.start, period.end, columns)
        for bar, (first, after) in [*zip(inside, places, strict=True), (None, (columns, columns))]:
            if first > idle_from:
                self.sheet.span(
                    Area(row, left + idle_from, row + 1, left + first - 1), None, _filled(look.PAPER)
                )
            if bar and after > first:
                self._put_bar(Area(row, left + first, row + 1, left + after - 1), bar)
            idle_from = after

    def _put_bar(self, area: Area, bar: Bar) -> None:
        columns, style = area.right - area.left + 1, _filled(bar.colour)
        if self._stands_upright(bar, columns):
            self.sheet.span(area, bar.span.label, replace(style, wrap=False, upright=True))
            return
        if not bar.parts:
            fits = len(bar.span.label) <= self._letters(columns)
            self.sheet.span(area, bar.span.label if fits else None, style)
            return
        label = self._cut(bar.span.label, columns)
        self.sheet.span(area._replace(bottom=area.top), label, replace(style, bold=True, wrap=False))
        self._put_parts(area._replace(top=area.bottom), bar)

    def _stands_upright(self, bar: Bar, columns: int) -> bool:
        """Where its label is too long for its width, but not for its height."""
        height = (_LABEL_POINTS + _PARTS_POINTS[self._lines]) * 4 / 3  # pixels
        fits = self._letters(columns) < len(bar.span.label) <= height / _LETTER_PIXELS
        return self._by_label and fits and bar.colour not in (CHANGEOVER, DOWNTIME, BLOCKED)

    def _put_parts(self, area: Area, bar: Bar) -> None:
        """Each in its own place if all names fit there, and else as one list."""
        columns, style = area.right - area.left + 1, _filled(_paler(bar.colour))
        places = self._places(bar.parts, bar.span.start, bar.span.end, columns)
        edges = list(itertools.pairwise([0, *(first for first, _ in places[1:]), columns]))
        texts = [
            self._wrapped(p.label, after - first) for p, (first, after) in zip(bar.parts, edges, strict=True)
        ]
        if not all(texts):
            self.sheet.span(area, self._joined([part.label for part in bar.parts], columns), style)
            return
        for text, (first, after) in zip(texts, edges, strict=True):
            self.sheet.span(area._replace(left=area.left + first, right=area.left + after - 1), text, style)

    def _wrapped(self, text: str, columns: int) -> str:
        """On the lines that there are, or nothing."""
        letters = self._letters(columns)
        lines = textwrap.wrap(text, max(letters, 1), break_long_words=False)
        return (
            "\n".join(lines)
            if len(lines) <= self._lines and all(len(line) <= letters for line in lines)
            else ""
        )

    def _joined(self, labels: Sequence[str], columns: int) -> str:
        """As many names as fit, and how many more there are."""
        for shown in range(min(len(labels), 100), 0, -1):
            more = f" +{len(labels) - shown}" if shown < len(labels) else ""
            if text := self._wrapped(", ".join(labels[:shown]) + more, columns):
                return text
        may_be_cut = len(labels) == 1 and not labels[0][:1].isdigit()  # part of a number would mislead
        return self._cut(labels[0], columns, self._lines) if may_be_cut else ""


def _filled(colour: str) -> Style:
    return replace(
        _BAR, fill=colour, colour=look.WHITE if colour in (CHANGEOVER, CLEANING, DOWNTIME, BLOCKED) else None
    )


def _paler(colour: str) -> str:
    return "#" + "".join(f"{(int(colour[at : at + 2], 16) + 255) // 2:02X}" for at in (1, 3, 5))
