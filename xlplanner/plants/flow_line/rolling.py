"""The state of a plan at one moment, as the opening of the next workbook."""

import math
from collections.abc import Iterator
from datetime import datetime

from xlplanner.plants.flow_line import sheets
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import TIME_SLACK, Plan, Plant, Run, Stage
from xlplanner.plants.periods import REPEATED, periods_from
from xlplanner.plants.spans import still_to_come
from xlplanner.tables.revision import Revision
from xlplanner.tables.table import Tables


def roll(tables: Tables, plant: Plant, plan: Plan, moment: datetime | float) -> Revision:
    at, verdict = plant.calendar.hours(moment), audit(plant, plan)
    state = _State(verdict.found, at)
    periods = list(periods_from(tables[sheets.Period].rows, plant.calendar, at))
    ahead, owed = {own.name for own in plant.periods[state.done :]}, list(state.owed(periods[0].period))
    revision = Revision(settings={"start": None, "freeze_until": None})
    revision.rows[sheets.Period] = periods
    revision.rows[sheets.Demand] = [
        *owed,
        *(row for row in tables[sheets.Demand].rows if row.period in ahead),
    ]
    revision.rows[sheets.Downtime] = list(still_to_come(tables[sheets.Downtime].rows, plant.calendar, at))
    revision.rows[sheets.UnderWay] = list(state.under_way())
    revision.cells += (
        (e, "opening_stock", state.stock(e.row.product)) for e in tables[sheets.Product].entries
    )
    for entry, stage in zip(tables[sheets.Stage].entries, plant.stages, strict=True):
        revision.cells += ((entry, field, value) for field, value in state.cells_of(stage).items())
    if verdict.unmet is None:
        cause = "The plan breaks the rules, so its stock may be wrong."
        revision.notes.append(f"{cause} Audit it: {verdict.breaches[0].message}")
    if owed:
        quantity = verdict.found.quantity(sum(row.quantity for row in owed))
        revision.notes.append(
            f"The first rows of Demand are the {quantity} still owed, now due in {periods[0].period}."
        )
    revision.notes += [REPEATED] * (not ahead)
    return revision


class _State:
    def __init__(self, found: Findings, at: float) -> None:
        self._found, self._plant, self._at = found, found.plant, at
        self.done = sum(period.end <= at for period in self._plant.periods)
        entered = (runs.values() for runs in found.lots.values())
        self._begun = {
            run for runs in entered if min(r.start for r in runs) < at - TIME_SLACK for run in runs
        }

    def _is_over(self, run: Run) -> bool:
        return run.end <= self._at + TIME_SLACK

    def _date(self, hours: float) -> datetime:
        """Typed times count in seconds. Rounding up could take from a full period what it needs."""
        return self._plant.calendar.date(math.floor(hours * 3600 + 0.01) / 3600)

    def owed(self, period: str) -> Iterator[sheets.Demand]:
        for product, customer, terms, dealings in self._found.customers if self.done else ():
            missed = sum(dealings.shortfall[: self.done]) * terms.must_be_on_time
            if quantity := round(dealings.backlog[self.done - 1] + missed, 9):
                yield sheets.Demand(
                    product=product, customer=customer or None, period=period, quantity=quantity
                )

    def stock(self, product: str) -> float | None:
        """Within a period nothing is sold, so all that has left the line since its start is there."""
        plant, found = self._plant, self._found
        held = (
            found.ledgers[product].stock[self.done - 1]
            if self.done
            else plant.products[product].opening_stock
        )
        since = plant.periods[self.done - 1].end + TIME_SLACK if self.done else -math.inf
        for run in (*plant.under_way, *self._begun):
            if (run.product, run.stage) == (product, plant.stages[-1].name) and run.end > since:
                held += run.quantity * self._is_over(run)
        return round(held, 9) or None

    def under_way(self) -> Iterator[sheets.UnderWay]:
        runs = (
            *self._plant.under_way,
            *(visit.run for visit in self._found.visits if visit.run in self._begun),
        )
        for stage, product, start, end, quantity in (run for run in runs if not self._is_over(run)):
            dates = self._date(min(start, end - 1 / 3600)), self._date(end)
            yield sheets.UnderWay(
                product=product, stage=stage, start=dates[0], end=dates[1], quantity=quantity
            )

    def cells_of(self, stage: Stage) -> dict[str, object]:
        """A changeover that has begun is finished, though the run after it is planned anew."""
        own = [run.end for run in self._plant.under_way if run.stage == stage.name]
        set_up, ready = stage.set_up_for, -math.inf if stage.ready in own else stage.ready
        for visit in self._found.lanes[stage.name]:
            if visit.run in self._begun:
                set_up = visit.run.product
            elif visit.begins < self._at - TIME_SLACK:
                set_up, ready = visit.run.product, visit.begins + visit.changeover_time
        is_late = ready > max(self._at, self._plant.periods[0].start) + TIME_SLACK
        return {"set_up_for": set_up, "ready": self._date(ready) if is_late else None}
