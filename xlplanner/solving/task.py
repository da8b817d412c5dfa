"""What a plant type hands over to be solved, and what comes back. Costs are always minimised."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, Protocol, TypeVar, runtime_checkable

if TYPE_CHECKING:  # only workers need PuLP and HiGHS
    from xlplanner.solving.model import Model, Solution, Variable

P = TypeVar("P")
Status = Literal["optimal", "feasible", "infeasible", "no plan"]
PROVED_GAP = 1e-6
NO_BREACH = 1e-6


class Score(NamedTuple):
    """Lower is better. A plan with a breach is not valid, but the search may start from it."""

    breach: float
    cost: float

    def beats(self, other: "Score") -> bool:
        """By more than rounding noise."""
        if abs(self.breach - other.breach) > NO_BREACH * max(min(self.breach, other.breach), 0.5):
            return self.breach < other.breach
        return gap(other.cost, self.cost) > 1e-9


def gap(cost: float, bound: float) -> float:
    return (cost - bound) / max(abs(cost), 1.0)


@dataclass(frozen=True)
class Reading(Generic[P]):
    """A solution as a plan. It is not `sound` if it breaks a rule that the model has left out so far."""

    plan: P
    sound: bool


class Formulation(Protocol[P]):
    """A model, and the way between its solutions and plans."""

    @property
    def model(self) -> "Model": ...

    def choices(self, plan: P) -> "Mapping[Variable, float]":
        """Values for enough whole-number variables that the rest follows at once."""

    def read(self, solution: "Solution") -> Reading[P]: ...

    def tighten(self) -> bool:
        """Add the left-out rules that solutions were seen to break. False if there were none."""


@runtime_checkable
class Divisible(Formulation[P], Protocol[P]):
    """A model whose plans can be improved part by part."""

    @property
    def part_kinds(self) -> Sequence[str]: ...

    def propose(self, best: P | None, seconds_left: float, random: Random) -> P | None:
        """Promising choices from a search of the plant type's own, if it has one that suits the plant."""

    def part(self, kind: str, share: float, random: Random) -> "Iterable[Variable]":
        """The choices to make anew: roughly this share of the plan.

        Going through it again also gives the choices that `tighten` has added to the part since.
        """

    def part_around(self, focus: Any) -> "Iterable[Variable]":
        """The part that a trial names, in the plant type's own terms."""

    def repairs(self, plan: P) -> "Iterable[Iterable[Variable]]":
        """For a plan that is not sound: parts in which it may become so, the smallest first."""


class Task(Protocol[P]):
    """Is pickled, so that each worker builds its own model."""

    def formulate(self) -> Formulation[P]: ...


@dataclass(frozen=True)
class Options:
    solver: str = "HiGHS"
    seed: int = 0
    good_enough_gap: float = 0.0
    has_two_cores: bool = True


@dataclass(frozen=True)
class Found(Generic[P]):
    plan: P
    sound: bool = True


@dataclass(frozen=True)
class Trial(Generic[P]):
    """A question of what if: one part of a plan, solved anew for a slightly different task."""

    task: Task[P]
    plan: P
    focus: Any


@dataclass(frozen=True)
class Tried(Generic[P]):
    number: int
    plan: P | None


@dataclass(frozen=True)
class Bound:
    """No valid plan costs less. Infinite if there is none."""

    value: float


@dataclass(frozen=True)
class Finished:
    """Nothing better is left to find."""


@dataclass(frozen=True)
class Failed:
    reason: str


Message = Found[P] | Tried[P] | Bound | Finished | Failed


class Link(Protocol[P]):
    """A worker's line to whoever runs the search."""

    def seconds_left(self) -> float: ...

    def send(self, message: Message[P]) -> None: ...

    def take_best(self) -> P | None:
        """The best plan of the others, if it is new."""

    def take_draft(self) -> P | None:
        """The latest plan of the others that is not sound, if it is new."""


@runtime_checkable
class OwnSearch(Protocol[P]):
    """A task that is searched in its own way, in place of the prover and the improver."""

    def search(self, link: Link[P], options: Options, proves: bool) -> None:
        """Of two workers, one `proves`. So does one that is alone."""


AnyTask = Task[P] | OwnSearch[P]
