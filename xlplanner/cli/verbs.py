"""The commands that read, plan and write workbooks."""

import sys
import threading
from collections.abc import Sequence
from typing import NoReturn

import click

from xlplanner import plants
from xlplanner.cli import terminal
from xlplanner.cli.common import (
    BAD_INPUT,
    DONE,
    input_argument,
    json_option,
    or_refuse,
    out_option,
    overrides_in,
    refusing,
    scheduler_option,
    set_option,
    status_of,
    stop_on_signals,
    time_limit_option,
)
from xlplanner.tables.problems import errors, refusal


@click.command(epilog=f"The plant types are: {', '.join(plants.FOLDERS)}.")
@click.argument("source")
@click.argument("book")
def new(source: str, book: str) -> None:
    """Write the workbook BOOK.

    SOURCE is a plant type for an empty template, an example's name (such as tiny or paints), or a folder of CSV files.
    Put a name of several words in quotes.
    """
    from xlplanner import planning

    path = or_refuse(lambda: planning.new(source, book), as_json=False)
    click.echo(f"Wrote {path}")


@click.command()
@input_argument
@set_option
@json_option
def check(source: str, settings: Sequence[str], as_json: bool) -> None:
    """List every problem in the data. No solver runs.

    INPUT is an .xlsx or .xlsm file, or a folder of CSV files.
    """
    from xlplanner import planning

    problems = or_refuse(lambda: planning.check(source, settings=overrides_in(settings)), as_json)
    terminal.show_check(problems, as_json)
    sys.exit(BAD_INPUT if errors(problems) else DONE)


@click.command()
@click.argument("sources", metavar="INPUT...", nargs=-1, required=True)
@out_option
@time_limit_option
@click.option(
    "--freeze-until", metavar="TIME", help="Keep all that started before TIME, and add nothing before it."
)
@scheduler_option
@set_option
@json_option
@click.pass_obj
def solve(
    began: float,
    sources: Sequence[str],
    out: str | None,
    time_limit: str | None,
    freeze_until: str | None,
    scheduler: str | None,
    settings: Sequence[str],
    as_json: bool,
) -> None:
    """Plan, and write the result sheets. Ctrl-C keeps the best plan so far.

    INPUT is an .xlsx or .xlsm file, which is backed up first, or a folder of CSV files. Several are solved
    side by side, each within its own time limit.
    """
    stop = stop_on_signals()
    from xlplanner.planning.desks import solve_since

    given = {"Time limit": time_limit, "Freeze until": freeze_until}
    with refusing(as_json, began):
        overrides = overrides_in(
            [*settings, *(f"{name}={value}" for name, value in given.items() if value is not None)]
        )
        if len(sources) > 1 or scheduler:
            _solve_many(sources, out, overrides, scheduler, stop, as_json)
        with terminal.ProgressLine() as progress:
            result = solve_since(began, sources[0], out, overrides, progress.show, stop)
    terminal.show_result(result, as_json)
    sys.exit(status_of(result))


def _solve_many(
    sources: Sequence[str],
    out: str | None,
    overrides: dict[str, str],
    scheduler: str | None,
    stop: threading.Event,
    as_json: bool,
) -> NoReturn:
    from xlplanner.planning.batch import solve_each

    if out:
        raise refusal(
            "--out takes one INPUT and no cluster. Leave it out, and each is solved in place after a backup."
        )
    results = terminal.show_each(
        zip(sources, solve_each(sources, overrides, scheduler, stop), strict=True), as_json
    )
    sys.exit(max(map(status_of, results)))


@click.command()
@click.argument("source", metavar="BOOK")
@set_option
@json_option
@click.pass_obj
def audit(began: float, source: str, settings: Sequence[str], as_json: bool) -> None:
    """Check and price the plan as it stands, hand edits included.

    Schedule and Truck loads are left alone, and the other result sheets are drawn anew.
    """
    from xlplanner import planning

    with refusing(as_json, began):
        result = planning.audit(source, settings=overrides_in(settings))
    terminal.show_result(result, as_json)
    sys.exit(status_of(result))


@click.command()
@click.argument("source", metavar="BOOK")
@out_option
@click.option("--plans", metavar="FOLDER", help="Also write each scenario's full plan into a workbook there.")
@time_limit_option
@scheduler_option
@set_option
@json_option
@click.pass_obj
def compare(
    began: float,
    source: str,
    out: str | None,
    plans: str | None,
    time_limit: str | None,
    scheduler: str | None,
    settings: Sequence[str],
    as_json: bool,
) -> None:
    """Solve the base data and the Scenarios, and write the Comparison."""
    stop = stop_on_signals()
    from xlplanner import planning

    with refusing(as_json, began):
        overrides = overrides_in([*settings, *([] if time_limit is None else [f"Time limit={time_limit}"])])
        result = planning.compare(
            source, out=out, plans=plans, settings=overrides, scheduler=scheduler, stop=stop
        )
    terminal.show_result(result, as_json)
    sys.exit(min(map(status_of, result.scenarios.values())))


@click.command()
@click.argument("source", metavar="BOOK")
@click.argument("book", metavar="NEXT")
@click.option("--at", required=True, metavar="TIME", help='Such as "2027-01-06 03:00".')
def roll(source: str, book: str, at: str) -> None:
    """Write the workbook NEXT, which opens with this plan's state at TIME."""
    from xlplanner import planning

    for warning in or_refuse(lambda: planning.roll(source, book, at=at), as_json=False):
        click.echo(f"warning: {warning}", err=True)
    click.echo(f"Wrote {book}")
