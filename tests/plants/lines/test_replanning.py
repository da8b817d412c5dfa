"""Locks, the freeze, the cost of changes and rolling forward, on seeded tiny plants."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from tests.plants.kit import inputs_of
from tests.plants.lines.kit import plant_of, proved
from tests.plants.lines.tiny_campaigns import tiny_campaign
from tests.plants.lines.tiny_networks import tiny_crew, tiny_network
from tests.plants.lines.tiny_plants import tiny_plant
from xlplanner.planning.inputs import read_inputs
from xlplanner.planning.rolling import revised
from xlplanner.planning.study import lock_problems, study_of
from xlplanner.plants.lines.audit import audit
from xlplanner.plants.lines.data import Plan
from xlplanner.plants.lines.loading import load
from xlplanner.plants.lines.report import report
from xlplanner.plants.lines.rolling import roll

MAKERS = (tiny_plant, tiny_network, tiny_crew)
CAMPAIGNS = 1000  # the first seed of plants with campaigns and cleanings


def seeds(first):
    return [*range(first, first + 60), *range(CAMPAIGNS + first, CAMPAIGNS + first + 12)]


def to_milliseconds(value):
    """As a workbook keeps it."""
    return (
        value.replace(microsecond=0) + timedelta(milliseconds=round(value.microsecond / 1000))
        if hasattr(value, "microsecond")
        else value
    )


def solved(seed):
    """The first plant from this seed on whose best plan makes something, with that plan's sheets."""
    for attempt in range(seed, 10**6, 3000):
        sheets = MAKERS[seed % 3](attempt // 3) if seed < CAMPAIGNS else tiny_campaign(attempt)
        plant = plant_of(sheets)
        standing, _ = proved(plant)
        if standing.cost is not None and standing.plan.runs:
            written = {
                sheet.name: [
                    dict(zip(sheet.records.headers, map(to_milliseconds, row), strict=True))
                    for row in sheet.records.rows
                ]
                for sheet in report(audit(plant, standing.plan), None).sheets
                if sheet.name in ("Schedule", "Truck loads")
            }
            return sheets | written, standing.cost
    raise AssertionError


def bound(sheets, seed):
    """With some rows locked, or a freeze, or both."""
    random = Random(seed)
    for row in (*sheets["Schedule"], *sheets.get("Truck loads", ())):
        row["Locked"] = "yes" if seed % 4 and random.random() < 0.4 else None
    return {"Freeze until": random.randrange(2 * sheets["Periods"][-1]["End"]) / 2} if seed % 4 != 1 else {}


def replanned(sheets, **settings):
    study = study_of(inputs_of(sheets, **settings))
    plant = study.kind.commit(study.plant, study.written)
    assert lock_problems(study, plant) == []
    return plant, *proved(plant)


@pytest.mark.parametrize("seed", seeds(0))
def test_a_plan_read_back_costs_the_same_and_its_own_locks_cost_nothing(seed):
    sheets, cost = solved(seed)
    study = study_of(inputs_of(sheets))
    verdict = audit(study.plant, study.written.plan)
    assert (verdict.breaches, verdict.cost) == ([], pytest.approx(cost, abs=1e-3))
    _, standing, _ = replanned(sheets, **bound(sheets, seed))
    assert standing.cost == pytest.approx(cost, abs=1e-3)


@pytest.mark.parametrize("seed", seeds(60))
def test_under_new_demand_the_model_keeps_the_locks_and_prices_changes_as_the_audit_does(seed):
    sheets, _ = solved(seed)
    settings, random = bound(sheets, seed) | {"Change cost": 2 * (seed % 2)}, Random(seed)
    for row in sheets["Demand"]:
        row["Quantity"] += random.choice((0, 0, 3)) * bool(row["Quantity"])
    for row in sheets["Products"]:
        row["Shortfall cost"] = row["Shortfall cost"] or 30
    plant, standing, bench = replanned(sheets, **settings)
    verdict = audit(plant, standing.plan)
    assert (verdict.breaches, verdict.cost) == ([], pytest.approx(bench.best.solution.objective, abs=1e-3))
    assert set(plant.commitments.locked.runs) <= set(standing.plan.runs)


@pytest.mark.parametrize("seed", seeds(180))
def test_any_edit_is_audited_and_reported_and_each_breach_has_its_row(seed):
    sheets, _ = solved(seed)
    random, rows = Random(seed), [*sheets["Schedule"], *sheets.get("Truck loads", ())]
    others = {
        "Period": [row["Period"] for row in sheets["Periods"]],
        "Resource": [row["Line"] for row in sheets["Lines"]],
    }
    others |= {
        "Product": [row["Product"] for row in sheets["Products"]],
        "Quantity": [0, 1, 500],
        "Number": [0, 2, 9],
    }
    for row in random.choices(rows, k=3):
        header = random.choice(sorted(row.keys() & {*others, "Start"}))
        row[header] = (
            row[header] + timedelta(hours=random.randint(-20, 40))
            if header == "Start"
            else random.choice(others[header])
        )
        row |= {"End": None} if header == "Start" and row["Quantity"] else {}
    study = study_of(inputs_of(sheets))
    verdict = audit(study.plant, study.written.plan)
    assert report(verdict, None).sheets
    named = [own for own in verdict.breaches if own.about in study.written.entries]
    assert bool(named or list(study.kind.explain(study.inputs.tables, verdict, False))) == bool(
        verdict.breaches
    )


def rest_of(runs, at):
    """In hours after that moment."""
    for run in (run for run in runs if run.hours - run.hours_by(at) > 1e-6):
        start = max([run.start, at, *(stop.end for stop in run.cleanings if stop.start < at - 1e-6)])
        quantity = run.quantity * (1 - run.hours_by(at) / run.hours)
        stops = tuple(stop for stop in run.cleanings if stop.start >= at - 1e-6)
        yield replace(run, start=start, quantity=quantity, cleanings=stops).moved(-at)


@pytest.mark.parametrize("seed", range(CAMPAIGNS + 240, CAMPAIGNS + 260))
def test_the_rest_of_a_campaign_plan_is_valid_in_the_next_workbook(seed):
    sheets, _ = solved(seed)
    sheets["Demand"].append({"Product": "P0", "Period": sheets["Periods"][-1]["Period"], "Quantity": 0})
    inputs = inputs_of(sheets)
    study = study_of(inputs)
    at = study.plant.periods[-1].start
    following = read_inputs(revised(inputs, roll(inputs.tables, study.plant, study.written.plan, at)), {})
    assert following.is_sound, following.problems
    assert audit(load(following.tables), Plan(tuple(rest_of(study.written.plan.runs, at)))).breaches == []


def test_a_family_fills_the_gaps_around_its_locked_runs():
    sheets = {
        "Periods": "Period,Start,End\nMon,0,8",
        "Lines": "Line\nL1",
        "Products": "Product,Family,Holding cost,Shortfall cost\na,F,1,9\nb,F,1,9\nc,F,1,9\nd,F,1,9",
        "Rates": "Product,Line,Rate\na,L1,10\nb,L1,10\nc,L1,10\nd,L1,10",
        "Demand": "Product,Mon\na,10\nb,10\nc,15\nd,30",
        "Schedule": "Resource,Product,Start,Quantity,Locked\nL1,a,4,10,yes\nL1,b,7,10,yes",
    }
    _, standing, _ = replanned(sheets)
    assert sorted((run.start, run.product, run.quantity) for run in standing.plan.runs) == [
        (pytest.approx(1), "d", pytest.approx(30)),
        (4, "a", 10),
        (pytest.approx(5), "c", pytest.approx(20, abs=1e-3)),
        (7, "b", 10),
    ]


@pytest.mark.parametrize("seed", range(120, 180))
def test_the_next_workbook_can_finish_the_plan_for_what_was_left_of_its_cost(seed):
    sheets, _ = solved(seed)
    inputs = inputs_of(sheets)
    study = study_of(inputs)
    plant, verdict = study.plant, audit(study.plant, study.written.plan)
    last = max(
        due for store in plant.stores.values() for due, wanted in enumerate([1, *store.demand[1:]]) if wanted
    )
    expires = any(product.shelf_life is not None for product in plant.products.values())
    # What expires just past the end depends on how far apart the last two periods are, so two must be left.
    done = min(Random(seed).randint(1, 3), last, max(len(plant.periods) - 1 - expires, 0))
    revision = roll(inputs.tables, plant, study.written.plan, plant.periods[done].start)
    following = read_inputs(revised(inputs, revision), {})
    assert following.is_sound, following.problems
    after = load(following.tables)
    for key, store in after.stores.items():
        ledgers = verdict.found.ledgers[plant.stores[key]]
        on_hand = sum(own.quantity for own in store.opening if own.made_at <= 0 and own.arrives == 0)
        assert on_hand >= (ledgers[done - 1].stock if done else 0) - 1e-5
        assert sum(store.demand) == pytest.approx(
            sum(own.demand for own in ledgers[done:]) + (ledgers[done - 1].backlog if done else 0)
        )
    left = sum(sum(costs[done:]) for kind, costs in verdict.costs_by_period.items() if kind != "Peak workers")
    standing, _ = proved(after)
    peak = (
        verdict.costs["Peak workers"] + verdict.costs["Temporary workers"]
    )  # either may have been paid before
    assert standing.cost <= left + peak + 1e-3
