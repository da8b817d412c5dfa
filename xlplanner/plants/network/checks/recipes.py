"""Tasks, their units and their flows fit together."""

import math
from collections import defaultdict
from collections.abc import Iterator

from xlplanner.plants.network import sheets
from xlplanner.tables.names import Names, is_known, resolve
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Tables
from xlplanner.tables.words import amount, listing

_SLACK = 1e-7


def _tasks_and_units_are_known(tables: Tables) -> Iterator[Problem]:
    tasks = tables[sheets.Task]
    if not is_known(tasks, "task", "unit"):
        return
    names = Names("task", tasks.name, (row.task for row in tasks.rows if row.task))
    units = Names("unit", tasks.name, (row.unit for row in tasks.rows if row.unit))
    for declared in (sheets.Task, sheets.Flow, sheets.UnderWay):
        yield from resolve(tables[declared], "task", names)
    yield from resolve(tasks, "unit", units)
    yield from resolve(tables[sheets.UnderWay], "unit", units)
    yield from resolve(tables[sheets.Downtime], "resource", units)


def _every_task_has_flows(tables: Tables) -> Iterator[Problem]:
    flows = tables[sheets.Flow]
    if is_known(flows, "task") and not any("task" in entry.faulty for entry in flows.entries):
        named = {row.task for row in flows.rows}
        firsts = {entry.row.task: entry for entry in reversed(list(tables[sheets.Task].sound("task")))}
        for task in firsts.keys() - named:
            cure = f"Add its materials to {flows.name}, or delete it here."
            yield firsts[task].problem("task", f"{task} takes and gives nothing. {cure}")


def _batch_limits_are_in_order(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Task].sound("min_batch", "max_batch"):
        if entry.row.min_batch > entry.row.max_batch:
            cause = f"Min batch is above the Max batch of {entry.row.max_batch:,g}, so no batch fits."
            yield entry.fault("min_batch", f"{cause} Correct one of the two.")


def _shares_are_in_order(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Flow].sound("share", "max_share"):
        if (most := entry.row.max_share) is not None and most > 1:
            yield entry.fault(
                "max_share", f"{most:g} is more than the whole batch. Enter at most 1, or 100%."
            )
        elif most is not None and most < entry.row.share:
            cause = f"Max share is below the Share of {entry.row.share:g}, which is the least."
            yield entry.fault("max_share", f"{cause} Correct one of the two.")


def _shares_add_up(tables: Tables) -> Iterator[Problem]:
    sides: dict[tuple[str, str], list[Entry[sheets.Flow]]] = defaultdict(list)
    for entry in tables[sheets.Flow].sound("task", "direction"):
        sides[entry.row.task, entry.row.direction].append(entry)
    for (task, direction), entries in sides.items():
        if any(entry.faulty for entry in entries):
            continue
        rows, what = [entry.row for entry in entries], f"the {direction}puts of {task}"
        least = sum(row.share for row in rows)
        most = sum(row.share if row.max_share is None else row.max_share for row in rows)
        if most > least and least > 1 + _SLACK:
            yield entries[0].fault(
                "share", f"{what} must add up to 1, but make {least:g} at least. Lower a Share."
            )
        elif most > least and most < 1 - _SLACK:
            cause = f"{what} must add up to 1, but make {most:g} at most."
            yield entries[0].fault("max_share", f"{cause} Raise a Max share.")
        elif len(rows) > 1 and math.isclose(least, 100):
            cause = f"{what} add up to 100 times its batch size."
            yield entries[0].problem(
                "share", f'{cause} For percentages, head the column "Share (%)".', "warning"
            )


def _outputs_come_within_the_batch(tables: Tables) -> Iterator[Problem]:
    ways = defaultdict(list)
    for own in tables[sheets.Task].sound("task", "unit", "time"):
        ways[own.row.task].append(own.row)
    for entry in tables[sheets.Flow].sound("task", "direction", "after"):
        after = entry.row.after or 0.0
        if after and entry.row.direction == "in":
            yield entry.fault("after", "inputs are taken at the batch's start. Leave After blank.")
        elif quicker := [
            f"{amount(w.time, 'h')} on {w.unit}" for w in ways[entry.row.task] if w.time < after - 1e-6
        ]:
            cause = f"After is past the batch's end: {entry.row.task} takes {listing(quicker)}."
            yield entry.fault("after", f"{cause} Shorten it, or leave it blank for the end.")


def _unlimited_materials_have_no_limits(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Material].sound("opening_stock", "max_stock", "demand"):
        row = entry.row
        for field in ("max_stock", "demand") if row.opening_stock == math.inf else ():
            if 0 < (getattr(row, field) or 0) < math.inf:
                cause = f"{row.material} is unlimited, so its {row.columns[field].header} has no effect."
                yield entry.problem(field, f"{cause} Clear it, or enter the Opening stock.", "warning")


CHECKS = (
    _tasks_and_units_are_known,
    _every_task_has_flows,
    _batch_limits_are_in_order,
    _shares_are_in_order,
    _shares_add_up,
    _outputs_come_within_the_batch,
    _unlimited_materials_have_no_limits,
)
