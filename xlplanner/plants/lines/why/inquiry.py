"""The trials that tell why a plan's shortages are there, and what would cure them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlplanner.plants.lines.audit import Audit, audit
from xlplanner.plants.lines.data import Plan, Plant, Store
from xlplanner.plants.lines.search.parts import Place
from xlplanner.plants.lines.sheets import Truck
from xlplanner.plants.lines.task import LinesTask
from xlplanner.plants.lines.why.answers import Answer, Key, Shortage, answer_for, missed_in, shortages_of
from xlplanner.plants.lines.why.cures import Cure, cures_for
from xlplanner.solving.task import Trial

_MOST_TRIALS = 40
_INSISTENCE = 100  # how much dearer a shortage is made, to see whether it can be avoided at all


@dataclass
class _Question:
    cure: Cure | None  # None: can the shortages be avoided in the plant as it is?
    shortages: list[Shortage] = field(default_factory=list)


def _truck_limits(verdict: Audit, shortage: Shortage) -> set[str]:
    """The Min load may matter if no truck comes at all, and the Count if all of a kind are out."""
    trips, due = verdict.found.trips, shortage.period.number
    leaving = {(lane.truck, due - lane.transit_periods) for lane in shortage.supply.lanes}
    sent = Counter(
        (trip.truck, trip.period) for trip in trips if (trip.truck.truck, trip.period.number) in leaving
    )
    limits = {"count"} if any(count == truck.count for (truck, _), count in sent.items()) else set()
    return (
        limits
        if any(trip.lane.to == shortage.key[0] and trip.arrives == due for trip in trips)
        else {*limits, "min_load"}
    )


class Inquiry:
    """The dearest shortages are asked about first, and one trial serves all that share its lines or trucks."""

    def __init__(self, verdict: Audit) -> None:
        self._plant, self._plan = verdict.found.plant, verdict.found.plan
        questions: dict[tuple[object, ...], _Question] = {}
        for shortage in sorted(shortages_of(verdict), key=lambda shortage: -shortage.cost)[:200]:
            supply, lack = shortage.supply, shortage.lack
            if lack is None:
                questions.setdefault((supply.store.product.family,), _Question(None)).shortages.append(
                    shortage
                )
            by_trucks = {field for sheet, field, _ in (lack.clues if lack else ()) if sheet is Truck}
            truck_limits = by_trucks if lack else _truck_limits(verdict, shortage)
            for cure in cures_for(supply, shortage.period, truck_limits, lines_matter=not by_trucks):
                questions.setdefault(cure.key, _Question(cure)).shortages.append(shortage)
        self._questions = list(questions.values())[:_MOST_TRIALS]
        self._plants = [
            own.cure.change() if own.cure else self._insisting(own.shortages) for own in self._questions
        ]
        self.trials: Sequence[Trial[Plan]] = [
            Trial(LinesTask(plant), self._plan, self._focus(own.shortages))
            for own, plant in zip(self._questions, self._plants, strict=True)
        ]

    def _insisting(self, shortages: Sequence[Shortage]) -> Plant:
        def dearer(store: Store) -> Store:
            def raised(cost: float | None) -> float | None:
                return None if cost is None else _INSISTENCE * (cost + store.product.price + 1)

            terms = [
                replace(t, backlog_cost=raised(t.backlog_cost), shortfall_cost=raised(t.shortfall_cost))
                for t in store.terms
            ]
            return replace(store, terms=terms)

        stores = {shortage.key[:2]: dearer(shortage.supply.store) for shortage in shortages}
        return replace(self._plant, stores={**self._plant.stores, **stores})

    def _focus(self, shortages: Sequence[Shortage]) -> set[Place]:
        """Their families wherever they could serve, and all that runs on their lines in the last such period."""
        places = set()
        for shortage in shortages:
            supply, periods = shortage.supply, shortage.supply.periods_for(shortage.period.number)
            last = [number for number in periods if supply.by_lines[number]][-1:]
            for line in supply.lines:
                places |= {Place(line, period, supply.store.product.family) for period in periods[-8:]}
                places |= {
                    Place(line, period, family) for period in last for family in self._plant.repertoire[line]
                }
        return places

    def answers(self, verdict: Audit, plans: Mapping[int, Plan]) -> dict[Key, Answer]:
        """`verdict` may be of a better plan than the one that was asked about."""
        missed, outcomes = missed_in(verdict), defaultdict[Key, list[tuple[Cure | None, Audit]]](list)
        for number, plan in plans.items():
            question = self._questions[number]
            tried = audit(self._plants[number] if question.cure else self._plant, plan)
            needs_cure = question.cure is None or audit(self._plant, plan).breaches
            for shortage in question.shortages if needs_cure and not tried.breaches else ():
                outcomes[shortage.key].append((question.cure, tried))
        return {own.key: answer_for(verdict, own, outcomes[own.key], missed) for own in shortages_of(verdict)}
