"""The judge of every plan. It uses no solver, and nothing of the model or the search."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlplanner.plants.grades.audit import change_rules, lock_rules, silo_rules
from xlplanner.plants.grades.audit.costs import costs_by_step
from xlplanner.plants.grades.audit.findings import Findings
from xlplanner.plants.grades.audit.misses import MISSES, Miss
from xlplanner.plants.grades.data import Plan, Plant
from xlplanner.plants.verdict import Breach, Verdict, breaches_of

RULES = (*change_rules.RULES, *silo_rules.RULES, *lock_rules.RULES)


@dataclass(frozen=True)
class Audit(Verdict):
    found: Findings
    misses: Sequence[Miss]


def audit(plant: Plant, plan: Plan) -> Audit:
    found = Findings(plant, plan)
    broken = breaches_of(RULES, found)
    missed = [(rule.__name__, miss) for rule in MISSES for miss in rule(found)]
    breaches = [*broken, *(Breach(rule, miss.message, miss.beside) for rule, miss in missed)]
    unmet = None if broken else sum((miss.quantity for _, miss in missed), 0.0)
    costs = {kind: sum(own) for kind, own in costs_by_step(found).items()}
    return Audit(breaches, unmet, costs, found, [miss for _, miss in missed])
