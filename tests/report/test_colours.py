"""Colours as colour-blind readers see them (Machado, Oliveira and Fernandes 2009), and as a grey printer does."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest

from xlplanner.report import gantt, look

SIGHTS = {
    "usual": np.eye(3),
    "no red": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "no green": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "no blue": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array(
    [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]]
)  # white is 1
MARKS = (gantt.CHANGEOVER, gantt.CLEANING, gantt.BLOCKED, gantt.DOWNTIME)


def lab(colour, sight="usual"):
    shown = np.array([int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)])
    light = np.where(shown > 0.04045, ((shown + 0.055) / 1.055) ** 2.4, shown / 12.92)
    xyz = TO_XYZ @ np.clip(SIGHTS[sight] @ light, 0, 1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def apart(one, other):
    return min(np.linalg.norm(lab(one, sight) - lab(other, sight)) for sight in SIGHTS)


def apart_in_grey(one, other):
    return abs(lab(one)[0] - lab(other)[0])


def test_the_measure_confuses_what_such_readers_confuse():
    assert apart("#CC6633", "#779922") < 10 < np.linalg.norm(lab("#CC6633") - lab("#779922")) / 4


@pytest.mark.parametrize("colours", [look.BARS[:8], look.SERIES[:8], look.CURVES[:6], MARKS])
def test_colour_blind_readers_tell_them_apart(colours):
    assert [pair for pair in combinations(colours, 2) if apart(*pair) < 12] == []


@pytest.mark.parametrize("colours", [look.BARS[:4], look.SERIES[:6], look.CURVES[:4], MARKS])
def test_the_first_ones_differ_in_grey(colours):
    assert [pair for pair in combinations(colours, 2) if apart_in_grey(*pair) < 7] == []


def test_parts_of_a_column_that_touch_differ_in_grey():
    assert [pair for pair in pairwise(look.SERIES) if apart_in_grey(*pair) < 12] == []


def test_work_is_lighter_than_all_other_bars_and_darker_than_idle_time():
    assert [pair for pair in product(look.BARS, (*MARKS, look.PAPER)) if apart_in_grey(*pair) < 7] == []
