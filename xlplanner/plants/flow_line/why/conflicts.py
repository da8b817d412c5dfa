"""Why there is no valid plan: the cell to change, and by how much."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlplanner.plants.flow_line import sheets
from xlplanner.plants.flow_line.audit import Audit
from xlplanner.plants.flow_line.audit.stock_rules import Miss
from xlplanner.plants.flow_line.data import Commitments, Period, Plant
from xlplanner.plants.flow_line.search.line import Line
from xlplanner.plants.flow_line.why.shortages import Reasons, shortages_of
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import amount, listing

_MAY_WAIT = "give it a Backlog cost or a Shortfall cost"


def impossibilities(tables: Tables, plant: Plant) -> Iterator[Problem]:
    line = Line(replace(plant, commitments=Commitments()))
    needs = {
        product: line.needs(product, (own.demand for own in accounts if own.terms.must_be_on_time))
        for product, accounts in plant.accounts.items()
    }
    alone = [
        problem for product in needs for problem in _too_much_alone(tables, line, product, needs[product])
    ]
    yield from alone or _too_much_together(tables, line, needs)
    yield from _too_much_stock(tables, line)


def _noise(quantity: float) -> float:
    return 1e-5 * max(quantity, 1.0)


def _blame(tables: Tables, plant: Plant, product: str, period: Period, cause: str, excess: float) -> Problem:
    """Its latest demand that may not wait or, without one, its Min stock."""
    strict = {name for own in plant.accounts[product] if own.terms.must_be_on_time for name in own.customers}
    numbers = {own.name: own.number for own in plant.periods[: period.number + 1]}
    entries = [
        entry
        for entry in tables[sheets.Demand].entries
        if (row := entry.row).product == product and row.quantity
        if row.period in numbers and (row.customer or "") in strict
    ]
    by = amount(excess, plant.settings.unit)
    if not entries:
        return _in_products(tables, product, "min_stock", f"{cause} Lower its Min stock by at least {by}.")
    latest = max(entries, key=lambda entry: (numbers[entry.row.period], entry.row.quantity))
    what = "the demand" + " or the Min stock" * bool(plant.products[product].min_stock)
    return latest.problem("quantity", f"{cause} Lower {what} by at least {by}, or {_MAY_WAIT}.")


def _in_products(tables: Tables, product: str, field: str, message: str) -> Problem:
    return next(e for e in tables[sheets.Product].entries if e.row.product == product).problem(field, message)


def _too_much_alone(tables: Tables, line: Line, product: str, needs: Sequence[float]) -> Iterator[Problem]:
    plant, most = line.plant, 0.0
    for period, need in zip(plant.periods, needs, strict=True):
        most += line.most[product][period.number] if product in line.routes else 0.0
        if need > most + _noise(need):
            needed, can = (amount(own, plant.settings.unit) for own in (need, most))
            limit = (
                f"even with the line to itself it gets {can}" if product in line.routes else "it has no rates"
            )
            cause = f"{needed} of {product} must be made by the end of {period.name}, and {limit}."
            yield _blame(tables, plant, product, period, cause, need - most)
            return


def _too_much_together(tables: Tables, line: Line, needs: Mapping[str, Sequence[float]]) -> Iterator[Problem]:
    plant = line.plant
    for period in plant.periods:
        due = {name: need for name in line.routes if (need := max(needs[name][: period.number + 1])) > 0}
        lacking = []
        for at, stage in enumerate(plant.stages):
            there = sum(end - start for start, end in stage.open_between(plant.periods[0].start, period.end))
            hours = sum(need * line.routes[name].hours[at] for name, need in due.items())
            lacking += [(hours - there, hours, at)] * (hours > there + _noise(hours))
        if lacking:
            excess, hours, at = max(lacking)
            product = max(due, key=lambda name: due[name] * line.routes[name].hours[at])
            needed = f"{listing(list(due))} need {amount(hours, 'h')} on {plant.stages[at].name}"
            cause = f"{needed} by the end of {period.name}, and there are only {amount(hours - excess, 'h')}."
            cause += f" {product} needs the most."
            yield _blame(tables, plant, product, period, cause, excess / line.routes[product].hours[at])
            return


def _too_much_stock(tables: Tables, line: Line) -> Iterator[Problem]:
    plant = line.plant
    for name, row in ((name, row) for name, row in plant.products.items() if row.max_stock is not None):
        needs = line.needs(name, (own.demand for own in plant.accounts[name]))
        left, period = row.min_stock - min(needs), plant.periods[needs.index(min(needs))]
        if left > (row.max_stock or 0.0) + _noise(left):
            held = amount(left, plant.settings.unit)
            cause = f"even if no more is made, {held} of {name} are in stock at the end of {period.name}."
            yield _in_products(tables, name, "max_stock", f"{cause} Raise its Max stock to that at least.")


def explain(tables: Tables, audit: Audit, is_nearest: bool) -> Iterator[Problem]:
    """The breaches that no row of Schedule is to blame for."""
    found, plant = audit.found, audit.found.plant
    if is_nearest and (certain := list(impossibilities(tables, plant))):
        yield from certain
        return
    reasons, shortages = Reasons(found), {(own.product, own.period): own for own in shortages_of(found)}
    for breach in audit.breaches:
        if not isinstance(miss := breach.about, Miss):
            continue
        cause = f"{'In the nearest plan, ' * is_nearest}{breach.message}"
        if miss.limit == "demand":
            cause += f" {reasons.of(shortages[miss.product, miss.period]).cause}"
            yield _blame(tables, plant, miss.product, miss.period, cause, miss.quantity)
        elif miss.limit == "min_stock":
            yield _in_products(
                tables, miss.product, miss.limit, f"{cause} Lower it, or make room for more by then."
            )
        else:
            cure = "Raise it, or let less be made: see its smallest run, and any locked rows."
            yield _in_products(tables, miss.product, miss.limit, f"{cause} {cure}")
