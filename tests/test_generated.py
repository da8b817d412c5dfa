"""What is generated is current. If not, run `python -m install.generate`."""

import openpyxl
import pytest

import xlplanner
from install import generate, picture
from xlplanner import examples


def content(path):
    """Not the bytes, which differ with the libraries' versions."""
    return {
        sheet.title: (
            [
                [(c.value, c.number_format, c.comment and c.comment.text) for c in row]
                for row in sheet.iter_rows()
            ],
            [(str(rule.sqref), rule.formula1) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(path)
    }


@pytest.mark.parametrize(("name", "source"), generate.workbooks().items())
def test_a_workbook_is_current(name, source, tmp_path):
    assert content(generate.ROOT / "workbooks" / name) == content(xlplanner.new(source, tmp_path / name))


@pytest.mark.parametrize("name", generate.pages())
def test_a_page_is_current(name):
    assert (generate.ROOT / "docs" / name).read_text(encoding="utf-8") == generate.pages()[name]


def test_the_picture_is_current(tmp_path):
    """If not, run `python -m install.picture`."""
    assert picture.stamp_of(picture.redrawn(tmp_path)).encode() in picture.PICTURE.read_bytes()


@pytest.mark.parametrize("name", examples.names())
def test_an_example_has_no_problems(name):
    assert xlplanner.check(generate.ROOT / "workbooks" / f"{name}.xlsx") == []


def test_the_template_has_help_and_drop_downs():
    rates = openpyxl.load_workbook(generate.ROOT / "workbooks" / "lines-template.xlsx")["Rates"]
    assert all(header.comment.text for header in rates[1])
    lists = [rule.formula1 for rule in rates.data_validations.dataValidation]
    assert ["Products" in lists[0], "Lines" in lists[1]] == [True, True]
