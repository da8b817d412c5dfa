"""What must hold between the cells and sheets of a `flow line` workbook."""

import itertools
import statistics
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from xlplanner.plants.changeovers import check_figures, check_pairs
from xlplanner.plants.dates import check_periods, check_start_of_periods
from xlplanner.plants.flow_line import sheets
from xlplanner.plants.flow_line.loading import calendar_of, rules_of
from xlplanner.plants.spans import check_spans
from xlplanner.tables import words
from xlplanner.tables.names import Names, is_known, resolve
from xlplanner.tables.problems import Problem
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Table, Tables

MOST: dict[type[Row], int] = {sheets.Period: 400, sheets.Stage: 20, sheets.Product: 300}
MOST_RUNS, MOST_DELIVERIES = 40_000, 200_000
_LEAST_YIELD = 1e-4  # of the whole line; below it, the solver's tolerances would swallow the output
_FAR_OFF = 100  # times a product's rate at another stage


def check(tables: Tables) -> Iterator[Problem]:
    """It also gives each customer one spelling, so it comes before loading."""
    for rule in _CHECKS:
        yield from rule(tables)
    too_large = list(_the_plant_is_not_too_large(tables))
    yield from too_large or _changeovers_are_complete(tables)  # which would take long


def _times_make_sense(tables: Tables) -> Iterator[Problem]:
    calendar, periods = calendar_of(tables), tables[sheets.Period]
    spanning: list[Table[Any]] = [tables[sheets.Downtime], tables[sheets.UnderWay]]
    yield from check_periods(periods, calendar)
    yield from check_start_of_periods(tables[sheets.Settings].entries[0], periods, spanning)
    yield from check_spans(tables[sheets.Downtime], "downtime", calendar)
    yield from check_spans(tables[sheets.UnderWay], "run", calendar)


def _set_ups_are_products(tables: Tables) -> Iterator[Problem]:
    products = tables[sheets.Product]
    if is_known(products, "product"):
        names = Names("product", products.name, (entry.row.product for entry in products.sound("product")))
        yield from resolve(tables[sheets.Stage], "set_up_for", names)


def _customers_are_known(tables: Tables) -> Iterator[Problem]:
    """A misspelt one would silently get the terms in Products. Without the sheet, Demand may name any."""
    customers, demand = tables[sheets.Customer], tables[sheets.Demand]
    naming: Table[Any] = customers if customers.entries else demand
    if is_known(naming, "customer"):
        names = Names("customer", naming.name, filter(None, (row.customer for row in naming.rows)))
        yield from resolve(customers, "customer", names)
        yield from resolve(demand, "customer", names)


def _yields_are_possible(tables: Tables) -> Iterator[Problem]:
    cure = "Enter the share that is good, above 0% and at most 100%, or leave it blank."
    left: dict[str, float] = defaultdict(lambda: 1.0)
    for entry in tables[sheets.Rate].sound("good_share", "product"):
        share, product = entry.row.good_share, entry.row.product
        if not 0 < share <= 1:
            yield entry.fault("good_share", f"a Yield of {100 * share:g}% is not possible. {cure}")
            continue
        if left[product] * share < _LEAST_YIELD <= left[product]:
            cause = f"the Yields of {product} leave less than {_LEAST_YIELD:.2%} of what goes in."
            yield entry.fault(
                "good_share", f"{cause} Enter the share that is good, not the one that is lost."
            )
        left[product] *= share


def _products_pass_every_stage(tables: Tables) -> Iterator[Problem]:
    rates, stages = tables[sheets.Rate], [entry.row.stage for entry in tables[sheets.Stage].sound("stage")]
    if not rates.whole or any(entry.faulty & {"product", "stage"} for entry in rates.entries):
        return
    passed = defaultdict(list)
    for entry in rates.entries:
        passed[entry.row.product].append(entry)
    for product, entries in passed.items():
        known = {entry.row.stage for entry in entries}
        if lacking := [stage for stage in stages if stage not in known]:
            cause = (
                f"{product} has no rate at {words.listing(lacking)}, and every product passes every stage."
            )
            yield entries[-1].problem("product", f"{cause} Enter its rate there.")
    wanted = {entry.row.product for entry in tables[sheets.Demand].entries if entry.row.quantity}
    for own in tables[sheets.Product].sound("product") if passed else ():
        if own.row.product in wanted and own.row.product not in passed:
            cause = f"{own.row.product} has demand but no rates, so it can be sold from stock only."
            yield own.problem("product", f"{cause} To make it, add it to {rates.name}.", "warning")


def _rates_have_one_unit(tables: Tables) -> Iterator[Problem]:
    entries = sorted(tables[sheets.Rate].sound("product", "stage", "rate"), key=lambda e: e.row.product)
    for product, group in itertools.groupby(entries, lambda entry: entry.row.product):
        slowest, *others = sorted(group, key=lambda entry: entry.row.rate)
        if others and others[-1].row.rate > _FAR_OFF * slowest.row.rate:
            cause = f"{product} is over {_FAR_OFF} times as fast here as at {slowest.row.stage}."
            yield others[-1].problem("rate", f"{cause} Check that both rates have the same unit.", "warning")


def _changeovers_are_in_hours(tables: Tables) -> Iterator[Problem]:
    hours = calendar_of(tables).hours
    lengths = [hours(e.row.end) - hours(e.row.start) for e in tables[sheets.Period].sound("start", "end")]
    for declared in (sheets.Changeover, sheets.ChangeoverRule):
        table: Table[Any] = tables[declared]
        entries = [entry for entry in table.sound("time") if entry.row.time]
        if entries and lengths and statistics.median(e.row.time for e in entries) >= max(lengths) > 0:
            cause = f"Time is read as {words.amount(entries[0].row.time, 'h')}, and most changeovers"
            cure = 'If minutes are meant, head the column "Time (min)".'
            yield entries[0].problem("time", f"{cause} take a whole period or more. {cure}", "warning")


def _stock_limits_agree(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Product].sound("min_stock", "max_stock"):
        if entry.row.max_stock is not None and entry.row.min_stock > entry.row.max_stock:
            yield entry.problem(
                "min_stock", "Min stock is above Max stock. Lower the one, or raise the other."
            )


def _something_has_a_price(tables: Tables) -> Iterator[Problem]:
    products = tables[sheets.Product]
    prices = (*(row.price for row in products.rows), *(row.price for row in tables[sheets.Customer].rows))
    if products.entries and not any(prices) and not any(entry.faulty for entry in products.entries):
        cause = "nothing has a Price, so the plan only keeps its costs low, and its profit is below zero."
        yield products.entries[0].problem("price", f"{cause} Enter prices here or in Customers.", "warning")


def _the_plant_is_not_too_large(tables: Tables) -> Iterator[Problem]:
    counts = {declared: len(tables[declared].entries) for declared in MOST}
    for declared, count in counts.items():
        if count > MOST[declared]:
            cause = f"there are {count:,} {declared.sheet.lower()}, and {MOST[declared]} is the most."
            entry = tables[declared].entries[MOST[declared]]
            yield entry.problem(declared.key[0], f"{cause} Join some, or plan fewer at a time.")
            return
    periods, stages, products = counts.values()
    pairs = len({(row.product, row.customer) for row in tables[sheets.Demand].rows})
    sizes = {
        "products times stages": (products * stages, MOST_RUNS),
        "the products of all customers": (pairs, MOST_DELIVERIES),
    }
    for what, (count, most) in sizes.items():
        if count * periods > most:
            cause = f"{what} times periods come to {count * periods:,}, and {most:,} is the most."
            yield (
                tables[sheets.Period].entries[-1].problem("period", f"{cause} Plan fewer periods at a time.")
            )


def _changeovers_are_complete(tables: Tables) -> Iterator[Problem]:
    problems = [*check_figures(tables[sheets.Changeover]), *check_figures(tables[sheets.ChangeoverRule])]
    rules = rules_of(tables, problems)
    made = list(dict.fromkeys(entry.row.product for entry in tables[sheets.Rate].sound("product")))
    begun = tables[sheets.UnderWay].sound("stage", "product", "end")
    ends = sorted(begun, key=lambda entry: calendar_of(tables).hours(entry.row.end))
    last = {entry.row.stage: entry.row.product for entry in ends}
    pairs = {}
    for row in (entry.row for entry in tables[sheets.Stage].sound("stage", "set_up_for")):
        sources = dict.fromkeys(filter(None, [*made, row.set_up_for or last.get(row.stage)]))
        pairs[row.stage] = itertools.product(sources, made)
    yield from (*problems, *check_pairs(tables[sheets.Changeover], pairs, rules))


_CHECKS = (
    _times_make_sense,
    _set_ups_are_products,
    _customers_are_known,
    _yields_are_possible,
    _products_pass_every_stage,
    _rates_have_one_unit,
    _changeovers_are_in_hours,
    _stock_limits_agree,
    _something_has_a_price,
)
