"""What programs may rely on. Add to these lists, but take nothing away. docs/commands.md names it all."""

import dataclasses
import functools
import inspect
import json
import re
from pathlib import Path

import click
import pytest

import xlplanner
import xlplanner.addin
from xlplanner.cli import commands, terminal

PAGE = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
FUNCTIONS = {
    "new": "(source, book)",
    "read": "(source)",
    "check": "(source, *, settings=None)",
    "solve": "(source, *, out=None, time_limit=None, freeze_until=None, settings=None, progress=None, stop=None)",
    "solve_many": "(sources, *, time_limit=None, settings=None, scheduler=None, stop=None)",
    "audit": "(source, *, settings=None)",
    "roll": "(source, book, *, at)",
    "compare": "(source, *, out=None, plans=None, time_limit=None, settings=None, scheduler=None, stop=None)",
}
CLASSES = {
    "Result": "status verdict objective bound seconds costs is_hours problems path scenarios is_refused gap tables",
    "Progress": "seconds objective bound is_hours gap",
    "Problem": "sheet cell severity message",
}
COMMANDS = {
    "new": "source book",
    "check": "source --set --json",
    "solve": "sources --out --time-limit --freeze-until --scheduler --set --json",
    "audit": "source --set --json",
    "compare": "source --out --plans --time-limit --scheduler --set --json",
    "roll": "source book --at",
    "addin install": "--dir",
    "addin status": "--dir",
    "addin remove": "--dir",
    "doctor": "",
}
JSON = "status objective bound seconds costs problems"


def bare_signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([own.replace(annotation=own.empty) for own in parameters]))


def attributes(kind):
    properties = (
        name for name, own in vars(kind).items() if isinstance(own, property | functools.cached_property)
    )
    return {name for name in (*(own.name for own in dataclasses.fields(kind)), *properties) if name[0] != "_"}


def leaves(group, prefix=""):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from leaves(command, f"{name} ")
        else:
            yield prefix + name, " ".join(parameter.opts[0] for parameter in command.params)


def test_the_package_offers_these_names():
    assert set(xlplanner.__all__) == {*FUNCTIONS, *CLASSES, "InputError"}
    assert {
        name: bare_signature(getattr(xlplanner.addin, name)) for name in xlplanner.addin.__all__
    } == dict.fromkeys(("check", "plan", "stop"), "()")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_its_arguments(name):
    assert bare_signature(getattr(xlplanner, name)) == FUNCTIONS[name]
    assert f"`{name}{FUNCTIONS[name]}`" in PAGE


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_keeps_its_attributes(name):
    assert attributes(getattr(xlplanner, name)) == set(CLASSES[name].split())
    assert [own for own in CLASSES[name].split() if f"`{own}`" not in PAGE] == []


def test_the_commands_keep_their_arguments_and_options():
    assert dict(leaves(commands)) == COMMANDS
    options = re.findall(r"--[a-z-]+", " ".join(COMMANDS.values()))
    assert [
        own for own in (*(f"xlplanner {name}" for name in COMMANDS), *options) if f"`{own}" not in PAGE
    ] == []


def test_the_json_keeps_its_fields(capsys):
    problem = xlplanner.Problem("Rates", "B2", "warning", "Check it.")
    result = xlplanner.Result(status="feasible", verdict="", problems=[problem])
    terminal.show_result(dataclasses.replace(result, scenarios={"Base": result}), as_json=True)
    terminal.show_check([problem], as_json=True)
    terminal.show_each([("Week.xlsx", result)], as_json=True)
    text, decoder, shown = capsys.readouterr().out, json.JSONDecoder(), []
    while text := text.lstrip():
        answer, end = decoder.raw_decode(text)
        text, shown = text[end:], [*shown, answer]
    compared, checked, many = shown
    assert set(compared) == {*JSON.split(), "scenarios"}
    assert set(compared["scenarios"][0]) == {*JSON.split(), "name"}
    assert set(many["results"][0]) == {*JSON.split(), "input"}
    assert checked == {
        "problems": [{"sheet": "Rates", "cell": "B2", "severity": "warning", "message": "Check it."}]
    }
