"""The judge of every plan. It uses no solver, and nothing of the model or the search."""

from dataclasses import dataclass

from xlplanner.plants.make_and_pack.audit import batch_rules, line_rules, lock_rules
from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.data import Plan, Plant
from xlplanner.plants.verdict import Verdict, breaches_of

RULES = (*batch_rules.RULES, *line_rules.RULES, *lock_rules.RULES)


@dataclass(frozen=True)
class Audit(Verdict):
    found: Findings


def audit(plant: Plant, plan: Plan) -> Audit:
    """A plan that only passes the Horizon can be run, and is as far from valid as it is late."""
    found = Findings(plant, plan)
    breaches, costs = breaches_of(RULES, found), {"Makespan": found.makespan}
    if plant.change_cost:
        costs["Changes"] = plant.change_cost * lock_rules.changes(found)
    can_be_run = all(own.rule == line_rules.the_horizon_is_kept.__name__ for own in breaches)
    return Audit(breaches, found.overrun if can_be_run else None, costs, found)
