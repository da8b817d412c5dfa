"""The silos and the warehouse can hold what they are said to."""

from collections.abc import Iterator

from xlplanner.plants.grades import sheets
from xlplanner.plants.grades.checks.times import on_setting
from xlplanner.plants.grades.data import BAGGING
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import amount, same

_LEAST_DAYS = 28  # of history


def _silos_hold_their_opening_stock(tables: Tables) -> Iterator[Problem]:
    unit = tables[sheets.Settings].rows[0].unit
    for entry in tables[sheets.Silo].sound("silo", "opening_stock"):
        row = entry.row
        if row.opening_stock and row.holds is None and "holds" not in entry.faulty:
            yield entry.problem(
                "holds", f"{row.silo} has an Opening stock, but of no grade. Name it under Holds."
            )
        if "size" not in entry.faulty and row.opening_stock > row.size:
            cause = f"{row.silo} cannot hold {amount(row.opening_stock, unit)}: its Size is {amount(row.size, unit)}."
            yield entry.problem("opening_stock", f"{cause} Correct one of the two.")


def _the_warehouse_holds_its_opening_stock(tables: Tables) -> Iterator[Problem]:
    settings = tables[sheets.Settings].rows[0]
    bags = sum(e.row.opening_stock_in_bags for e in tables[sheets.Grade].sound("opening_stock_in_bags"))
    if settings.warehouse_size is not None and bags > settings.warehouse_size * (1 + 1e-7):
        cause = (
            f"Grades has an Opening stock in bags of {amount(bags, settings.unit)}, which is more than this."
        )
        yield on_setting(tables, "warehouse_size", f"{cause} Correct it, or raise the Warehouse size.")


def _no_name_means_two_things(tables: Tables) -> Iterator[Problem]:
    """All of them stand under Resource in Schedule."""
    taken = {same(BAGGING): "the bagging machine"}
    for reactor in tables[sheets.Reactor].sound("reactor"):
        if same(reactor.row.reactor) == same(BAGGING):
            yield reactor.problem(
                "reactor", "Schedule uses this name for the bagging machine. Choose another."
            )
        taken.setdefault(same(reactor.row.reactor), "a reactor")
    for mode in tables[sheets.Mode].sound("mode"):
        if other := taken.get(same(mode.row.mode)):
            yield mode.problem("mode", f"Schedule uses this name for {other}. Choose another.")


def _the_history_is_long_enough(tables: Tables) -> Iterator[Problem]:
    entries = list(tables[sheets.History].sound("date"))
    dates = [entry.row.date.date() for entry in entries]
    if dates and (max(dates) - min(dates)).days + 1 < _LEAST_DAYS:
        cause = f"the history spans under {_LEAST_DAYS} days, so the suggested safety stocks are rough."
        yield entries[0].problem("date", f"{cause} Add earlier demand.", "warning")


def _the_service_level_is_a_chance(tables: Tables) -> Iterator[Problem]:
    if any(not 0.5 <= e.row.service_level < 1 for e in tables[sheets.Settings].sound("service_level")):
        yield on_setting(tables, "service_level", "enter a Service level from 50% to below 100%.")


CHECKS = (
    _silos_hold_their_opening_stock,
    _the_warehouse_holds_its_opening_stock,
    _no_name_means_two_things,
    _the_history_is_long_enough,
    _the_service_level_is_a_chance,
)
