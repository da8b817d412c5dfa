"""The judge of every plan. It uses no solver, and nothing of the model or the search."""

from dataclasses import dataclass

from xlplanner.plants.network.audit import batch_rules, lock_rules, stock_rules
from xlplanner.plants.network.audit.costs import costs_of
from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.data import Plan, Plant
from xlplanner.plants.verdict import Verdict, breaches_of

RULES = (*batch_rules.RULES, *stock_rules.RULES, *lock_rules.RULES)
_LIMITS = {rule.__name__ for rule in stock_rules.LIMITS}
_PAST_THE_HORIZON = 1e-3  # counts for little, so that the nearest plan is rather late than short


@dataclass(frozen=True)
class Audit(Verdict):
    found: Findings


def audit(plant: Plant, plan: Plan) -> Audit:
    found = Findings(plant, plan)
    breaches = breaches_of(RULES, found)
    can_be_run = all(breach.rule in _LIMITS for breach in breaches)
    return Audit(breaches, _unmet(found) if can_be_run else None, costs_of(found), found)


def _unmet(found: Findings) -> float:
    """The demand that is missed, and the storage that is lacking."""
    room = sum(max((miss.amount for miss in own.overflows), default=0.0) for own in found.accounts.values())
    is_late = any(stock_rules.all_is_done_by_the_horizon(found))
    return sum(miss.amount for miss in found.missed) + room + _PAST_THE_HORIZON * is_late
