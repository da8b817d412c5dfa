"""The state of a plan at one moment, as the opening of the next workbook."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

from xlplanner.plants.lines import sheets
from xlplanner.plants.lines.audit import audit
from xlplanner.plants.lines.audit.findings import Findings, findings_of
from xlplanner.plants.lines.audit.timeline import lots_of
from xlplanner.plants.lines.data import Cohort, Plan, Plant, Run, Store
from xlplanner.plants.lines.rolling_lines import LineState
from xlplanner.plants.periods import REPEATED, periods_from
from xlplanner.plants.spans import still_to_come
from xlplanner.tables.revision import Revision
from xlplanner.tables.table import Tables

_IN_PERIODS: tuple[Any, ...] = (
    sheets.Crew,
    sheets.LineInPeriod,
    sheets.ProductInPeriod,
    sheets.RateInPeriod,
    sheets.TruckInPeriod,
)


def roll(tables: Tables, plant: Plant, plan: Plan, moment: datetime | float) -> Revision:
    at = plant.calendar.hours(moment)
    found = findings_of(plant, _as_made(tables, plant, plan, at))
    state = _State(found, at)
    revision = Revision(notes=[*_breaches(plant, plan), *state.notes()])
    ahead = {period.name for period in plant.periods[state.done :]}
    periods = list(periods_from(tables[sheets.Period].rows, plant.calendar, at))
    revision.rows[sheets.Period] = periods
    for declared in _IN_PERIODS:
        revision.rows[declared] = [
            row
            for row in tables[declared].rows
            if row.period is None or row.period in (ahead or (row.period,))
        ]
    for dated in (sheets.Demand, sheets.Actual):  # these do not repeat with the periods
        revision.rows[dated] = [
            entry.row for entry in tables.by_row[dated].entries if entry.row.period in ahead
        ]
    for spanning in (sheets.Downtime, sheets.Absence):
        revision.rows[spanning] = list(still_to_come(tables[spanning].rows, plant.calendar, at))
    revision.rows[sheets.OpeningStock] = list(state.stock(plant.calendar.hours(periods[0].start)))
    revision.cells += ((entry, "opening_stock", None) for entry in tables[sheets.Product].entries)
    for entry in tables[sheets.Line].entries:
        line = LineState(plant, entry.row.line, found.blocks, at)
        revision.cells += ((entry, field, value) for field, value in line.cells().items())
        revision.rows[sheets.Downtime] += line.downtime()
    if tables[sheets.LaterDemand].rows:
        revision.notes.append(
            "Later demand counts from the last period. As you add periods, move their rows from there to Demand."
        )
    revision.cells += (
        (tables[sheets.Settings].entries[0], field, None) for field in ("start", "freeze_until")
    )
    return revision


def _breaches(plant: Plant, plan: Plan) -> Iterator[str]:
    verdict = audit(plant, plan)
    if verdict.unmet is None:
        yield f"The plan breaks the rules, so its stock may be wrong. Audit it: {verdict.breaches[0].message}"


def _as_made(tables: Tables, plant: Plant, plan: Plan, at: float) -> Plan:
    """With the actual quantities in place of the planned ones. Those of a run under way count as made so far."""
    periods = {period.name: period for period in plant.periods}
    actuals = {
        (row.line, row.product, periods[row.period]): row.quantity for row in tables[sheets.Actual].rows
    }
    runs = []
    for lot in lots_of(plant, plan.runs):
        run, actual = lot.run, actuals.pop((lot.run.line, lot.run.product, lot.period), None)
        if actual is not None and run.start < at:
            run = replace(_cut_off(run, at), quantity=actual)
        runs += [run] if actual != 0 else []
    unplanned = ((key, quantity) for key, quantity in actuals.items() if quantity and key[2].start < at)
    runs += (
        Run(line, product, period.start, period.start + 1e-6, quantity)
        for (line, product, period), quantity in unplanned
    )
    return replace(plan, runs=tuple(runs))


def _cut_off(run: Run, at: float) -> Run:
    """A cleaning that has begun is finished."""
    begun = tuple(stop for stop in run.cleanings if stop.start < at)
    return replace(run, end=max([min(run.end, at), *(stop.end for stop in begun)]), cleanings=begun)


class _State:
    def __init__(self, found: Findings, at: float) -> None:
        self._found, self._plant, self._at = found, found.plant, at
        self.done = sum(period.end <= at for period in self._plant.periods)

    def notes(self) -> Iterator[str]:
        found = self._found
        if self.done == len(self._plant.periods):
            yield REPEATED
        if self._at < self._plant.periods[0].start:
            yield "That time is before the first period, so nothing has happened yet."
        if late := [
            lot.run.end
            for lot in found.lots
            if lot.period.number < self.done and lot.run.end > self._at + 1e-4
        ]:
            yield f"Overtime goes on until {found.when(max(late))}, and its output counts as made."
        for store, ledgers in found.ledgers.items():
            if store.must_be_on_time and (missed := self._owed(store)):
                short = f"{store.product.product} was {found.quantity(missed)} short{found.at(store.place)}"
                yield f"{short}. That is now its Backlog in Opening stock, and due in the first period."
            if missing := sum(ledger.missing for ledger in ledgers[: self.done]):
                taken = f"{found.quantity(missing)} more of {store.product.product} than was in stock"
                yield f"The trucks{found.at(store.place)} took {taken}. Correct Truck loads, and roll forward again."

    def stock(self, start: float) -> Iterator[sheets.OpeningStock]:
        for store in self._found.ledgers:
            row = sheets.OpeningStock(
                product=store.product.product, location=store.place or None, quantity=0.0
            )
            for cohort in (cohort for cohort in self._cohorts(store) if cohort.quantity > 1e-6):
                age = max(start - cohort.made_at, 0.0) if store.product.shelf_life is not None else 0.0
                arrives_after = cohort.arrives - self.done if cohort.arrives >= self.done else None
                yield replace(
                    row, quantity=round(cohort.quantity, 6), age=round(age, 4), arrives_after=arrives_after
                )
            if owed := self._owed(store):
                yield replace(row, backlog=round(owed, 6))

    def _owed(self, store: Store) -> float:
        past = self._found.ledgers[store][: self.done]
        return (
            sum(ledger.shortfall for ledger in past)
            if store.must_be_on_time
            else past[-1].backlog
            if past
            else 0.0
        )

    def _cohorts(self, store: Store) -> Iterator[Cohort]:
        """The oldest goes first, so what is in stock is what came last."""
        cohorts = sorted([*store.opening, *self._arrivals(store)], key=lambda own: (own.arrives, own.made_at))
        left = self._found.ledgers[store][self.done - 1].stock if self.done else 0.0
        in_stock = []
        for cohort in reversed([cohort for cohort in cohorts if cohort.arrives < self.done]):
            in_stock.append(cohort._replace(quantity=min(cohort.quantity, left)))
            left -= in_stock[-1].quantity
        if store.product.shelf_life is None and in_stock:
            in_stock = [in_stock[0]._replace(quantity=sum(cohort.quantity for cohort in in_stock))]
        yield from reversed(in_stock)
        yield from (cohort for cohort in cohorts if cohort.arrives >= self.done)

    def _arrivals(self, store: Store) -> Iterator[Cohort]:
        plant, product = self._plant, store.product
        for lot in self._found.lots:
            run = lot.run
            if (plant.site_of(run.line), run.product) == (
                store.place,
                product.product,
            ) and run.start < self._at:
                is_made = lot.period.number < self.done or run.end <= self._at or not lot.hours
                share = 1.0 if is_made else run.hours_by(self._at) / lot.hours
                yield Cohort(
                    share * run.quantity, 0, lot.period.number + product.release_periods, lot.period.end
                )
        for trip in (
            trip
            for trip in self._found.trips
            if trip.lane.to == store.place and trip.period.number < self.done
        ):
            # A depot counts on the Depot life alone.
            expiry = plant.periods[min(trip.arrives, len(plant.periods) - 1)].end + product.depot_life
            carried = sum(load.quantity for load in trip.loads if load.product == product.product)
            yield Cohort(carried, 0, trip.arrives, expiry - (product.shelf_life or 0.0))
