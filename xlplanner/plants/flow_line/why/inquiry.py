"""What a faster stage would earn: the plan's sequences, with their quantities solved anew."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlplanner.plants.flow_line.audit import Audit, audit
from xlplanner.plants.flow_line.data import Commitments, Plan, Plant
from xlplanner.plants.flow_line.search.line import Line
from xlplanner.plants.flow_line.task import ModelTask
from xlplanner.solving.task import Trial

FASTER = 0.1
WHOLE_LINE = ""


class Inquiry:
    """Its answers are the gains by stage. The first trial changes nothing, so that they are the speed's alone."""

    def __init__(self, verdict: Audit) -> None:
        plant, plan = verdict.found.plant, verdict.found.plan
        stages = [stage.name for stage in plant.stages]
        self._names = [*stages, *[WHOLE_LINE] * (len(stages) > 1)]
        is_worth_asking = verdict.misses_demand and not plant.commitments.locked
        sped_up = [[], *([name] if name else stages for name in self._names)] if is_worth_asking else []
        self._plants = [_faster(plant, own) for own in sped_up]
        only = [[lot.product for lot in lots] for lots in Line(plant).lots_of(plan)]
        self.trials: Sequence[Trial[Plan]] = [Trial(ModelTask(own, only), plan, None) for own in self._plants]

    def answers(self, verdict: Audit, plans: Mapping[int, Plan]) -> dict[str, float]:
        verdicts = {number: audit(self._plants[number], plan) for number, plan in plans.items()}
        costs = {number: own.cost for number, own in verdicts.items() if not own.breaches}
        tried = (
            (name, costs[number]) for number, name in enumerate(self._names, 1) if {0, number} <= costs.keys()
        )
        return {name: max(round(costs[0] - cost, 6), 0.0) for name, cost in tried}


def _faster(plant: Plant, stages: list[str]) -> Plant:
    rates = {
        key: replace(rate, rate=rate.rate * (1 + FASTER)) if rate.stage in stages else rate
        for key, rate in plant.rates.items()
    }
    return replace(plant, rates=rates, commitments=Commitments(plant.commitments.frozen_until))
