"""Changes to the data that give a plan. Each is tried out before it is named."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from xlplanner.plants.changeovers import Changeovers
from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Closed, Commitments, Plant, Product
from xlplanner.plants.make_and_pack.loading import roles_of, rules_of
from xlplanner.plants.make_and_pack.search.bounds import least_makespan
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.plants.make_and_pack.why.cuts import cuts_that_fit
from xlplanner.plants.make_and_pack.why.trials import Trials
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Entry, Tables
from xlplanner.tables.words import amount, listing

_SECONDS = 1.5
_MOST_CURES = 4


class Cure(NamedTuple):
    entry: Entry[Any]
    field: str
    change: str  # completes "There is a plan ..."
    plant: Plant


def demand_of(tables: Tables, product: str) -> Entry[Any]:
    """Its row in Demand, or else in Products."""
    rows: list[Entry[Any]] = [*tables[sheets.Demand].entries, *tables[sheets.Product].entries]
    return next(entry for entry in rows if entry.row.product == product)


def obstacles(tables: Tables, plant: Plant) -> Iterator[Problem]:
    """Where no plan was found at all, however late."""
    trials, endless = Trials(_SECONDS), replace(plant, horizon=math.inf)
    cures = [*_looser_rules(tables, endless), *_without_a_product(tables, endless)]
    found = ((cure, plan) for cure in cures if (plan := trials.plan_for(cure.plant)))
    for _, (cure, plan) in zip(range(_MOST_CURES), found, strict=False):
        late = " It passes the Horizon, though a longer search may shorten it." * (
            plan.makespan > plant.horizon
        )
        yield cure.entry.problem(cure.field, f"there is a plan of {_hours(plan)} {cure.change}.{late}")


def ways_to_fit(tables: Tables, nearest: Findings) -> Iterator[Problem]:
    """For a plan that can be run, but passes the Horizon. The first cut comes first, as the time may run out."""
    trials = Trials(_SECONDS)
    cuts = (_less_demand(tables, nearest, *own) for own in cuts_that_fit(trials, nearest))
    yield from itertools.islice(cuts, 1)
    for cure in _looser_rules(tables, nearest.plant):
        may_fit = trials.goes_on() and least_makespan(Work(cure.plant)).hours <= cure.plant.horizon
        if may_fit and (found := trials.plan_for(cure.plant, nearest.plan)) and not found.overrun:
            yield cure.entry.problem(cure.field, f"it fits {cure.change}: in {_hours(found)}.")
    yield from cuts


def _less_demand(tables: Tables, nearest: Findings, cuts: Mapping[str, float], found: Findings) -> Problem:
    parts = [
        f"without {name}"
        if cut >= nearest.plant.products[name].demand
        else f"with {found.much(cut)} less of {name}"
        for name, cut in cuts.items()
    ]
    return demand_of(tables, next(iter(cuts))).problem(
        "quantity", f"it fits {listing(parts)}: in {_hours(found)}."
    )


def _hours(found: Findings) -> str:
    return amount(found.makespan, "h")


def _with(plant: Plant, product: Product, **changes: Any) -> Plant:
    return replace(plant, products={**plant.products, product.name: replace(product, **changes)})


def _without_a_product(tables: Tables, plant: Plant) -> Iterator[Cure]:
    for product in (own for own in plant.wanted if own.demand and len(plant.wanted) > 1):
        change = f"without the demand for {product.name}"
        yield Cure(demand_of(tables, product.name), "quantity", change, _with(plant, product, demand=0.0))


def _looser_rules(tables: Tables, plant: Plant) -> Iterator[Cure]:
    for cures in (_of_products, _of_lines, _of_downtime, _of_changeovers, _of_commitments, _of_vessels):
        yield from cures(tables, plant)


def _of_products(tables: Tables, plant: Plant) -> Iterator[Cure]:
    entries = [
        entry for entry in tables[sheets.Product].entries if plant.products[entry.row.product] in plant.wanted
    ]
    if ranked := [entry for entry in entries if entry.row.packing_rank is not None]:
        free = {name: replace(own, rank=None) for name, own in plant.products.items()}
        yield Cure(
            ranked[0], "packing_rank", "if all Packing ranks are cleared", replace(plant, products=free)
        )
    if limited := [entry for entry in entries if entry.row.max_time_in_vessel is not None]:
        for entry in (entry for entry in limited if plant.products[entry.row.product].held):
            product = plant.products[entry.row.product]
            change = f"if what the vessels hold of {product.name} may pass its Max time in vessel"
            yield Cure(entry, "max_time_in_vessel", change, _with(plant, product, longest=math.inf))
        lasting = {
            name: own if own.held else replace(own, longest=math.inf) for name, own in plant.products.items()
        }
        new = [entry for entry in limited if not plant.products[entry.row.product].held]
        for entry in new[:1]:
            change = f"without a Max time in vessel for {listing([own.row.product for own in new])}"
            yield Cure(entry, "max_time_in_vessel", change, replace(plant, products=lasting))


def _of_lines(tables: Tables, plant: Plant) -> Iterator[Cure]:
    for entry in (entry for entry in tables[sheets.Line].entries if entry.row.campaign_goes_on):
        lines = {**plant.lines, entry.row.line: replace(plant.lines[entry.row.line], goes_on=False)}
        change = f"if the campaign of {entry.row.set_up_for} need not go on at once"
        yield Cure(entry, "campaign_goes_on", change, replace(plant, lines=lines))


def _of_downtime(tables: Tables, plant: Plant) -> Iterator[Cure]:
    def entry_for(*names: str | None) -> Entry[Any]:
        return next(entry for entry in tables[sheets.Downtime].entries if entry.row.resource in names)

    for name, line in ((name, line) for name, line in plant.lines.items() if line.closed):
        entry = entry_for(name, roles_of(tables)[name], None)
        if line.packs and not all(span.pauses for span in line.closed):
            pausing = replace(line, closed=[Closed(span.start, span.end, True) for span in line.closed])
            change = f"if all Downtime of {name} has yes under Pauses campaign"
            yield Cure(entry, "pauses_campaign", change, replace(plant, lines={**plant.lines, name: pausing}))
        lines = {**plant.lines, name: replace(line, closed=())}
        yield Cure(entry, "start", f"without the Downtime of {name}", replace(plant, lines=lines))
    for name, vessel in ((name, vessel) for name, vessel in plant.vessels.items() if vessel.closed):
        vessels = {**plant.vessels, name: replace(vessel, closed=())}
        yield Cure(
            entry_for(name), "start", f"without the Downtime of {name}", replace(plant, vessels=vessels)
        )


def _of_changeovers(tables: Tables, plant: Plant) -> Iterator[Cure]:
    table = tables[sheets.Changeover]
    for entry in (entry for entry in table.entries if not entry.row.allowed):
        rows = [replace(row, allowed=True) if row is entry.row else row for row in table.rows]
        changeovers = Changeovers(rows, rules_of(tables, []), roles_of(tables))
        yield Cure(entry, "allowed", "if this changeover is allowed", replace(plant, changeovers=changeovers))


def _of_commitments(tables: Tables, plant: Plant) -> Iterator[Cure]:
    if plant.commitments.locked.runs or plant.commitments.frozen_until > 0:
        change = "without the locks in Schedule and the freeze"
        yield Cure(
            tables[sheets.Settings].entries[0],
            "freeze_until",
            change,
            replace(plant, commitments=Commitments()),
        )


def _of_vessels(tables: Tables, plant: Plant) -> Iterator[Cure]:
    kinds = {(own.size, *own.lines): own for own in reversed(list(plant.vessels.values()))}
    for entry in tables[sheets.Vessel].entries:
        if (vessel := plant.vessels[entry.row.vessel]) in kinds.values():
            twin = replace(vessel, name=f"{vessel.name}\ntwin", closed=())  # no cell can give such a name
            vessels = {**plant.vessels, twin.name: twin}
            yield Cure(
                entry, "vessel", f"with one more vessel like {vessel.name}", replace(plant, vessels=vessels)
            )
