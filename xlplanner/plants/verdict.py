"""What the audit of any plant type says about a plan."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

Findings = TypeVar("Findings")
Plant = TypeVar("Plant")
Plan = TypeVar("Plan")
Fault = tuple[object, str]  # the part of the plan to blame, and what is wrong


@dataclass(frozen=True)
class Breach:
    rule: str
    message: str
    about: object = None  # the part of the plan that is to blame, if one is


def breaches_of(rules: Iterable[Callable[[Findings], Iterable[Fault]]], found: Findings) -> list[Breach]:
    """Each bears the name of its rule."""
    return [Breach(rule.__name__, message, about) for rule in rules for about, message in rule(found)]


@dataclass(frozen=True)
class Verdict:
    breaches: Sequence[Breach]
    unmet: (
        float | None
    )  # how far it is from valid, if the floor can run it and only limits on stock or demand are missed
    costs: Mapping[str, float]  # earnings are negative

    @property
    def misses_demand(self) -> bool:
        return any(self.costs.get(kind) for kind in ("Backlog", "Shortfall"))

    @property
    def cost(self) -> float:
        return sum(self.costs.values())


def if_still_valid(audit: Callable[[Plant, Plan], Verdict], plant: Plant, earlier: Plan | None) -> list[Plan]:
    """The earlier plan goes before those by rule, since a stop may leave time for the first alone."""
    return [earlier] if earlier and not audit(plant, earlier).breaches else []
