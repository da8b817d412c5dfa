"""The parts of plant type `batch`, put together."""

from xlplanner.plants.batch import plans, replanning, sheets
from xlplanner.plants.batch.audit import audit
from xlplanner.plants.batch.checks import check
from xlplanner.plants.batch.data import Plan, Plant
from xlplanner.plants.batch.loading import groups_of, load
from xlplanner.plants.batch.report import VIEWS, measures, report
from xlplanner.plants.batch.rolling import roll
from xlplanner.plants.batch.why import conflicts
from xlplanner.plants.batch.why.obstacles import obstacles
from xlplanner.plants.plant_type import PlantType
from xlplanner.solving.task import AnyTask


def _task(plant: Plant) -> AnyTask[Plan]:
    from xlplanner.plants.batch.task import BatchTask

    return BatchTask(plant)


PLANT_TYPE = PlantType(
    name="batch",
    about="Orders pass through stages of parallel units, batch by batch. The plan says which unit takes each "
    "batch and when, so as to end soonest, to be on time, or to cost least.",
    settings=sheets.Settings,
    sheets=sheets.SHEETS,
    check=check,
    load=load,
    groups=groups_of,
    plan_sheets=plans.PLAN_SHEETS,
    plan_columns=("Resource", "Order", "Start"),
    read_plan=plans.read_plan,
    commit=replanning.commit,
    lock_faults=replanning.lock_faults,
    roll=roll,
    first_plans=replanning.first_plans,
    task=_task,
    audit=audit,
    views=VIEWS,
    cells=measures.cells_for,
    report=report,
    items=measures.items_of,
    shares=measures.shares_of,
    impossibilities=conflicts.impossibilities,
    obstacles=obstacles,
    explain=conflicts.explain,
)
