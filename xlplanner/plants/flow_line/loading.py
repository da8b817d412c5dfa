"""From tables without errors to a plant."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from xlplanner.plants.attributes import Source, rule_book
from xlplanner.plants.calendar import Calendar
from xlplanner.plants.changeover_rules import RuleBook
from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.dates import calendar_of_periods
from xlplanner.plants.flow_line import sheets
from xlplanner.plants.flow_line.data import Account, Period, Plant, Run, Stage, Terms
from xlplanner.plants.spans import Span, joined
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables


def load(tables: Tables) -> Plant:
    calendar = calendar_of(tables)
    hours = calendar.hours
    rows = sorted(tables[sheets.Period].rows, key=lambda row: hours(row.start))
    periods = [Period(at, r.period, hours(r.start), hours(r.end), r.closed) for at, r in enumerate(rows)]
    under_way = [
        Run(row.stage, row.product, hours(row.start), hours(row.end), row.quantity)
        for row in sorted(tables[sheets.UnderWay].rows, key=lambda row: hours(row.end))
    ]
    return Plant(
        settings=tables[sheets.Settings].rows[0],
        calendar=calendar,
        periods=periods,
        stages=[_stage(tables, calendar, row, periods, under_way) for row in tables[sheets.Stage].rows],
        products={row.product: row for row in tables[sheets.Product].rows},
        rates={(row.product, row.stage): row for row in tables[sheets.Rate].rows},
        changeovers=Changeovers(tables[sheets.Changeover].rows, rules_of(tables, [])),
        accounts=_accounts(tables, periods),
        customers=_customers(tables),
        under_way=under_way,
    )


def calendar_of(tables: Tables) -> Calendar:
    return calendar_of_periods(tables[sheets.Settings].rows[0].start, tables[sheets.Period])


def rules_of(tables: Tables, problems: list[Problem]) -> RuleBook | None:
    sources = [Source(tables[sheets.Product], "product")]
    return rule_book(tables[sheets.ChangeoverRule], sources, tables[sheets.Settings].rows[0], problems)


def _stage(
    tables: Tables, calendar: Calendar, row: sheets.Stage, periods: Sequence[Period], under_way: Sequence[Run]
) -> Stage:
    begun = [run for run in under_way if run.stage == row.stage]
    ready = periods[0].start if row.ready is None else calendar.hours(row.ready)
    ready = max([periods[0].start, ready, *(run.end for run in begun)])
    downtime = joined(
        (calendar.hours(down.start), calendar.hours(down.end))
        for down in tables[sheets.Downtime].rows
        if down.resource in (None, row.stage)
    )
    set_up_for = row.set_up_for or (begun[-1].product if begun else None)
    stretches = list(_stretches(periods, [(-math.inf, ready), *downtime]))
    return Stage(row.stage, row.cost_per_hour, set_up_for, ready, downtime, stretches)


def _stretches(periods: Sequence[Period], stops: Sequence[Span]) -> Iterator[Span]:
    edges = [-math.inf, *(at for own in periods if not own.closed for at in (own.start, own.end)), math.inf]
    gaps = ((start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end)
    for (_, start), (end, _) in itertools.pairwise(joined([*gaps, *stops])):
        yield start, end


def _customers(tables: Tables) -> list[str]:
    listed = (row.customer for row in tables[sheets.Customer].rows)
    return list(dict.fromkeys([*listed, *(row.customer or "" for row in tables[sheets.Demand].rows)]))


def _accounts(tables: Tables, periods: Sequence[Period]) -> dict[str, list[Account]]:
    numbers = {period.name: period.number for period in periods}
    own_terms = {(row.customer, row.product): row for row in tables[sheets.Customer].rows}
    demand: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0] * len(periods))
    for row in (row for row in tables[sheets.Demand].rows if row.quantity):
        demand[row.product, row.customer or ""][numbers[row.period]] += row.quantity
    ranks = {name: rank for rank, name in enumerate(_customers(tables))}
    products = {row.product: row for row in tables[sheets.Product].rows}
    alike: dict[str, dict[Terms, dict[str, list[float]]]] = {name: defaultdict(dict) for name in products}
    for product, customer in sorted(demand, key=lambda key: ranks[key[1]]):
        terms = _terms(products[product], customer, own_terms)
        alike[product][terms][customer] = demand[product, customer]
    return {name: [Account(*pair) for pair in own.items()] for name, own in alike.items()}


def _terms(
    product: sheets.Product, customer: str, own_terms: Mapping[tuple[str, str | None], sheets.Customer]
) -> Terms:
    rows = [own_terms.get((customer, product.product)), own_terms.get((customer, None)), product]
    price, backlog_cost, shortfall_cost = (
        next((figure for row in rows if (figure := getattr(row, field, None)) is not None), None)
        for field in Terms._fields
    )
    return Terms(price or 0.0, backlog_cost, shortfall_cost)
