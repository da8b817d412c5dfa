"""What the tests of the live book and of the add-in share."""

import sys
import threading
from datetime import datetime

import openpyxl
import pytest

from tests.books.live import engine, office

# On Linux the locale encodes a file's name, and LibreOffice takes it for UTF-8.
HARD_NAME = "Mo's plan & (1)=" + ("é 計画" if sys.getfilesystemencoding() == "utf-8" else "e")


@pytest.fixture(scope="session")
def services():
    with office.running_office() as started:
        yield started


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real one."""
    folder = tmp_path / "O'Neill & Søn"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("XDG_DOCUMENTS_DIR", str(folder / "Documents"))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return folder


@pytest.fixture
def excel(services, home):
    with engine.excel_on(services) as app:
        yield app


def at_once():
    """A stop that leaves only the plan made by rule, which is always the same."""
    stop = threading.Event()
    stop.set()
    return stop


def tab(book, name):
    """The sheet itself, to do to it what a planner would."""
    return book.impl._document.Sheets.getByName(name)


def titles(book):
    return list(book.impl._document.Sheets.ElementNames)


def cell(book, place):
    sheet, address = place.split("!")
    return tab(book, sheet).getCellRangeByName(address)


def add_formulas(book, *formulas):
    """Into column A of a new sheet Mine."""
    book.impl._document.Sheets.insertNewByName("Mine", 0)
    for row, formula in enumerate(formulas, 1):
        cell(book, f"Mine!A{row}").Formula = formula


def saved(book, folder):
    path = folder / "saved.xlsx"
    book.api.SaveCopyAs(path)
    return path


def reopened(book, folder):
    return openpyxl.load_workbook(saved(book, folder))


def look(sheet):
    """LibreOffice keeps 15 digits, and Summary's Time taken differs."""

    def plain(value):
        if isinstance(value, datetime):
            return round(value.timestamp())
        return round(value, 6) if isinstance(value, float) else value

    rows = [row for row in sheet.iter_rows() if row[0].value != "Time taken"]
    cells = {
        c.coordinate: (plain(c.value), bool(c.font.b), c.fill.patternType and c.fill.fgColor.rgb[2:])
        for row in rows
        for c in row
        if c.value is not None
    }
    merges = {str(area) for area in sheet.merged_cells.ranges}
    return cells, merges, {table.name: table.ref for table in sheet.tables.values()}, len(sheet._charts)
