"""The whole model, and the way between its solutions and plans."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import replace

from xlplanner.plants.make_and_pack.data import Line, Plan, Run
from xlplanner.plants.make_and_pack.model import batches, lines
from xlplanner.plants.make_and_pack.model.decisions import Decisions, Slot
from xlplanner.plants.make_and_pack.search.work import Campaign, Work
from xlplanner.solving.model import Expression, Model, Solution, Variable, total
from xlplanner.solving.task import Reading


class PackFormulation:
    def __init__(self, work: Work, ceiling: float, floor: float = 0.0, change_cost: float = 0.0) -> None:
        """`floor` is a makespan that no plan beats."""
        self._work, self._made = work, Decisions(work, ceiling)
        self._sooner: dict[tuple[Slot, Slot], Variable] = {}
        self._links: dict[str, lines.Links] = {}
        made = self._made
        for rule in (*batches.RULES, lines.pack_one_batch_at_a_time):
            rule(made)
        self._order_the_fillings()
        self._hold_one_batch_in_a_vessel()
        for line in work.plant.lines.values():
            (self._pack if line.packs else self._fill)(line)
        made.at_least(made.makespan, floor)
        made.model.charge(1.0, made.makespan)
        made.model.charge(change_cost, total(self._changes()))

    @property
    def model(self) -> Model:
        return self._made.model

    def _order_the_fillings(self) -> None:
        """By their ends. One choice for two batches serves their line and their vessel."""
        made = self._made
        new = [[slot for slot in slots if not slot.is_held] for slots in made.slots_of.values()]
        for own, others in itertools.combinations(new, 2):
            self._sooner |= {pair: made.model.choice() for pair in itertools.product(own, others)}
            for (first, second), other in itertools.product(itertools.pairwise(own), others):
                made.at_least(self._sooner[first, other], self._sooner[second, other])
            for slot, (first, second) in itertools.product(own, itertools.pairwise(others)):
                made.at_least(self._sooner[slot, second], self._sooner[slot, first])

    def _is_sooner(self, slot: Slot, other: Slot) -> Expression:
        if slot.campaign is other.campaign:
            return int(slot.number < other.number)
        if slot.is_held or other.is_held:
            return int(slot.is_held)
        return self._sooner[slot, other] if (slot, other) in self._sooner else 1 - self._sooner[other, slot]

    def _hold_one_batch_in_a_vessel(self) -> None:
        for slot, other in itertools.permutations(self._made.slots, 2):
            for name in (name for name in slot.into if name in other.into and not other.is_held):
                choices = self._is_sooner(slot, other), slot.into[name], other.into[name]
                self._made.at_least(other.fill_start, slot.pack_end, *choices)

    def _fill(self, line: Line) -> None:
        made, jobs = self._made, list(lines.fillings(self._made, line))
        if is_linked := lines.needs_links(made, line, jobs):
            self._links[line.name] = lines.link(made, line, jobs)
        for before, job in itertools.product([None, *jobs], jobs):
            hours = 0.0 if is_linked else lines.changeover(made, line, before, job)
            choices = (before.is_here, self._is_sooner(before.slot, job.slot)) if before else ()
            lines.follow(made, line, before, job, hours, job.is_here, *choices)
        lines.clean(made, line, jobs)

    def _pack(self, line: Line) -> None:
        made, jobs = self._made, list(lines.campaigns(self._made, line))
        self._links[line.name] = lines.link(made, line, jobs)
        lines.follow_the_ranks(made, jobs)
        lines.clean(made, line, jobs)
        lines.count_the_load(made, line, jobs, self._links[line.name])

    def _changes(self) -> Iterator[Expression]:
        made, work = self._made, self._work
        for slot in (slot for slot in made.slots if not slot.is_held):
            if was := work.earlier_fills.get((slot.campaign.name, slot.number)):
                is_changed = made.model.amount(1)
                made.at_least(is_changed, slot.is_used - slot.filled_on.get(was[0], 0))
                made.at_least(is_changed, slot.is_used - slot.into.get(was[1], 0))
                yield is_changed
        for line in work.packing_lines:
            for (before, job), is_linked in self._links[line.name].items():
                place = line.name, before.campaign.name if before else None
                if work.earlier_places.get(job.campaign.name, place) != place:
                    yield is_linked

    def choices(self, plan: Plan) -> Mapping[Variable, float]:
        fills = {run.batch: (at, run) for at, run in enumerate(self._work.fills_in(plan))}
        filled = {s: fills[key] for s in self._made.slots if (key := (s.campaign.name, s.number)) in fills}
        chosen = {
            v: float(filled[a][0] < filled[b][0])
            for (a, b), v in self._sooner.items()
            if a in filled and b in filled
        }
        for slot in (slot for slot in self._made.slots if not slot.is_held):
            run = filled[slot][1] if slot in filled else None
            chosen |= {v: float(bool(run and run.vessel == name)) for name, v in slot.into.items()}
            chosen |= {v: float(bool(run and run.line == name)) for name, v in slot.filled_on.items()}
        orders = self._work.orders_in(plan)
        for line, links in self._links.items():
            firsts = [self._made.slots_of[own][0] for own in orders.get(line, ())]
            order = firsts or sorted(
                (s for s in filled if filled[s][1].line == line), key=lambda s: filled[s][0]
            )
            pairs = set(itertools.pairwise([None, *order]))
            chosen |= {v: float((a.slot if a else None, b.slot) in pairs) for (a, b), v in links.items()}
        return chosen

    def read(self, solution: Solution) -> Reading[Plan]:
        runs = tuple(run for campaign in self._work.campaigns for run in self._runs(campaign, solution))
        return Reading(Plan(runs), sound=all(run.quantity for run in runs))

    def _runs(self, campaign: Campaign, solution: Solution) -> Iterator[Run]:
        """The quantities follow from the vessels, free of the solver's noise."""

        def chosen(choices: Mapping[str, Variable]) -> str:
            return max(choices, key=lambda name: solution[choices[name]])

        line, lacking = chosen(self._made.packed_on[campaign]), campaign.lacking
        for slot in (slot for slot in self._made.slots_of[campaign] if solution.chose(slot.is_used)):
            vessel = self._work.plant.vessels[chosen(slot.into)]
            quantity, lacking = campaign.batch(slot.number, vessel.size, lacking)
            times = solution[slot.pack_start], solution[slot.pack_end]
            packing = Run(campaign.name, slot.number, line, vessel.name, quantity, *times)
            if not slot.is_held:
                start, end = solution[slot.fill_start], solution[slot.fill_end]
                filling = replace(packing, line=chosen(slot.filled_on), start=start, end=end)
                yield campaign.locked_fills.get(slot.number, filling)
            yield campaign.locked_packs.get(slot.number, packing)

    def tighten(self) -> bool:
        return False
