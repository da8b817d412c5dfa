"""A small invented plant for tests, and plans that are typed by hand."""

from tests.plants.kit import inputs_of
from xlplanner.planning.study import problems_in, study_of
from xlplanner.plants.make_and_pack.data import Plan, Run
from xlplanner.plants.make_and_pack.loading import load
from xlplanner.plants.make_and_pack.replanning import commit

KITCHEN = {
    "Settings": "Setting, Value \n Plant type, make and pack",
    "Lines": "Line, Role, Cleaning time \n K, process, 1 \n P, packing, 1 \n Q, packing, 0",
    "Vessels": "Vessel, Size, Packing line \n V1, 100, P \n V2, 100, P \n V3, 100, Q",
    "Products": "Product, Min ageing time, Max time in vessel \n Red, 1, 6 \n Blue, 0, ",
    "Rates": "Product, K, P, Q \n Red, 100, 50, \n Blue, 100, 100, ",
    "Demand": "Product, Quantity \n Red, 250 \n Blue, 100",
    "Changeovers": "Resource, Time \n process, 0.5 \n packing, 1",
}
GOOD = (
    "Red/1 K V1 0, Red/2 K V2 1, Red/3 K V1 4 50, Blue/1 K V2 6, "
    "Red/1 P V1 2, Red/2 P V2 4, Red/3 P V1 6 50, Blue/1 P V2 8"
)
STOPS = "Resource, Start, End, Pauses campaign \n "
STATES = "Line, Role, Cleaning time, Ready, Set up for, Campaign goes on \n "
HOLDING = "Vessel, Size, Packing line, Holds, Quantity, Filled \n "


def inputs(settings=None, **sheets):
    return inputs_of(
        KITCHEN | {name.replace("_", " "): own for name, own in sheets.items()}, **settings or {}
    )


def kitchen(settings=None, **sheets):
    read = inputs(settings, **sheets)
    assert read.is_sound, read.problems
    return load(read.tables)


def problems(settings=None, **sheets):
    return [str(problem) for problem in problems_in(inputs(settings, **sheets))]


def typed(plant, text):
    """Each run is a batch, a line, a vessel, a start, and perhaps a quantity and an end."""
    runs = []
    for batch, line, vessel, *figures in (part.split() for part in text.split(",")):
        product, number = batch.split("/")
        start, quantity, *end = map(float, figures if figures[1:] else [*figures, 100])
        ends = end[0] if end else start + quantity / plant.products[product].rates.get(line, 100)
        runs.append(Run(product, int(number), line, vessel, quantity, start, ends))
    return Plan(tuple(runs))


def rows_of(plant, plan, locked=()):
    date = plant.calendar.date
    return [
        {"Resource": run.line, "Product": run.product, "Batch": run.number, "Vessel": run.vessel}
        | {"Start": date(run.start), "End": date(run.end), "Quantity": run.quantity}
        | {"Locked": "yes" if at in locked else None}
        for at, run in enumerate(plan.runs)
    ]


def bound(text=GOOD, locked=(), settings=None, **sheets):
    """The plant as the next solve sees it, with this plan in Schedule."""
    plant = kitchen()
    study = study_of(inputs(settings, Schedule=rows_of(plant, typed(plant, text), locked), **sheets))
    return commit(study.plant, study.written)
