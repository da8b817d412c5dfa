"""The model's variables, and rules that hold only if some choices are made."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlplanner.plants.make_and_pack.data import Closed, Plant
from xlplanner.plants.make_and_pack.search.windows import window_of
from xlplanner.plants.make_and_pack.search.work import Campaign, Work
from xlplanner.solving.model import Expression, Model, Variable, total

_LEEWAY = 4e-6  # hours: well above the tolerance of a solver, which may misjudge a range as narrow as that
_MOST_RESTS = 20_000


@dataclass(frozen=True, eq=False)
class Slot:
    """A batch that a campaign may have. With vessels of several sizes, the last few may stay unused."""

    campaign: Campaign
    number: int
    is_used: Expression
    into: Mapping[str, Variable]  # by vessel
    filled_on: Mapping[str, Variable]  # by line; none if it is held
    quantity: Expression
    fill_start: Variable
    fill_end: Variable
    pack_start: Variable
    pack_end: Variable

    @property
    def is_held(self) -> bool:
        return self.number <= len(self.campaign.product.held)


class Decisions:
    def __init__(self, work: Work, ceiling: float) -> None:
        """Only plans that end by the `ceiling` are in the model."""
        self.work, self.plant, self.ceiling, self.model = work, work.plant, ceiling, Model()
        self.leeway = _leeway(work.plant)
        self.makespan = self.moment()
        self.packed_on = {own: {line: self.model.choice() for line in own.hours} for own in work.campaigns}
        self.slots_of = {
            own: [self._slot(own, number) for number in range(1, len(own.least) + 1)]
            for own in work.campaigns
        }
        self.slots = [slot for own in self.slots_of.values() for slot in own]

    def moment(self, earliest: float = 0.0) -> Variable:
        variable = self.model.amount(self.ceiling)
        if earliest > 0:
            variable.lowBound = min(earliest, self.ceiling)  # for `at_least`; solvers are told only of rules
            self.model.require(variable >= variable.lowBound)
        return variable

    def _slot(self, campaign: Campaign, number: int) -> Slot:
        model, is_sure = self.model, number <= len(campaign.most)
        vessels = {own.name: own.size for vessels in campaign.vessels.values() for own in vessels}
        names = [campaign.given[number][0]] if number in campaign.given else list(vessels)
        lock, is_held = campaign.locked_fills.get(number), number <= len(campaign.product.held)
        lines = [lock.line] if lock else [] if is_held else list(campaign.fill_rates)
        is_known = number in campaign.given or campaign.is_even
        earliest = min(
            (window_of(self.work, campaign, line).earliest for line in campaign.hours), default=0.0
        )
        return Slot(
            *(campaign, number, 1 if is_sure else model.choice()),
            {name: model.choice() for name in names},
            {name: model.choice() for name in lines},
            campaign.least[number - 1] if is_known else model.amount(2 * max(vessels.values())),
            *(self.moment(), self.moment(), self.moment(earliest - self.leeway), self.moment()),
        )

    def at_least(self, larger: Expression, smaller: Expression, *choices: Expression) -> None:
        """If all the choices are made. Otherwise it gives way by just as much as the variables' limits allow."""
        if any(isinstance(choice, int) and not choice for choice in choices):
            return
        shortfall = total([smaller]) - larger
        most = shortfall.constant + sum(
            weight * (variable.upBound if weight > 0 else variable.lowBound)
            for variable, weight in shortfall.items()
        )
        if most > 1e-9:
            rule = shortfall - most * total(1 - choice for choice in choices)
            self.model.require((rule if len(rule) else rule + self.model.amount(0)) <= 0)

    def equal(self, one: Expression, other: Expression, *choices: Expression, leeway: float = 0.0) -> None:
        self.at_least(one + leeway, other, *choices)
        self.at_least(other + leeway, one, *choices)

    def closed(self, spans: Sequence[Closed]) -> list[Closed]:
        return [span for span in spans if span.start < self.ceiling]

    def past(self, span: Closed, start: Expression, end: Expression, *choices: Expression) -> Variable:
        """Whether something lies after the span. If not, it lies before it."""
        is_past = self.model.choice()
        self.at_least(start, span.end, is_past, *choices)
        self.at_least(span.start, end, 1 - is_past, *choices)
        return is_past

    def lost(
        self, spans: Sequence[Closed], start: Expression, end: Expression, *choices: Expression
    ) -> Expression:
        """The hours of these spans that lie before something which overlaps none of them."""
        return total(
            (own.end - own.start) * self.past(own, start, end, *choices) for own in self.closed(spans)
        )


def _leeway(plant: Plant) -> float:
    """Around given times that a workbook may have rounded, so that they can still be kept."""
    times = [at for run in plant.commitments.locked.runs for at in (run.start, run.end)]
    times += (held.filled for product in plant.wanted for held in product.held)
    times += (line.ready for line in plant.lines.values())
    return _LEEWAY * any(abs(3600 * at - round(3600 * at)) > 1e-6 for at in times)


def last_batch_limits(campaign: Campaign) -> tuple[float, float]:
    """The least that it can hold, and the most by which rounding can make it pass its vessel's size."""
    sizes = {vessel.size for vessels in campaign.vessels.values() for vessel in vessels}
    least, over, rests = math.inf, 0.0, {campaign.lacking}
    while rests := rests - {0.0}:
        if len(rests) > _MOST_RESTS:
            return campaign.dust, campaign.dust
        batches = [(size, *campaign.batch(0, size, rest)) for rest in rests for size in sizes]
        least = min([least, *(quantity for _, quantity, _ in batches)])
        over = max([over, *(quantity - size for size, quantity, _ in batches)])
        rests = {round(rest, 9) for *_, rest in batches}
    return least if least < math.inf else 1.0, over


def safe_ceiling(work: Work) -> float:
    """If there is a plan, one ends by then: after the last given time, something is always going on."""
    plant, names = work.plant, [None, *(own.name for own in work.campaigns)]
    given = [work.frozen, *(run.end for run in plant.commitments.locked.runs)]
    given += (span.end for line in plant.lines.values() for span in line.closed)
    given += (span.end for vessel in plant.vessels.values() for span in vessel.closed)
    given += (own.ready for own in plant.lines.values())
    given += (held.filled for own in plant.wanted for held in own.held)
    hours = max(given) + max(own.cleaning_time for own in plant.lines.values())
    for campaign in work.campaigns:
        changes = (
            work.changeover(line, source or plant.lines[line].set_up_for, campaign.name)
            for line in campaign.product.rates
            for source in names
        )
        change = max((own for own in changes if own < math.inf), default=0.0)
        hours += (len(campaign.least) + 1) * (change + campaign.product.ageing)
        hours += 2 * campaign.total / min(campaign.product.rates.values(), default=1.0)
    return hours
