"""Every time has a date and lies within the plan, and the planner is told what is rounded."""

from collections.abc import Iterator

from xlplanner.plants.dates import check_horizon, check_start
from xlplanner.plants.network import sheets
from xlplanner.plants.network.data import HOUR, Flow, seconds
from xlplanner.plants.network.loading import calendar_of, durations, flow_of, instant, rounded, step_of
from xlplanner.plants.network.shares import shares_in
from xlplanner.plants.spans import check_spans
from xlplanner.report.look import duration
from xlplanner.tables.notation import BadCell
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Tables
from xlplanner.tables.words import count

_MOMENTS: dict[type[Row], tuple[str, ...]] = {
    sheets.Settings: ("horizon",),
    sheets.Delivery: ("arrival",),
    sheets.Demand: ("due",),
    sheets.Downtime: ("start", "end"),
    sheets.UnderWay: ("start", "end"),
}
_MOST_ROUNDINGS = 10  # that are named one by one


def _the_start_is_known(tables: Tables) -> Iterator[Problem]:
    if tables[sheets.Task].entries:
        yield from check_start(tables[sheets.Settings].entries[0], tables, _MOMENTS)
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar_of(tables))


def _the_horizon_is_known(tables: Tables) -> Iterator[Problem]:
    entry, calendar = tables[sheets.Settings].entries[0], calendar_of(tables)
    if entry.faulty & {"horizon", "goal", "start"}:
        return
    if entry.row.horizon is None and entry.row.goal == "profit":
        cause = "the Goal profit counts the stock at the Horizon, and there is none."
        yield entry.problem("goal", f"{cause} Add the setting Horizon, in hours or as a date.")
    yield from check_horizon(entry, calendar)


def _transfers_lie_within_the_plan(tables: Tables) -> Iterator[Problem]:
    settings, calendar = tables[sheets.Settings].rows[0], calendar_of(tables)
    for delivery in tables[sheets.Delivery].sound("arrival"):
        if instant(calendar, delivery.row.arrival) < 0:
            cause = "this is before the plan's start, so it is left out."
            yield delivery.problem(
                "arrival", f"{cause} Count it in the Opening stock, or move it.", "warning"
            )
    last = settings.horizon if settings.goal == "profit" else None
    for entry in tables[sheets.Demand].sound("due"):
        if (due := instant(calendar, entry.row.due)) < 0:
            cause = "this is before the plan's start, so it is shipped at the start."
            yield entry.problem("due", f"{cause} Move it, or delete it if it has gone.", "warning")
        elif last is not None and due > instant(calendar, last):
            cause = "this is after the Horizon, so nothing is made for it."
            yield entry.problem("due", f"{cause} To plan it, move the Horizon.", "warning")


def _batches_under_way_are_possible(tables: Tables) -> Iterator[Problem]:
    calendar, known = calendar_of(tables), {(row.task, row.unit) for row in tables[sheets.Task].rows}
    for entry in tables[sheets.UnderWay].sound("task", "unit", "start", "end", "shares"):
        row = entry.row
        if known and (row.task, row.unit) not in known:
            yield entry.fault(
                "unit", f"Tasks has no row for {row.task} on {row.unit}. Correct it, or add one."
            )
        if instant(calendar, row.start) >= 0:
            cause = f"this is not before the plan's start, {calendar.say(0)}."
            yield entry.fault("start", f"{cause} Correct it, or enter the batch in Schedule and lock it.")
        elif row.end is not None and instant(calendar, row.end) <= instant(calendar, row.start):
            yield entry.fault(
                "end", "the batch does not end after its Start. Correct End, or leave it blank."
            )
        try:
            shares_in(row.shares, _flows_of(tables, row.task))
        except BadCell as fault:
            yield entry.fault("shares", str(fault))


def _flows_of(tables: Tables, task: str) -> list[Flow]:
    """Empty if one of them is at fault."""
    entries = [entry for entry in tables[sheets.Flow].entries if entry.row.task == task]
    return [] if any(entry.faulty for entry in entries) else [flow_of(entry.row, None) for entry in entries]


def _durations_fit_the_step(tables: Tables) -> Iterator[Problem]:
    step, is_given = step_of(tables), bool(tables[sheets.Settings].rows[0].time_step)
    odd = [own for own in durations(tables) if step and rounded(own[2], step) != seconds(own[2])]
    for number, (entry, field, hours) in enumerate(odd[:_MOST_ROUNDINGS], 1):
        size, longer = _said(step or 0), _said(rounded(hours, step))
        which = f"the Time step of {size}" if is_given else f"the time step of {size}, chosen for this plant"
        others = len(odd) - number if number == _MOST_ROUNDINGS else 0
        more = f" So are {count(others, 'more time')}." if others > 1 else " So is one more." * others
        yield entry.problem(
            field,
            f"{hours:g} h does not fit {which}, and is rounded up to {longer}.{more} The plan, its bound and "
            "the audit use the rounded time. For a closer fit, enter a shorter Time step.",
            "warning",
        )


def _said(time: int) -> str:
    return f"{time:,} s" if time % 60 else duration(time / HOUR)


CHECKS = (
    _the_start_is_known,
    _the_horizon_is_known,
    _transfers_lie_within_the_plan,
    _batches_under_way_are_possible,
    _durations_fit_the_step,
)
