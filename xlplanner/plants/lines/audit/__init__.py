"""The judge of every plan. It uses no solver and nothing of the model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlplanner.plants.lines.audit import campaign_rules, line_rules, lock_rules, stock_rules, truck_rules
from xlplanner.plants.lines.audit.costs import costs_of
from xlplanner.plants.lines.audit.findings import Findings, findings_of
from xlplanner.plants.lines.data import Plan, Plant
from xlplanner.plants.verdict import Breach, Verdict, breaches_of

FLOOR_RULES = (*line_rules.RULES, *campaign_rules.RULES, *truck_rules.RULES, *lock_rules.RULES)
RULES = (*FLOOR_RULES, *stock_rules.RULES, campaign_rules.lines_do_not_stand_idle)
IDLING = campaign_rules.lines_do_not_stand_idle.__name__


@dataclass(frozen=True)
class Audit(Verdict):
    found: Findings
    costs_by_period: Mapping[str, Sequence[float]]


def audit(plant: Plant, plan: Plan) -> Audit:
    found = findings_of(plant, plan)
    breaches = breaches_of(FLOOR_RULES, found)
    misses = [(rule.__name__, miss) for rule in stock_rules.RULES for miss in rule(found)]
    gaps = list(campaign_rules.lines_do_not_stand_idle(found))
    unmet = None if breaches else sum(miss.quantity for _, miss in misses) + sum(lost for _, lost, _ in gaps)
    breaches += (Breach(IDLING, message, gap.run or gap) for gap, _, message in gaps)
    breaches += (Breach(rule, f"{miss.message}.", miss) for rule, miss in misses)
    costs = costs_of(found)
    return Audit(breaches, unmet, {kind: sum(amounts) for kind, amounts in costs.items()}, found, costs)
