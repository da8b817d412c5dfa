"""A small invented plant for tests, plans that are typed by hand, and a search in this process."""

from dataclasses import replace

from tests.plants.kit import DirectLink, inputs_of
from xlplanner.planning.study import problems_in
from xlplanner.plants.network.audit import audit
from xlplanner.plants.network.data import Batch, Commitments, Plan, seconds
from xlplanner.plants.network.loading import load
from xlplanner.plants.network.replanning import first_plans
from xlplanner.plants.network.shares import shares_in
from xlplanner.plants.network.task import NetworkTask
from xlplanner.solving.task import Options

WORKS = {
    "Settings": "Setting, Value \n Plant type, network",
    "Materials": """Material, Opening stock, Max stock, Price, Demand
        Raw, 40, , 1,
        Mix, 0, 10, 2,
        Hot, 0, 0, ,
        Oil, 0, , 5, 4
        Wax, 0, , 8, 4""",
    "Tasks": """Task, Unit, Time, Min batch, Max batch, Cost per batch, Cost per unit, Cleaning time
        Stir, Kettle, 2, 2, 10, 3, , 1
        Split, Still, 3, 4, 10, , 0.5,
        Cool, Kettle, 1, 2, 6, , , 2""",
    "Flows": """Task, Direction, Material, Share, Max share, After
        Stir, in, Raw, 1
        Stir, out, Mix, 1
        Split, in, Mix, 1
        Split, out, Oil, 0.2, 0.7, 1
        Split, out, Hot, 0.3, 0.8
        Cool, in, Hot, 1
        Cool, out, Wax, 1""",
}
GOOD = "Stir Kettle 0 10, Split Still 2 10 Oil=50%, Cool Kettle 5 5"


def inputs(settings=None, **sheets):
    return inputs_of(WORKS | {name.replace("_", " "): own for name, own in sheets.items()}, **settings or {})


def works(settings=None, **sheets):
    read = inputs(settings, **sheets)
    assert read.is_sound, read.problems
    return load(read.tables)


def problems(settings=None, **sheets):
    return [str(problem) for problem in problems_in(inputs(settings, **sheets))]


def edited(sheet, old, new):
    assert old in WORKS[sheet]
    return {sheet: WORKS[sheet].replace(old, new)}


def typed(plant, text):
    """Each batch is a task, a unit, a start in hours, a size, and perhaps its shares."""
    batches = []
    for task, unit, hours, size, *shares in (part.split() for part in text.split(",") if part):
        start, way = seconds(float(hours)), plant.operations.get((task, unit), plant.ways[task][0])
        batches.append(
            Batch(start, start + way.time, unit, task, float(size), shares_in(" ".join(shares), way.flows))
        )
    return Plan(tuple(batches))


def bound_to(plant, locked="", earlier=None, frozen=0):
    kept = typed(plant, locked).batches
    before = typed(plant, locked if earlier is None else earlier)
    return replace(plant, commitments=Commitments(before, kept, frozenset(kept), seconds(frozen)))


def solved(plant, by_rule=True, **options):
    link = DirectLink(audit, plant)
    for plan in first_plans(plant) if by_rule else ():
        link.standing.offer(plan)
    link.news = link.standing.plan
    NetworkTask(plant).search(link, Options(**options), proves=True)
    return link.standing
