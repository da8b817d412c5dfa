"""A small invented plant for tests, and plans that are typed by hand."""

from tests.plants.kit import inputs_of
from xlplanner.planning.study import problems_in
from xlplanner.plants.batch.audit import audit
from xlplanner.plants.batch.data import Plan, Step
from xlplanner.plants.batch.loading import load
from xlplanner.plants.batch.replanning import first_plans

SHOP = {
    "Settings": "Setting, Value \n Plant type, batch",
    "Units": "Unit, Stage \n M1, Mix \n M2, Mix \n F1, Fill",
    "Orders": "Order, Product, Due, Earliness cost, Lateness cost \n A, Red, 6, 1, 10 \n B, Blue, 6, 2, 20",
    "Processing": "Product, M1, M2, F1 \n Red, 2, 4, 3 \n Blue, 1, , 2",
}
GOOD = "A M1 0, B M1 2, A F1 2, B F1 5"


def shop(settings=None, **sheets):
    inputs = inputs_of(with_sheets(sheets), **settings or {})
    assert inputs.is_sound, inputs.problems
    return load(inputs.tables)


def with_sheets(sheets):
    return SHOP | {name.replace("_", " "): sheet for name, sheet in sheets.items()}


def problems(settings=None, **sheets):
    return problems_in(inputs_of(with_sheets(sheets), **settings or {}))


def typed(plant, text):
    """Each step is an order (with "/" and its batch), a unit, a start and perhaps an end."""
    steps = []
    for name, unit, start, *end in (part.split() for part in text.split(",")):
        order, _, number = name.partition("/")
        key = order, int(number or 1)
        ends = float(end[0]) if end else float(start) + plant.batch_by_key[key].times[unit]
        steps.append(Step(*key, unit, float(start), ends))
    return Plan(tuple(steps))


def rule_plan(plant):
    return next((plan for plan in first_plans(plant) if not audit(plant, plan).breaches), None)


def schedule_of(plant, plan):
    date = plant.calendar.date
    return [
        {"Resource": s.unit, "Order": s.order, "Batch": s.number, "Start": date(s.start), "End": date(s.end)}
        for s in plan.steps
    ]
