"""From tables without errors to a plant."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlplanner.plants.attributes import Source, rule_book
from xlplanner.plants.calendar import UNDATED_START, Calendar
from xlplanner.plants.changeover_rules import RuleBook
from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.data import Closed, Held, Line, Plant, Product, Vessel
from xlplanner.plants.spans import joined
from xlplanner.tables.names import Names
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import same

_EVERY_LINE = ("all", "any", "*")


def load(tables: Tables) -> Plant:
    plant = as_typed(tables)
    waived = {name: replace(plant.products[name], rank=None) for name in in_the_way(plant)}
    return replace(plant, products={**plant.products, **waived})


def in_the_way(plant: Plant) -> dict[str, str]:
    """Products whose ranks cannot count, each with a lower one that their held batches leave too few vessels."""
    holders = {held.vessel: own for own in plant.products.values() for held in own.held}
    found: dict[str, str] = {}
    for product in plant.wanted:
        usable = [own for own in plant.vessels.values() if not product.rates.keys().isdisjoint(own.lines)]
        later = {
            own.name: holders[own.name] for own in usable if _ranks_after(holders.get(own.name), product)
        }
        left = [own.size for own in usable if own.name not in later]
        has_pauses = any(span.pauses for line in product.rates for span in plant.lines[line].closed)
        if not left or (len(left) == 1 and product.demand > left[0] and not has_pauses):
            found |= {own.name: product.name for own in later.values()}
    return found


def _ranks_after(later: Product | None, product: Product) -> bool:
    return (
        later is not None
        and later.rank is not None
        and product.rank is not None
        and later.rank > product.rank
    )


def as_typed(tables: Tables) -> Plant:
    settings, calendar = tables[sheets.Settings].rows[0], calendar_of(tables)
    return Plant(
        settings=settings,
        calendar=calendar,
        lines={row.line: _line(tables, row) for row in tables[sheets.Line].rows},
        vessels={
            row.vessel: Vessel(row.vessel, row.size, lines_of(tables, row), _closed(tables, [row.vessel]))
            for row in tables[sheets.Vessel].rows
        },
        products={product.name: product for product in _products(tables)},
        changeovers=Changeovers(tables[sheets.Changeover].rows, rules_of(tables, []), roles_of(tables)),
        horizon=math.inf if settings.horizon is None else calendar.hours(settings.horizon),
    )


def calendar_of(tables: Tables) -> Calendar:
    return Calendar(tables[sheets.Settings].rows[0].start or UNDATED_START)


def roles_of(tables: Tables) -> dict[str, str]:
    return {entry.row.line: entry.row.role for entry in tables[sheets.Line].sound("line", "role")}


def rules_of(tables: Tables, problems: list[Problem]) -> RuleBook | None:
    sources = [Source(tables[sheets.Product], "product")]
    return rule_book(tables[sheets.ChangeoverRule], sources, tables[sheets.Settings].rows[0], problems)


def groups_of(tables: Tables) -> dict[str, list[str]]:
    return {line: [role] for line, role in roles_of(tables).items()}


def lines_of(tables: Tables, vessel: sheets.Vessel) -> Sequence[str]:
    """Those that its Packing line names, as Lines spells them if it has them. A name may hold a comma itself."""
    roles = roles_of(tables)
    names, text = Names("line", "Lines", roles), vessel.packing_line
    if whole := names.find(text):
        return [whole]
    if same(text) in _EVERY_LINE:
        return [line for line, role in roles.items() if role == "packing"]
    parts = [part.strip() for part in re.split("[,;]", text) if part.strip()] or [text]
    return list(dict.fromkeys(names.find(part) or part for part in parts))


def demand_of(tables: Tables) -> dict[str, float]:
    demand: dict[str, float] = defaultdict(float)
    for entry in tables[sheets.Demand].sound("product", "quantity"):
        demand[entry.row.product] += entry.row.quantity
    return demand


def rates_of(tables: Tables) -> dict[str, dict[str, float]]:
    rates: dict[str, dict[str, float]] = defaultdict(dict)
    for entry in tables[sheets.Rate].sound("product", "line", "rate"):
        rates[entry.row.product][entry.row.line] = entry.row.rate
    return rates


def _line(tables: Tables, row: sheets.Line) -> Line:
    ready, packs = max(calendar_of(tables).exact_hours(row.ready or 0.0), 0.0), row.role == "packing"
    closed = _closed(tables, [row.line, row.role, None], may_pause=packs)
    return Line(row.line, packs, row.cleaning_time, ready, row.set_up_for, row.campaign_goes_on, closed)


def _closed(tables: Tables, names: Sequence[str | None], may_pause: bool = False) -> Sequence[Closed]:
    """Rows that touch are one span, which pauses only if they all do."""
    hours = calendar_of(tables).hours
    rows = [row for row in tables[sheets.Downtime].rows if row.resource in names and hours(row.end) > 0]
    firm = [hours(row.end) for row in rows if not (may_pause and row.pauses_campaign)]
    spans = joined((max(hours(row.start), 0.0), hours(row.end)) for row in rows)
    return tuple(Closed(start, end, not any(start < at <= end for at in firm)) for start, end in spans)


def _products(tables: Tables) -> Iterator[Product]:
    demand, rates, hours = demand_of(tables), rates_of(tables), calendar_of(tables).exact_hours
    for row in tables[sheets.Product].rows:
        name, ageing = row.product, row.min_ageing_time
        held = [
            Held(own.vessel, own.quantity or own.size, -ageing if own.filled is None else hours(own.filled))
            for own in tables[sheets.Vessel].rows
            if own.holds == name
        ]
        longest = math.inf if row.max_time_in_vessel is None else row.max_time_in_vessel
        oldest_first = sorted(held, key=lambda own: own.filled)
        yield Product(name, demand[name], rates[name], ageing, longest, row.packing_rank, oldest_first)
