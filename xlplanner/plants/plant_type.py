"""What a kind of plant must bring, so that every verb works on it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Generic, Protocol, TypeVar

from xlplanner.plants.plan_sheets import Written
from xlplanner.plants.scenarios import Groups
from xlplanner.plants.settings import Settings
from xlplanner.plants.verdict import Breach, Verdict
from xlplanner.report.changes import Item
from xlplanner.report.listing import Listing
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure
from xlplanner.solving.task import AnyTask, Trial
from xlplanner.tables.problems import Problem
from xlplanner.tables.revision import Revision
from xlplanner.tables.schema import Row
from xlplanner.tables.table import Tables

Plant = TypeVar("Plant")
Plan = TypeVar("Plan")
Audit = TypeVar("Audit", bound=Verdict)
Answers = Mapping[Any, Any]  # to the question why, in the plant type's own terms


@dataclass(frozen=True)
class Report:
    """A plan's own result sheets, and its share of Summary."""

    sheets: Sequence[Sheet]
    service: str  # completes "The plan ..."
    serves_all: bool
    figures: Sequence[Figure]
    sections: Mapping[str, Listing]


class Inquiry(Protocol[Plan]):
    """Why a plan falls short: the trials that would tell, and what their outcomes mean."""

    trials: Sequence[Trial[Plan]]

    def answers(self, verdict: Any, plans: Mapping[int, Plan]) -> Answers: ...


@dataclass(frozen=True, kw_only=True)
class PlantType(Generic[Plant, Plan, Audit]):
    name: str
    about: str

    # From sheets to a plant
    settings: type[Settings]
    sheets: Sequence[type[Row]]
    check: Callable[[Tables], Iterable[Problem]]
    load: Callable[[Tables], Plant]
    groups: Groups

    # The plan that the workbook already holds
    plan_sheets: Sequence[type[Row]]
    plan_columns: Sequence[str] = ("Resource", "Product", "Start", "Quantity")  # enough for a typed Schedule
    read_plan: Callable[[Plant, Tables], Written[Plan]]
    commit: Callable[[Plant, Written[Plan] | None], Plant]  # binds a new plan to its locks and its past
    lock_faults: Callable[[Plant, bool], Sequence[Breach]]  # with True, only those that nothing can mend
    roll: Callable[[Tables, Plant, Plan, datetime | float], Revision]

    # Planning
    first_plans: Callable[[Plant], Iterable[Plan]]
    task: Callable[[Plant], AnyTask[Plan] | None]  # None if it is too large for a model
    audit: Callable[[Plant, Plan], Audit]

    # Telling the planner
    views: Sequence[str]  # the names of all sheets that its report may have
    cells: Callable[[Plant], int]  # roughly how many its report will have
    report: Callable[[Audit, Answers | None], Report]
    items: Callable[[Audit], Sequence[Item]]
    shares: Callable[[Audit], Mapping[str, float]]  # such as the service level, for comparing plans
    inquiry: Callable[[Audit], Inquiry[Plan]] | None = None  # if some causes need a re-solve
    impossibilities: Callable[[Tables, Plant], Iterable[Problem]]  # what arithmetic shows
    obstacles: Callable[[Tables, Plant], Iterable[Problem]] | None = None  # if no nearest plan tells
    explain: Callable[
        [Tables, Audit, bool], Iterable[Problem]
    ]  # why a plan falls short; True if it is the nearest
