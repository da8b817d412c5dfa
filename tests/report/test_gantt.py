import itertools
from datetime import datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from xlplanner.report.gantt import CHANGEOVER, Bar, gantt_sheet
from xlplanner.report.gantt_scale import Span


def at(minutes):
    return datetime(2027, 1, 4) + timedelta(minutes=minutes)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 200), min_size=2, max_size=30), st.integers(0, 3000))
def test_every_changeover_shows_and_no_cells_overlap(minutes, spare):
    edges = list(itertools.accumulate(minutes, initial=0))
    spans = [Span(f"Product {start}", at(start), at(end)) for start, end in itertools.pairwise(edges)]
    bars = [Bar(span, CHANGEOVER) if n % 2 else Bar(span, "#77AADD", [span]) for n, span in enumerate(spans)]
    sheet = gantt_sheet([Span("Mon", at(0), at(edges[-1] + spare))], {"L1": bars}, {})
    assert sum(cell.style.fill == CHANGEOVER for cell in sheet.cells.values()) == len(bars) // 2
    merged = [
        (r, c) for a in sheet.merges for r in range(a.top, a.bottom + 1) for c in range(a.left, a.right + 1)
    ]
    assert len(merged) == len(set(merged))


def test_a_bar_stands_under_its_hours():
    span = Span("Fruit", at(120), at(300))
    sheet = gantt_sheet(
        [Span("Mon", at(0), at(480))], {"L1": [Bar(span, "#77AADD", [span._replace(label="Mango")])]}, {}
    )
    columns = {cell.value: column for (_, column), cell in sheet.cells.items()}
    (area,) = (a for a in sheet.merges if sheet.cells[a.top, a.left].value == "Mango")
    assert (columns["Fruit"], area.left, area.right + 1) == (
        columns["02:00"],
        columns["02:00"],
        columns["05:00"],
    )


def test_each_page_of_many_lanes_has_the_time_axis():
    sheet = gantt_sheet([Span("Mon", at(0), at(480))], {f"L{n}": [] for n in range(30)}, {})
    axes = [row for (row, _), cell in sheet.cells.items() if cell.value == "02:00"]
    assert [row - 2 for row in axes[1:]] == sheet.page.breaks and len(axes) == 3


def test_the_label_of_a_narrow_bar_stands_upright():
    bars = [Bar(Span("A101", at(0), at(5)), "#77AADD"), Bar(Span("A102", at(5), at(300)), "#EE8866")]
    sheet = gantt_sheet([Span("Mon", at(0), at(480))], {"L1": bars}, {}, by_label=True)
    upright = {cell.value: cell.style.upright for cell in sheet.cells.values()}
    assert (upright["A101"], upright["A102"]) == (True, False)


def test_a_name_that_does_not_fit_is_cut_but_a_quantity_is_left_out():
    spans = [Span("Mangosteen", at(0), at(8)), Span("12,345,678", at(8), at(16))]
    bars = [Bar(span._replace(label="F"), "#77AADD", [span]) for span in spans]
    sheet = gantt_sheet([Span("Mon", at(0), at(480))], {"L1": bars}, {})
    assert [cell.value[0] for cell in sheet.cells.values() if str(cell.value).endswith("…")] == ["M"]
