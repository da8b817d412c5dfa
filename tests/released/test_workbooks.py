"""Workbooks as releases wrote them, a folder for each format. Add to them, but never change or renew one."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import xlplanner
from xlplanner import plants
from xlplanner.books.parts.contents import FORMAT_NAME, FORMAT_VERSION
from xlplanner.planning.inputs import book_of, read_inputs

HERE = Path(__file__).parent
TEMPLATES = sorted(HERE.glob("format-*/*-template.xlsx"))
SOLVED = sorted(set(HERE.glob("format-*/*.xlsx")) - set(TEMPLATES))


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.stem}")


def test_each_plant_type_has_a_template_and_a_solved_workbook():
    for paths in (TEMPLATES, SOLVED):
        kept = {
            dict(row[:2] for row in openpyxl.load_workbook(own)["Settings"].values)["Plant type"]
            for own in paths
        }
        assert kept == set(plants.FOLDERS)


def objective_in(workbook):
    rows = workbook["Summary"].values
    return next(row[1] for row in rows if row[0] in ("Cost", "Profit", "Makespan"))


@each(SOLVED)
def test_a_solved_workbook_audits_to_its_figure_and_keeps_all_its_sheets(path, tmp_path):
    before = openpyxl.load_workbook(path)
    assert f"format-{before.defined_names[FORMAT_NAME].value}" == path.parent.name
    result = xlplanner.audit(copy := shutil.copy(path, tmp_path))
    assert (result.status, result.problems) == ("feasible", [])
    assert result.objective == pytest.approx(objective_in(before), abs=1e-3)
    after = openpyxl.load_workbook(copy)
    assert after.sheetnames == before.sheetnames
    for name in [*xlplanner.read(path), "Schedule"]:
        assert list(after[name].values) == list(before[name].values), name


@each(TEMPLATES)
def test_every_sheet_column_and_setting_of_a_template_is_still_read(path):
    inputs, workbook = read_inputs(book_of(path), {}), openpyxl.load_workbook(path)
    read = {layout.grid.name: layout for layout in inputs.found}
    assert set(workbook.sheetnames) - set(read) == {"Guide"}
    assert [
        layout.others for layout in read.values() if layout.others and layout.declared.sheet != "Settings"
    ] == []
    assert [layout.missing for layout in read.values() if layout.missing] == []
    settings = {row[0] for row in workbook["Settings"].iter_rows(min_row=2, values_only=True)}
    assert settings <= {column.header for column in inputs.kind.settings.columns.values()}


def test_a_workbook_of_a_newer_format_is_refused_and_left_alone(tmp_path):
    workbook = openpyxl.load_workbook(SOLVED[0])
    workbook.defined_names[FORMAT_NAME].value = str(FORMAT_VERSION + 1)
    workbook.save(path := tmp_path / "Newer.xlsx")
    before = path.read_bytes()
    with pytest.raises(xlplanner.InputError, match=r"written by a newer xlplanner.*Update xlplanner"):
        xlplanner.solve(path)
    assert path.read_bytes() == before
