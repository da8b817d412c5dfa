"""The judge of every plan. It uses no solver, and nothing of the model or the search."""

from dataclasses import dataclass

from xlplanner.plants.batch.audit import batch_rules, lock_rules, unit_rules
from xlplanner.plants.batch.audit.costs import costs_of
from xlplanner.plants.batch.audit.findings import Findings
from xlplanner.plants.batch.data import Plan, Plant
from xlplanner.plants.verdict import Verdict, breaches_of

RULES = (*batch_rules.RULES, *unit_rules.RULES, *lock_rules.RULES)


@dataclass(frozen=True)
class Audit(Verdict):
    found: Findings


def audit(plant: Plant, plan: Plan) -> Audit:
    found = Findings(plant, plan)
    breaches = breaches_of(RULES, found)
    return Audit(breaches, None if breaches else 0.0, costs_of(found), found)
