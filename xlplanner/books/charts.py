"""Charts, drawn by XlsxWriter, which also stores their figures so that they show without recalculation."""

import itertools
from datetime import datetime, timedelta
from typing import Any

from xlplanner.books.naming import cell_text
from xlplanner.report.sheet import Axis, Chart, Series
from xlplanner.tables.grid import EPOCH_1900, EPOCH_1904

_MAX_SERIES = 255
_TEXT = {"size": 9, "bold": False, "color": "#595959"}
_STROKES = ("solid", "square_dot", "long_dash_dot", "long_dash")  # so that curves differ in grey too
_KINDS = {
    "stacked columns": {"type": "column", "subtype": "stacked"},
    "lines": {"type": "scatter", "subtype": "straight"},
}


def draw_chart(workbook: Any, worksheet: Any, chart: Chart) -> None:
    if not chart.series:
        return
    drawn = workbook.add_chart(_KINDS[chart.kind])
    for series, stroke in zip(chart.series[:_MAX_SERIES], itertools.cycle(_STROKES)):
        drawn.add_series(_series(series, chart, worksheet.name, stroke))
    epoch = EPOCH_1904 if workbook.date_1904 else EPOCH_1900
    across = _axis(chart.x, epoch) | {"line": {"color": "#BFBFBF"}, "label_position": "low"}
    if chart.kind == "stacked columns":
        across["text_axis"] = True  # or Excel spaces periods that are dates by the calendar
    gridlines = {"visible": True, "line": {"color": "#E5E5E5", "width": 0.75}}
    drawn.set_x_axis(across)
    drawn.set_y_axis(_axis(chart.y, epoch) | {"line": {"none": True}, "major_gridlines": gridlines})
    title = {"name": _label(chart.title), "name_font": {"size": 12, "bold": True, "color": "#262626"}}
    drawn.set_title(title if chart.title else {"none": True})
    drawn.set_legend({"position": "bottom", "font": _TEXT})
    drawn.set_chartarea({"border": {"color": "#D9D9D9"}})
    drawn.set_size({"width": chart.width, "height": chart.height})
    drawn.show_hidden_data()
    worksheet.insert_chart(
        chart.row, chart.column, drawn, {"object_position": 2, "description": _label(chart.title)}
    )


def _series(series: Series, chart: Chart, sheet: str, stroke: str) -> dict[str, object]:
    figures = {"name": _label(series.name), "categories": [sheet, *series.xs], "values": [sheet, *series.ys]}
    line = {"color": series.colour, "width": 1.75, "dash_type": "dash" if series.dashed else stroke}
    if chart.kind == "lines":
        return {**figures, "line": line}
    if series.dashed:
        return {**figures, "gap": 60, "fill": {"none": True}, "border": line | {"width": 1}}
    return {**figures, "gap": 60, "fill": {"color": series.colour}, "border": {"none": True}}


def _axis(axis: Axis, epoch: datetime) -> dict[str, object]:
    def figure(limit: float | datetime | None) -> float | None:
        return (limit - epoch) / timedelta(days=1) if isinstance(limit, datetime) else limit

    options = {
        "name": _label(axis.title) or None,
        "name_font": _TEXT,
        "num_font": _TEXT,
        "num_format": axis.number_format,
        "min": figure(axis.least),
        "max": figure(axis.most),
        "major_unit": axis.step,
        "major_tick_mark": "none",
    }
    return {name: value for name, value in options.items() if value is not None}


def _label(text: str) -> str:
    """XlsxWriter takes "Lot!A1" for a reference unless something invisible breaks it up."""
    return cell_text(text, 250).replace("!", "!\u200b")
