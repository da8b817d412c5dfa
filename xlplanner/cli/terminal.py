"""What the command line prints. Progress and problems go to standard error, the outcome to standard output."""

import contextlib
import dataclasses
import io
import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Self

import click

from xlplanner.tables.problems import Problem, errors
from xlplanner.tables.words import count

if TYPE_CHECKING:
    from xlplanner.planning import Progress, Result

_MOST_PROBLEMS = 200
_SECONDS_BETWEEN_LINES = 5.0  # in a log, while nothing changes
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")  # a cell's text must not steer the terminal


def accept_any_text() -> None:
    """A name that the console cannot show must not end the run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


class ProgressLine:
    """One line that rewrites itself on a terminal, and a line for each change in a log."""

    def __init__(self) -> None:
        self._is_live = sys.stderr is not None and sys.stderr.isatty()  # pythonw has none
        self._figures, self._shown_at = "", 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_live and self._figures:
            self._say("\n")

    def show(self, progress: "Progress") -> None:
        best, bound = (_figure(x, progress.is_hours) or "-" for x in (progress.objective, progress.bound))
        gap = "-" if progress.gap is None else f"{progress.gap:.2%}"
        figures = f"best {best:>14}   bound {bound:>14}   gap {gap:>7}"
        if self._is_live:
            self._say(f"\r{progress.seconds:6.1f} s   {figures} ")
        elif figures != self._figures or progress.seconds >= self._shown_at + _SECONDS_BETWEEN_LINES:
            self._say(f"{progress.seconds:6.1f} s   {figures}\n")
            self._shown_at = progress.seconds
        self._figures = figures

    @staticmethod
    def _say(text: str) -> None:
        with contextlib.suppress(OSError):  # a closed terminal is no reason to lose the plan
            click.echo(text, nl=False, err=True)


def show_check(problems: Sequence[Problem], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps({"problems": [dataclasses.asdict(problem) for problem in problems]}))
        return
    _list(problems, to_stderr=False)
    click.echo(_tally(problems))


def show_refusal(problems: Sequence[Problem], as_json: bool, seconds: float) -> None:
    from xlplanner.planning import Result

    verdict = f"{_tally(problems)} Nothing was done."
    show_result(Result(status="no plan", verdict=verdict, problems=problems, seconds=seconds), as_json)


def show_result(result: "Result", as_json: bool) -> None:
    _list(result.problems, to_stderr=True)
    for name, own in result.scenarios.items():
        click.echo(_line(name, own), err=as_json)
    click.echo(result.verdict.translate(_CONTROLS), err=as_json)
    if result.path:
        click.echo(f"Wrote {result.path}", err=as_json)
    if as_json:
        scenarios = [{"name": name, **_as_object(own)} for name, own in result.scenarios.items()]
        click.echo(json.dumps(_as_object(result) | ({"scenarios": scenarios} if scenarios else {})))


def show_each(results: Iterable[tuple[str, "Result"]], as_json: bool) -> list["Result"]:
    """A line for each as it is done."""
    done = []
    for source, result in results:
        is_planned = result.status in ("optimal", "feasible")
        why = "" if is_planned else str(next(iter(errors(result.problems)), result.verdict))
        elsewhere = f"Wrote {result.path}" if result.path and not result.path.is_relative_to(source) else ""
        click.echo(f"{_line(source, result)}  {why or elsewhere}".rstrip().translate(_CONTROLS), err=as_json)
        done.append((source, result))
    if as_json:
        click.echo(
            json.dumps({"results": [{"input": source, **_as_object(result)} for source, result in done]})
        )
    return [result for _, result in done]


def _figure(value: float | None, is_hours: bool) -> str:
    return "" if value is None else f"{value:,.2f}{' h' * is_hours}"


def _line(name: str, result: "Result") -> str:
    objective = f"  {_figure(result.objective, result.is_hours)}".rstrip()
    gap = "" if result.gap is None else f"  gap {result.gap:.2%}"
    return f"{name}: {result.status}{objective}{gap}".translate(_CONTROLS)


def _as_object(result: "Result") -> dict[str, object]:
    figures = {name: getattr(result, name) for name in ("status", "objective", "bound", "seconds")}
    return {
        **figures,
        "costs": dict(result.costs),
        "problems": [dataclasses.asdict(own) for own in result.problems],
    }


def _list(problems: Sequence[Problem], to_stderr: bool) -> None:
    for problem in problems[:_MOST_PROBLEMS]:
        label = click.style(f"{problem.severity}:", fg="red" if problem.severity == "error" else "yellow")
        click.echo(f"{label} {str(problem).translate(_CONTROLS)}", err=to_stderr)
    if len(problems) > _MOST_PROBLEMS:
        click.echo(f"And {len(problems) - _MOST_PROBLEMS:,} more, which --json lists.", err=to_stderr)


def _tally(problems: Sequence[Problem]) -> str:
    wrong = len(errors(problems))
    return (
        f"{count(wrong, 'error')}, {count(len(problems) - wrong, 'warning')}." if problems else "No problems."
    )
