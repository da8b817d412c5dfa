"""Writes the files that follow from the source: `python -m install.generate`. A test checks that they are current."""

from pathlib import Path

import xlplanner
from install import build_addin
from xlplanner import examples, plants
from xlplanner.report.reference import reference_page

ROOT = Path(__file__).resolve().parents[1]


def workbooks() -> dict[str, str]:
    """The source of each file in `workbooks/`."""
    templates = {f"{name.replace(' ', '-')}-template.xlsx": name for name in plants.FOLDERS}
    return templates | {f"{name}.xlsx": name for name in examples.names()}


def pages() -> dict[str, str]:
    """The text of each generated file in `docs/`."""
    kinds = {name.replace(" ", "-"): plants.load(name) for name in plants.FOLDERS}
    return {f"{stem}-sheets.md": reference_page(k.name, k.settings, k.sheets) for stem, k in kinds.items()}


def main() -> None:
    for name, source in workbooks().items():
        (ROOT / "workbooks" / name).unlink(missing_ok=True)
        xlplanner.new(source, ROOT / "workbooks" / name)
    for name, text in pages().items():
        (ROOT / "docs" / name).write_text(text, encoding="utf-8", newline="\n")
    build_addin.main()


if __name__ == "__main__":
    main()
