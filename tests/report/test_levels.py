from datetime import datetime, timedelta

from xlplanner.report.levels import Levels, levels_sheet, stepped
from xlplanner.report.look import Labels

START = datetime(2027, 1, 4, 6)


def at(hours):
    return START + timedelta(hours=hours)


def figures(sheet, area):
    return [sheet.cells[area.top, column].value for column in range(area.left, area.right + 1)]


def test_a_level_holds_until_it_changes():
    points = [(at(0), 5), (at(1), 5), (at(2), 0)]
    assert stepped(points, at(4)) == [(at(0), 5), (at(2), 5), (at(2), 0), (at(4), 0)]


def test_each_chart_draws_its_own_figures_and_its_limit_over_the_whole_time():
    first = Levels("Silo 1", {"Clear": [(at(0), 1), (at(2), 3)]}, {"Capacity": 9})
    second = Levels("Silo 2", {"Grey": [(at(1), 4), (at(8), 0)], "Clear": [(at(0), 0), (at(1), 0)]})
    sheet = levels_sheet("Levels", [first, Levels("Unused", {}), second], Labels("t", ""))
    (clear, limit), (grey, clear_again) = (chart.series for chart in sheet.charts)
    assert [figures(sheet, own.ys) for own in (clear, limit, grey)] == [[1, 3], [9, 9], [4, 0]]
    assert (figures(sheet, limit.xs), limit.dashed) == ([at(0), at(8)], True)
    assert clear.colour == clear_again.colour != grey.colour
