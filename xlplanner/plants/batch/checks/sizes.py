"""A plant that is too large, and figures that are almost surely in the wrong unit."""

import statistics
from collections.abc import Iterator

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.loading import stages_by_unit
from xlplanner.plants.batch.loading.batches import batch_count, batch_sizes, times_of
from xlplanner.plants.limits import check_durations, check_minutes
from xlplanner.tables import words
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables

MOST_UNITS, MOST_BATCHES, MOST_STEPS, MOST_PAIRS = 200, 2_000, 12_000, 10_000_000
MOST_HOURS = 10_000  # of one duration; a plan's dates must stay within Excel's
_DURATIONS = (
    (sheets.Unit, "setup_time"),
    (sheets.Changeover, "time"),
    (sheets.ChangeoverRule, "time"),
    (sheets.Stage, "transfer_time"),
)
_FAR_OFF = 5  # times the usual step


def the_plant_is_not_too_large(tables: Tables) -> Iterator[Problem]:
    units, sizes = tables[sheets.Unit].entries, batch_sizes(tables)
    if len(units) > MOST_UNITS:
        cure = "Plan separate parts of the plant in separate workbooks."
        yield units[MOST_UNITS].problem(
            "unit", f"there are {len(units):,} units, and {MOST_UNITS} is the most. {cure}"
        )
        return
    orders = list(tables[sheets.Order].sound("order", "product", "quantity", "batch_size"))
    counts = [batch_count(entry.row, sizes[entry.row.order]) for entry in orders]
    times, stages = times_of(tables), stages_by_unit(tables)
    routes = [len({stages.get(unit) for unit in times[entry.row.product]}) for entry in orders]
    steps = sum(count * route for count, route in zip(counts, routes, strict=True))
    if sum(counts) > MOST_BATCHES or steps > MOST_STEPS:
        cause = f"the orders make {sum(counts):,} batches with {steps:,} steps"
        cure = "Check that Quantity and Batch size have the same unit, or plan fewer orders at a time."
        worst = orders[counts.index(max(counts))] if max(counts) > 1 else orders[-1]
        yield worst.problem(
            "quantity", f"{cause}, and the most are {MOST_BATCHES:,} and {MOST_STEPS:,}. {cure}"
        )
    elif tables[sheets.Changeover].entries or tables[sheets.ChangeoverRule].entries:
        products = len({entry.row.product for entry in orders})
        if len(units) * products**2 > MOST_PAIRS:
            cause = f"{products:,} products on {len(units)} units make over {MOST_PAIRS:,} changeovers."
            yield orders[-1].problem("product", f"{cause} Plan fewer products at a time.")


def _durations_are_possible(tables: Tables) -> Iterator[Problem]:
    return check_durations(tables, ((sheets.Processing, "time"), *_DURATIONS), MOST_HOURS)


def _durations_are_hours(tables: Tables) -> Iterator[Problem]:
    usual = statistics.median([entry.row.time for entry in tables[sheets.Processing].sound("time")] or [0.0])
    beside = f"a usual step takes {words.amount(usual, 'h')}"
    return check_minutes(tables, _DURATIONS if usual else (), max(_FAR_OFF * usual, 10), beside)


CHECKS = (the_plant_is_not_too_large, _durations_are_possible, _durations_are_hours)
