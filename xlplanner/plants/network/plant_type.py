"""The parts of plant type `network`, put together."""

from xlplanner.plants.network import plans, replanning, sheets
from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.checks import check
from xlplanner.plants.network.loading import groups_of, load
from xlplanner.plants.network.report import VIEWS, measures, report
from xlplanner.plants.network.rolling import roll
from xlplanner.plants.network.task import NetworkTask
from xlplanner.plants.network.why.conflicts import explain, impossibilities
from xlplanner.plants.plant_type import PlantType

PLANT_TYPE = PlantType(
    name="network",
    about="Tasks turn materials into materials, in batches on shared units, with splits, merges and recycling. "
    "The plan says which batches run where and when, and how large they are, so as to end soonest or to earn most.",
    settings=sheets.Settings,
    sheets=sheets.SHEETS,
    check=check,
    load=load,
    groups=groups_of,
    plan_sheets=plans.PLAN_SHEETS,
    read_plan=plans.read_plan,
    commit=replanning.commit,
    lock_faults=replanning.lock_faults,
    roll=roll,
    first_plans=replanning.first_plans,
    task=NetworkTask,
    audit=audit,
    views=VIEWS,
    cells=measures.cells_for,
    report=report,
    items=measures.items_of,
    shares=measures.shares_of,
    impossibilities=impossibilities,
    explain=explain,
)
