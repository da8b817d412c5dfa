"""The parts of plant type `make and pack`, put together."""

from xlplanner.plants.make_and_pack import plans, replanning, report, sheets
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.checks import check
from xlplanner.plants.make_and_pack.loading import groups_of, load
from xlplanner.plants.make_and_pack.report import measures
from xlplanner.plants.make_and_pack.rolling import roll
from xlplanner.plants.make_and_pack.task import PackTask
from xlplanner.plants.make_and_pack.why import conflicts, cures
from xlplanner.plants.plant_type import PlantType

PLANT_TYPE = PlantType(
    name="make and pack",
    about="Process lines fill vessels, the mix ages, and packing lines empty them in campaigns. The plan says "
    "which batch goes into which vessel and when, so that all is packed and cleaned soonest.",
    settings=sheets.Settings,
    sheets=sheets.SHEETS,
    check=check,
    load=load,
    groups=groups_of,
    plan_sheets=plans.PLAN_SHEETS,
    plan_columns=("Resource", "Product", "Vessel", "Start"),
    read_plan=plans.read_plan,
    commit=replanning.commit,
    lock_faults=replanning.lock_faults,
    roll=roll,
    first_plans=replanning.first_plans,
    task=PackTask,
    audit=audit,
    views=report.VIEWS,
    cells=measures.cells_for,
    report=report.report,
    items=measures.items_of,
    shares=measures.shares_of,
    impossibilities=conflicts.impossibilities,
    obstacles=cures.obstacles,
    explain=conflicts.explain,
)
