"""The README's picture: `python -m install.picture`. It needs LibreOffice, poppler's tools and the extra "bench".

It shows the Gantt sheet of a kept plan, as today's xlplanner draws it. A stamp in the file tells if it is current.
"""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl

import xlplanner

ROOT = Path(__file__).resolve().parents[1]
PICTURE = ROOT / "docs" / "gantt.png"
_PLAN = ROOT / "tests" / "released" / "format-1" / "yogurt.xlsx"
_SHARE_OF_THE_PAGE = 0.5


def redrawn(folder: Path) -> Path:
    book = Path(shutil.copy(_PLAN, folder))
    xlplanner.audit(book)
    return book


def stamp_of(book: Path) -> str:
    """Of what the sheet holds, since the pixels differ with the fonts."""
    sheet = openpyxl.load_workbook(book)["Gantt"]
    cells = [(cell.value, cell.fill.fgColor.rgb) for row in sheet.iter_rows() for cell in row]
    return hashlib.sha256(repr((cells, sorted(map(str, sheet.merged_cells.ranges)))).encode()).hexdigest()


def _printed(book: Path) -> Path:
    subprocess.run(["soffice", "--headless", "--convert-to", "pdf", book.name], cwd=book.parent, check=True)
    pdf = book.with_suffix(".pdf")
    pages = subprocess.check_output(["pdftotext", pdf, "-"]).split(b"\f")
    page = str(next(number for number, text in enumerate(pages, 1) if b"\nGantt\n" in text))
    subprocess.run(
        ["pdftoppm", "-png", "-r", "150", "-f", page, "-singlefile", pdf, book.with_suffix("")], check=True
    )
    return book.with_suffix(".png")


def main() -> None:
    from PIL import Image, ImageOps, PngImagePlugin

    with tempfile.TemporaryDirectory() as folder:
        book = redrawn(Path(folder))
        with Image.open(_printed(book)) as page:
            top = page.crop((0, 0, page.width, round(page.height * _SHARE_OF_THE_PAGE)))
        notes = PngImagePlugin.PngInfo()
        notes.add_text("Sheet", stamp_of(book))
        chart = ImageOps.expand(top.crop(ImageOps.invert(top).getbbox()), 8, "white")
        chart.quantize().save(PICTURE, pnginfo=notes, optimize=True)


if __name__ == "__main__":
    main()
