"""From the Schedule sheet to a plan."""

import math
from collections import defaultdict
from collections.abc import Iterator

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import TIME_SLACK, Plan, Plant, Run
from xlplanner.plants.plan_sheets import MINUTE, Step, Written, checked_runs, is_typed, spoils_locks
from xlplanner.tables.names import Names
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Table, Tables

PLAN_SHEETS = (Step,)
_ACTIVITIES = ("run", "changeover", "under way", "downtime")
_LONGEST = 100_000  # hours; a run's dates must stay within Excel's

Listed = tuple[Run, Entry[Step]]


def read_plan(plant: Plant, tables: Tables) -> Written[Plan]:
    rows = tables[Step]
    stages, products = Names("stage", "Stages", plant.place_of), Names("product", "Products", plant.products)
    runs, problems = checked_runs(rows, _ACTIVITIES, plant.calendar, resource=stages, product=products)
    problems += _check_runs(plant, runs)
    lots: dict[tuple[str, int], list[Listed]] = defaultdict(list)
    for entry in (entry for entry in runs.entries if not entry.faulty):
        run = _as_typed(plant, entry.row)
        period = plant.period_of(run._replace(end=run.start + 2 * TIME_SLACK))
        lots[run.product, period.number].append((run, entry))
    listed = [own for lot in lots.values() for own in _filled_in(plant, lot, problems)]
    entries: dict[object, Entry[Step]] = {}
    for run, entry in _closed_up(plant, listed):
        if (first := entries.setdefault(run, entry)) is not entry:
            problems.append(
                entry.fault("start", f"this is the same run as at {first.cell('start')}. Delete one.")
            )
    plan = Plan(tuple(run for run in entries if isinstance(run, Run)))
    return Written(plan, entries, problems, spoils_locks(rows), _current(plant, plan, entries))


def _check_runs(plant: Plant, runs: Table[Step]) -> Iterator[Problem]:
    for entry in runs.sound("product", "resource", "quantity"):
        row = entry.row
        rate = plant.rates.get((row.product or "", row.resource))
        if row.product is None:
            yield entry.fault("product", "Product is blank. Fill it in, or delete the row.")
        elif rate and row.quantity and row.quantity > _LONGEST * rate.good_rate:
            yield entry.fault("quantity", f"this would take {row.resource} over ten years. Correct it.")


def _as_typed(plant: Plant, row: Step) -> Run:
    """Quantity and End each follow from the other. An End that is typed to the minute is taken as meant."""
    start, rate = plant.calendar.exact_hours(row.start), plant.rates.get((row.product or "", row.resource))
    end = start if row.end is None else plant.calendar.exact_hours(row.end)
    run = Run(row.resource, row.product or "", start, end, row.quantity or 0.0)
    if rate is None:
        return run
    if row.quantity is None:
        return run._replace(quantity=(end - start) * rate.good_rate)
    is_meant = row.end is None or abs(end - start - run.quantity / rate.good_rate) < MINUTE
    return run._replace(end=start + run.quantity / rate.good_rate) if is_meant else run


def _filled_in(plant: Plant, lot: list[Listed], problems: list[Problem]) -> Iterator[Listed]:
    """A blank or rounded size follows, by the yields, from the product's last row in that period that has one."""
    sized = [run for run, entry in lot if entry.row.quantity is not None]
    sized = sized or [run for run, entry in lot if entry.row.end is not None]
    model = max(sized, key=lambda run: plant.place_of[run.stage], default=None)
    for run, entry in lot:
        rate = plant.rates.get((run.product, run.stage))
        if rate and model:
            quantity = model.quantity * _share_left(plant, run) / _share_left(plant, model)
            is_blank = entry.row.quantity is None and entry.row.end is None
            is_rounded = TIME_SLACK / 10 < abs(quantity - run.quantity) / rate.good_rate < MINUTE
            if is_blank or is_rounded:
                run = run._replace(end=run.start + quantity / rate.good_rate, quantity=quantity)
        if model:
            yield run, entry
        else:
            cause = f"no row of {run.product} in this period has an End or a Quantity."
            problems.append(entry.fault("quantity", f"{cause} Enter one of the two at one stage at least."))


def _share_left(plant: Plant, run: Run) -> float:
    stages = plant.stages[: plant.place_of[run.stage] + 1]
    return math.prod(plant.rates[run.product, stage.name].good_share for stage in stages)


def _closed_up(plant: Plant, listed: list[Listed]) -> list[Listed]:
    """A Start that is typed to the minute, and is too early by less than one, is taken as meant."""
    found, moved = Findings(plant, Plan(tuple(run for run, _ in listed))), dict[Run, Run]()
    for visit in found.visits:
        run, soonest = visit.run, visit.run.start
        if visit.before:
            soonest = moved.get(visit.before, visit.before).end + visit.changeover_time
        for other in found.lots[run.product, visit.period].values():
            if plant.place_of[other.stage] < plant.place_of[run.stage]:
                other = moved.get(other, other)
                soonest = max(soonest, other.start, other.end - visit.hours)
        if is_typed(run.start) and TIME_SLACK < soonest - run.start < MINUTE:
            moved[run] = run._replace(start=soonest, end=soonest + visit.hours)
    return [(moved.get(run, run), entry) for run, entry in listed]


def _current(plant: Plant, plan: Plan, entries: dict[object, Entry[Step]]) -> Plan | None:
    """Where the periods were moved on, last week's runs are no earlier plan for this one."""
    start, end = plant.periods[0].start, plant.periods[-1].end
    runs = tuple(run for run in plan.runs if (start < run.end and run.start < end) or entries[run].row.locked)
    return Plan(runs) if runs or not plan.runs else None
