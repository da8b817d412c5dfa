"""The parts of plant type `grades`, put together."""

from xlplanner.plants.grades import plans, replanning, sheets
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.checks import check
from xlplanner.plants.grades.loading import load
from xlplanner.plants.grades.report import VIEWS, measures, report
from xlplanner.plants.grades.rolling import roll
from xlplanner.plants.grades.task import GradesTask
from xlplanner.plants.grades.why import conflicts
from xlplanner.plants.plant_type import PlantType

PLANT_TYPE = PlantType(
    name="grades",
    about="A continuous plant that never stops: each reactor sets one property, and together they give the grade. "
    "The plan says when to change over, and which silo to fill, bag from and load from, at the least cost.",
    settings=sheets.Settings,
    sheets=sheets.SHEETS,
    check=check,
    load=load,
    groups=lambda tables: {},
    plan_sheets=plans.PLAN_SHEETS,
    plan_columns=("Resource", "Activity", "Product", "Silo", "Start", "Quantity"),
    read_plan=plans.read_plan,
    commit=replanning.commit,
    lock_faults=replanning.lock_faults,
    roll=roll,
    first_plans=replanning.first_plans,
    task=GradesTask,
    audit=audit,
    views=VIEWS,
    cells=measures.cells_for,
    report=report,
    items=measures.items_of,
    shares=measures.shares_of,
    impossibilities=conflicts.impossibilities,
    explain=conflicts.explain,
)
