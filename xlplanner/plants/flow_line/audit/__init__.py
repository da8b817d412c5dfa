"""The judge of every plan. It uses no solver, and nothing of the model or the search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlplanner.plants.flow_line.audit import line_rules, lock_rules, stock_rules
from xlplanner.plants.flow_line.audit.costs import costs_of
from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import Plan, Plant
from xlplanner.plants.verdict import Verdict, breaches_of

_FLOOR_RULES = (*line_rules.RULES, *lock_rules.RULES)
RULES = (*_FLOOR_RULES, *stock_rules.RULES)


@dataclass(frozen=True)
class Audit(Verdict):
    found: Findings
    costs_by_period: Mapping[str, Sequence[float]]


def audit(plant: Plant, plan: Plan) -> Audit:
    found = Findings(plant, plan)
    on_line, in_stock = breaches_of(_FLOOR_RULES, found), breaches_of(stock_rules.RULES, found)
    unmet = None if on_line else sum(miss.quantity for miss in stock_rules.misses(found))
    by_period = costs_of(found)
    costs = {kind: sum(amounts) for kind, amounts in by_period.items()}
    return Audit([*on_line, *in_stock], unmet, costs, found, by_period)
