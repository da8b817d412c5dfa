"""From the Schedule sheet to a plan."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlplanner.plants import plan_sheets
from xlplanner.plants.make_and_pack.audit.findings import after
from xlplanner.plants.make_and_pack.data import Plan, Plant, Product, Run
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours
from xlplanner.plants.plan_sheets import MINUTE, Written, checked_runs, is_typed, spoils_locks
from xlplanner.tables.kinds import Count, Text
from xlplanner.tables.names import Names
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import column
from xlplanner.tables.table import Entry, Tables

_MOST_NUMBER = 10_000
_ACTIVITIES = ("run", "changeover", "cleaning", "downtime")


class Row(plan_sheets.Step, sheet="Schedule"):
    """The plan: a run on a process line fills a vessel, and one on a packing line empties it. Only runs are read."""

    batch: Count | None = column(
        "Which of the product's batches. Blank: counted in order of time.", default=None
    )
    vessel: Text | None = column("Blank: as in the batch's other row.", default=None)


PLAN_SHEETS = (Row,)
Numbered = tuple[Mapping[int, Entry[Row]], Mapping[int, Entry[Row]]]  # a product's fillings and packings


def read_plan(plant: Plant, tables: Tables) -> Written[Plan]:
    rows = tables[Row]
    runs, problems = checked_runs(
        rows,
        _ACTIVITIES,
        plant.calendar,
        resource=Names("line", "Lines", plant.lines),
        product=Names("product", "Products", plant.products),
        vessel=Names("vessel", "Vessels", plant.vessels),
    )
    problems += (problem for entry in runs.sound("product", "batch") for problem in _check(entry))
    reader, by_product = _Reader(plant, problems), defaultdict(list)
    for entry in (entry for entry in runs.entries if not entry.faulty):
        by_product[entry.row.product or ""].append(entry)
    read = [pair for name, own in by_product.items() for pair in reader.runs(plant.products[name], own)]
    entries = reader.closed_up(read)
    plan = Plan(tuple(entries), frozenset(run for run, entry in entries.items() if entry.row.locked))
    current = tuple(run for run in plan.runs if run.start > -TIME_SLACK or run in plan.marked)
    return Written(
        plan,
        dict(entries.items()),
        problems,
        spoils_locks(rows),
        Plan(current, plan.marked) if current else None,
    )


def _check(entry: Entry[Row]) -> Iterator[Problem]:
    if entry.row.product is None:
        yield entry.fault("product", "Product is blank. Fill it in, or delete the row.")
    if entry.row.batch is not None and not 0 < entry.row.batch <= _MOST_NUMBER:
        yield entry.fault("batch", "batches are counted from 1. Correct the number, or clear it.")


def _mismatches(numbered: Numbered) -> int:
    fills, packs = numbered
    pairs = ((fills[number].row.vessel, packs[number].row.vessel) for number in fills.keys() & packs.keys())
    return sum(one != other for one, other in pairs if one and other)


class _Reader:
    def __init__(self, plant: Plant, problems: list[Problem]) -> None:
        self._plant, self._problems, self._hours = plant, problems, plant.calendar.exact_hours
        self._open = {name: OpenHours(line.closed) for name, line in plant.lines.items()}

    def runs(self, product: Product, entries: Sequence[Entry[Row]]) -> Iterator[tuple[Run, Entry[Row]]]:
        """What a row leaves blank follows from its batch's other row, or else from the rules."""
        fills, packs = (
            [e for e in entries if self._plant.lines[e.row.resource].packs == own] for own in (0, 1)
        )
        numbered = self._numbered(fills, packs, len(product.held))
        held, lacking = dict(enumerate(product.held, 1)), product.demand
        for number in sorted({*numbered[0], *numbered[1], *held}):
            own = [side[number] for side in numbered if number in side]
            vessel = (
                held[number].vessel
                if number in held
                else next((e.row.vessel for e in own if e.row.vessel), None)
            )
            if vessel is None:
                self._problems += (
                    e.fault("vessel", "Vessel is blank. Fill it in, or delete the row.") for e in own
                )
                continue
            size = self._plant.vessels[vessel].size
            usual = held[number].quantity if number in held else min(size, lacking) if lacking > 0 else size
            quantity = next((entry.row.quantity for entry in own if entry.row.quantity), usual)
            for entry in own:
                run = self._run(product, number, entry.row, vessel, quantity)
                quantity = run.quantity
                yield run, entry
            lacking -= quantity

    def _numbered(self, fills: Sequence[Entry[Row]], packs: Sequence[Entry[Row]], held: int) -> Numbered:
        """In order of time, so that moving rows is enough; but as typed, if a batch's rows would not match then."""
        timed = self._by_time(fills, held + 1), self._by_time(packs, 1)
        typed = {e.row.batch or 0: e for e in fills}, {e.row.batch or 0: e for e in packs}
        if any(0 in own or len(own) < len(other) for own, other in zip(typed, timed, strict=True)):
            return timed
        return timed if _mismatches(timed) < _mismatches(typed) or not _mismatches(timed) else typed

    def _by_time(self, entries: Sequence[Entry[Row]], first: int) -> Mapping[int, Entry[Row]]:
        given = {entry.row.batch for entry in entries if entry.row.batch}
        spare = (number for number in itertools.count(first) if number not in given)
        numbers = sorted([*given, *itertools.islice(spare, len(entries) - len(given))])
        in_order = sorted(entries, key=lambda e: (round(self._likely_end(e.row), 4), e.row.batch or 0))
        return dict(zip(numbers, in_order, strict=True))

    def _likely_end(self, row: Row) -> float:
        """It orders the fillings. For packing, the start does."""
        rate = self._plant.products[row.product or ""].rates.get(row.resource)
        if self._plant.lines[row.resource].packs or not rate:
            return self._hours(row.start)
        size = self._plant.vessels[row.vessel].size if row.vessel else 0.0
        return self._hours(row.start) + (row.quantity or size) / rate

    def _run(self, product: Product, number: int, row: Row, vessel: str, quantity: float) -> Run:
        """An End that is typed to the minute is taken as meant."""
        start, rate, hours = self._hours(row.start), product.rates.get(row.resource), self._open[row.resource]
        end = start if row.end is None else self._hours(row.end)
        run = Run(product.name, number, row.resource, row.vessel or vessel, quantity, start, end)
        if row.quantity is not None:
            run = replace(run, quantity=row.quantity)
        if rate is None:
            return run
        miss = abs(hours.between(start, end) - run.quantity / rate)
        if row.end is None or (TIME_SLACK < miss < MINUTE):
            return self._moved(run, start)
        return (
            replace(run, quantity=hours.between(start, end) * rate)
            if row.quantity is None and miss >= MINUTE
            else run
        )

    def _moved(self, run: Run, start: float) -> Run:
        line, takes = (
            self._plant.lines[run.line],
            run.quantity / self._plant.products[run.product].rates[run.line],
        )
        pauses = OpenHours(span for span in line.closed if span.pauses)
        return replace(run, start=start, end=after(pauses, start, takes))

    def closed_up(self, read: Sequence[tuple[Run, Entry[Row]]]) -> dict[Run, Entry[Row]]:
        """A Start that is typed to the minute, and misses a rule by less than one, is taken as meant."""
        runs: dict[Run, Entry[Row]] = {}
        last: dict[object, Run] = {}  # on each line, out of each vessel, and the filling of each batch
        for run, entry in sorted(read, key=lambda pair: pair[0].start):
            if is_typed(run.start) and run.line in self._plant.products[run.product].rates:
                meant = self._meant_start(run, last)
                run = self._moved(run, meant) if TIME_SLACK < abs(meant - run.start) < MINUTE else run
            runs[run] = entry
            last["line", run.line] = run
            last[("vessel", run.vessel) if self._plant.lines[run.line].packs else ("batch", run.batch)] = run
        return runs

    def _meant_start(self, run: Run, last: Mapping[object, Run]) -> float:
        line, before = self._plant.lines[run.line], last.get(("line", run.line))
        if line.packs and before and before.product == run.product:
            return before.end
        change = self._plant.changeovers.between(
            run.line, before.product if before else line.set_up_for, run.product
        )
        changed = after(
            self._open[run.line], before.end if before else line.ready, change.time if change else 0.0
        )
        awaited = last.get(("batch", run.batch) if line.packs else ("vessel", run.vessel))
        ageing = self._plant.products[run.product].ageing if line.packs else 0.0
        return max(run.start, changed, awaited.end + ageing if awaited else 0.0)
