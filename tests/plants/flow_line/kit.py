"""A small invented line for tests, plans that are typed by hand, and solving in this process."""

from dataclasses import replace

from tests.plants.kit import DirectLink, inputs_of
from xlplanner.planning.study import problems_in
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.data import Plan, Run
from xlplanner.plants.flow_line.loading import load
from xlplanner.plants.flow_line.model.formulation import FlowFormulation
from xlplanner.solving.prove import Prover
from xlplanner.solving.task import Options
from xlplanner.solving.workbench import Workbench

LINE = {
    "Settings": "Setting, Value \n Plant type, flow line",
    "Periods": "Period, Start, End \n D1, 0, 10 \n D2, 10, 20",
    "Stages": "Stage \n Cook \n Dry",
    "Products": "Product, Price, Holding cost, Backlog cost \n A, 10, 1, 2 \n B, 20, 1, 4",
    "Rates": "Product, Stage, Rate, Yield \n A, Cook, 4, 50% \n A, Dry, 1, \n B, Cook, 1, \n B, Dry, 2,",
    "Demand": "Product, Period, Quantity \n A, D1, 4 \n B, D1, 4 \n B, D2, 6",
    "Changeovers": "Time, Cost \n 1, 3",
}
GOOD = "A Cook 0 4, A Dry 0 4, B Cook 3 4, B Dry 5 4, B Cook 10 6, B Dry 13 6"


def inputs(settings=None, **sheets):
    return inputs_of(LINE | {name.replace("_", " "): own for name, own in sheets.items()}, **settings or {})


def line(settings=None, **sheets):
    read = inputs(settings, **sheets)
    assert read.is_sound, read.problems
    return load(read.tables)


def problems(settings=None, **sheets):
    return problems_in(inputs(settings, **sheets))


def typed(plant, text):
    """Each run is a product, a stage, a start, a quantity and perhaps an end."""
    runs = []
    for product, stage, *figures in (part.split() for part in text.split(",") if part):
        start, quantity, *end = map(float, figures)
        end = end[0] if end else start + quantity / plant.rates[product, stage].good_rate
        runs.append(Run(stage, product, start, end, quantity))
    return Plan(tuple(runs))


def bound_to(plant, **commitments):
    return replace(plant, commitments=replace(plant.commitments, **commitments))


def proved(plant):
    link = DirectLink(audit, plant)
    assert Prover(Workbench(FlowFormulation(plant), link, Options())).prove()
    return link.standing
