"""A small invented plant whose sheets a test replaces, and what is read from it."""

import xlsxwriter

from tests.plants.kit import RowBook, rows_of
from xlplanner.planning.inputs import book_of, read_inputs

PLANT = {
    "Periods": "Period,Start,End\nMon,2027-01-04 06:00,2027-01-04 18:00\nTue,2027-01-05 06:00,2027-01-05 18:00",
    "Lines": "Line\nJ1\nJ2",
    "Products": "Product\nMango\nPlain",
    "Rates": "Product,Line,Rate\nMango,J1,10\nPlain,J1,10",
    "Demand": "Product,Period,Quantity\nMango,Mon,5\nPlain,Tue,7",
}


def read(sheets, **settings):
    return read_inputs(RowBook(PLANT | sheets), settings)


def read_workbook(path, sheets, finish):
    """`finish` gets the worksheets by name, to merge cells or add tables."""
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True}) as workbook:
        worksheets = {name: workbook.add_worksheet(name) for name, text in (PLANT | sheets).items() if text}
        for name, worksheet in worksheets.items():
            for number, row in enumerate(rows_of((PLANT | sheets)[name])):
                worksheet.write_row(number, 0, row)
        finish(worksheets)
    return read_inputs(book_of(path), {})


def values(inputs, sheet, *fields):
    table = next(table for row, table in inputs.tables.by_row.items() if row.sheet == sheet)
    return [tuple(getattr(row, field) for field in fields) for row in table.rows]


def demand(inputs):
    return values(inputs, "Demand", "product", "period", "quantity")


def only_problem(inputs):
    assert len(inputs.problems) == 1, list(map(str, inputs.problems))
    return f"{inputs.problems[0].severity} {inputs.problems[0]}"
