"""The manual's commands and code run, its links lead somewhere, and its first plan is as it says."""

import itertools
import re
import shlex
import threading
import time
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import xlplanner
from xlplanner.cli import commands, verbs
from xlplanner.solving.standing import Standing

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
ELSEWHERE = ("--scheduler", "doctor", "xlwings")  # they need a cluster or Excel, and have tests of their own


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(verbs, "stop_on_signals", threading.Event)  # Ctrl-C stays with pytest


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", TEXTS[page], re.DOTALL)


def commands_in(page):
    lines = (line for block in blocks(page, "sh") for line in block.splitlines())
    called = (shlex.split(line, comments=True) for line in lines if line.startswith("xlplanner "))
    return [words[1:] for words in called if set(words).isdisjoint(ELSEWHERE)]


def type_the_tables(page, path):
    """Each table follows its sheet's name in bold."""
    workbook = openpyxl.load_workbook(path)
    for name, table in re.findall(r"^\*\*(\w+)\*\*[^|]*((?:\|.*\n)+)", TEXTS[page], re.MULTILINE):
        headers, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        columns = {cell.value: cell.column for cell in workbook[name][1]}
        for (number, row), at in itertools.product(enumerate(rows, 2), range(len(headers))):
            workbook[name].cell(number, columns[headers[at]], typed(row[at]))
    workbook.save(path)


def typed(text):
    if re.fullmatch(r"[\d.]+", text):
        return float(text)
    return datetime.fromisoformat(text) if text[:1].isdigit() else text or None


@pytest.mark.parametrize("page", [page for page in PAGES if commands_in(page) and page != "first-plan.md"])
def test_the_commands_of_a_page_run(page, monkeypatch):
    """Each search ends with its first plan. A workbook that the page does not make is the planner's own."""
    monkeypatch.setattr(Standing, "is_within", lambda standing, gap: standing.cost is not None)
    for verb, *words in commands_in(page):
        for book in (word for word in words[: None if verb == "solve" else 1] if word.endswith(".xlsx")):
            if not Path(book).exists():
                xlplanner.new("tiny", book)
        done = CliRunner().invoke(commands, [verb, *words], obj=time.monotonic(), catch_exceptions=False)
        assert done.exit_code == 0, (verb, words, done.output)


def test_the_first_plan_is_as_its_page_says():
    new, check, solve = commands_in("first-plan.md")
    CliRunner().invoke(commands, new)
    type_the_tables("first-plan.md", new[-1])
    assert CliRunner().invoke(commands, check).output == "No problems.\n"
    verdict = CliRunner().invoke(commands, solve, obj=time.monotonic()).stdout.splitlines()[0]
    assert f"\n    {verdict}\n" in TEXTS["first-plan.md"]


@pytest.mark.parametrize(
    "code",
    [code for page in PAGES for code in blocks(page, "python") if not any(w in code for w in ELSEWHERE)],
)
def test_the_code_of_a_page_runs(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out


def anchors_in(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_the_links_of_a_page_lead_somewhere(page):
    for link, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", TEXTS[page]):
        target = PAGES[page].parent / link if link else PAGES[page]
        assert target.exists() and (not anchor or anchor in anchors_in(target)), (link, anchor)
