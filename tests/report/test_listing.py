"""How tables print."""

import io

import openpyxl
import pytest

from xlplanner.books.drawing import draw
from xlplanner.report import look
from xlplanner.report.by_product import by_product


@pytest.mark.parametrize(
    ("periods", "sites", "pages", "repeated"), [(5, 1, 1, None), (24, 1, 2, "$A:$A"), (52, 2, 4, "$A:$B")]
)
def test_many_periods_go_over_several_pages_that_repeat_the_names(periods, sites, pages, repeated):
    amounts = {(f"Site {site}", "Soup"): [12_000.0] * periods for site in range(sites)}
    sheet = by_product("Stock", "Site", [f"W{at}" for at in range(periods)], amounts, look.Labels("kg", ""))
    drawn = openpyxl.load_workbook(io.BytesIO(draw([sheet])))["Stock"]
    assert (drawn.page_setup.fitToWidth or 1, drawn.print_title_cols) == (pages, repeated)
