"""The parts of plant type `flow line`, put together."""

from xlplanner.plants.flow_line import plans, replanning, sheets
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.checks import check
from xlplanner.plants.flow_line.loading import load
from xlplanner.plants.flow_line.report import VIEWS, measures, report
from xlplanner.plants.flow_line.rolling import roll
from xlplanner.plants.flow_line.task import task_for
from xlplanner.plants.flow_line.why import conflicts
from xlplanner.plants.flow_line.why.inquiry import Inquiry
from xlplanner.plants.plant_type import PlantType

PLANT_TYPE = PlantType(
    name="flow line",
    about="Every product passes through the same continuous stages, period by period. The plan says what runs "
    "when, and which customer gets it, for the most profit.",
    settings=sheets.Settings,
    sheets=sheets.SHEETS,
    check=check,
    load=load,
    groups=lambda tables: {},
    plan_sheets=plans.PLAN_SHEETS,
    read_plan=plans.read_plan,
    commit=replanning.commit,
    lock_faults=replanning.lock_faults,
    roll=roll,
    first_plans=replanning.first_plans,
    task=task_for,
    audit=audit,
    views=VIEWS,
    cells=measures.cells_for,
    report=report,
    items=measures.items_of,
    shares=measures.shares_of,
    inquiry=Inquiry,
    impossibilities=conflicts.impossibilities,
    explain=conflicts.explain,
)
