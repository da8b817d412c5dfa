"""Checks that each product has a way down the line."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

from xlplanner.plants.flow_line import sheets
from xlplanner.tables import words
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables

_LEAST_YIELD = 1e-4  # of the whole line; below it, the solver's tolerances would swallow the output
_FAR_OFF = 100  # times a product's rate at another stage


def yields_are_possible(tables: Tables) -> Iterator[Problem]:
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


def products_pass_every_stage(tables: Tables) -> Iterator[Problem]:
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


def rates_have_one_unit(tables: Tables) -> Iterator[Problem]:
    entries = sorted(tables[sheets.Rate].sound("product", "stage", "rate"), key=lambda e: e.row.product)
    for product, group in itertools.groupby(entries, lambda entry: entry.row.product):
        slowest, *others = sorted(group, key=lambda entry: entry.row.rate)
        if others and others[-1].row.rate > _FAR_OFF * slowest.row.rate:
            cause = f"{product} is over {_FAR_OFF} times as fast here as at {slowest.row.stage}."
            yield others[-1].problem("rate", f"{cause} Check that both rates have the same unit.", "warning")


CHECKS = (
    yields_are_possible,
    products_pass_every_stage,
    rates_have_one_unit,
)
