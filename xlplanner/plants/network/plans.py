"""From the Schedule sheet to a plan."""

from xlplanner.plants import plan_sheets
from xlplanner.plants.network.data import Batch, Plan, Plant, seconds
from xlplanner.plants.network.shares import shares_in
from xlplanner.plants.network.sheets import SHARES_HELP
from xlplanner.plants.plan_sheets import MINUTE, Written, checked_runs, spoils_locks
from xlplanner.tables.kinds import Text
from xlplanner.tables.names import Names
from xlplanner.tables.notation import BadCell
from xlplanner.tables.schema import column
from xlplanner.tables.table import Entry, Tables

_ACTIVITIES = ("run", "cleaning", "under way", "downtime")


class Run(plan_sheets.Step, sheet="Schedule"):
    """The plan. Only its runs are read; the rest follows from them. Product is the task."""

    shares: Text | None = column(SHARES_HELP, default=None)


PLAN_SHEETS = (Run,)


def read_plan(plant: Plant, tables: Tables) -> Written[Plan]:
    rows = tables[Run]
    units, tasks = Names("unit", "Tasks", plant.units), Names("task", "Tasks", plant.recipes)
    runs, problems = checked_runs(rows, _ACTIVITIES, plant.calendar, resource=units, product=tasks)
    problems += (
        entry.fault("product", "Product is blank. Enter the task, or delete the row.")
        for entry in runs.sound("product")
        if entry.row.product is None
    )
    entries: dict[object, Entry[Run]] = {}
    batches: list[Batch] = []
    for entry in (entry for entry in runs.entries if not entry.faulty):
        try:
            batch = _batch(plant, entry.row)
        except BadCell as fault:
            problems.append(entry.fault("shares", str(fault)))
            continue
        batches.append(batch)
        if batch not in entries or entry.row.locked:  # a copied row is a second batch, as the audit will find
            entries[batch] = entry
    current = tuple(sorted(own for own in batches if own.start >= 0 or entries[own].row.locked))
    is_past = bool(batches) and not current  # the Start was moved on, so this is no earlier plan for it
    plan = Plan(tuple(sorted(batches)))
    return Written(plan, entries, problems, spoils_locks(rows), None if is_past else Plan(current))


def _batch(plant: Plant, row: Run) -> Batch:
    """An End that is typed to the minute is taken as meant, and a blank Quantity as a full batch."""
    task, start = row.product or "", seconds(plant.calendar.exact_hours(row.start))
    operation = plant.operations.get((task, row.resource)) or plant.ways[task][0]
    end = start + operation.time
    typed = end if row.end is None else seconds(plant.calendar.exact_hours(row.end))
    end = end if abs(typed - end) < seconds(MINUTE) else typed
    size = operation.max_batch if row.quantity is None else row.quantity
    return Batch(start, end, row.resource, task, size, shares_in(row.shares, operation.flows))
