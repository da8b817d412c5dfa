"""The compiled searches, on a clock that counts their rounds, so that no machine's speed matters."""

import itertools
from random import Random
from types import SimpleNamespace

import pytest

from tests.plants.kit import DirectLink, inputs_of
from tests.plants.lines.kit import plant_in, plant_of, proved
from tests.plants.lines.tiny_campaigns import tiny_campaign
from tests.plants.lines.tiny_plants import tiny_plant
from tests.support import need_shared
from xlplanner import examples
from xlplanner.plants.lines.audit import audit
from xlplanner.plants.lines.model.formulation import LinesFormulation
from xlplanner.plants.lines.search import annealer, campaigning, queueing
from xlplanner.plants.lines.search.first_plan import first_plans
from xlplanner.solving import annealing
from xlplanner.solving.compiling.cache import Cache
from xlplanner.solving.task import Options
from xlplanner.solving.workbench import Workbench


@pytest.fixture(autouse=True)
def clock_of_rounds(monkeypatch):
    monkeypatch.setattr(annealing, "time", SimpleNamespace(perf_counter=itertools.count().__next__))


def cost_of(plant, draft):
    """By the audit, once the model has worked out its quantities. None if that gives no valid plan."""
    link = DirectLink(audit, plant)
    Workbench(LinesFormulation(plant), link, Options()).adopt(draft)
    return link.standing.cost


def test_most_tiny_plants_anneal_to_their_optimum():
    hits = []
    for seed in range(40):
        plant = plant_of(tiny_plant(seed))
        if (least := proved(plant)[0].cost) is not None:
            cost = cost_of(plant, annealer.Annealer(plant).anneal(None, 100, Random(seed)))
            hits.append(cost == pytest.approx(least, abs=1e-4))
    assert sum(hits) > 0.6 * len(hits) > 15


@pytest.mark.parametrize(("folder", "optimum"), [("cases/bottling", 2629.5), ("benchmarks/G30b", 37_721)])
def test_annealing_alone_comes_near_published_optima(folder, optimum):
    plant = plant_in(need_shared() / folder)
    cost = cost_of(plant, annealer.Annealer(plant).anneal(None, 400, Random(0)))
    assert optimum - 1e-4 <= cost < 1.1 * optimum


@pytest.mark.parametrize(("name", "optimum"), [("pigment15a", 1195), ("pigment30a", 1119)])
def test_lots_that_fill_their_windows_are_queued_in_nearly_the_best_order(name, optimum):
    plant = plant_in(need_shared() / "benchmarks" / name)
    assert queueing.makes_whole_windows(plant)
    assert cost_of(plant, queueing.queued(plant, 40, Random(0))) == pytest.approx(optimum, rel=0.01)


def test_annealed_campaigns_earn_far_more_than_those_by_rule():
    plant = plant_in(examples.named("glass").folder)
    assert annealer.suits(plant)
    by_rule = min(cost_of(plant, plan) or 0.0 for plan in first_plans(plant))
    assert cost_of(plant, campaigning.Campaigner(plant).draft(150, Random(0))) < 1.04 * by_rule < 0


def test_many_tiny_plants_that_never_stop_anneal_to_their_optimum():
    hits = []
    for seed in range(100):
        sheets = tiny_campaign(seed)
        for line in sheets["Lines"]:
            line["May stand idle"] = "no"
        if inputs_of(sheets).is_sound and campaigning.never_stops(plant := plant_of(sheets)):
            draft = campaigning.Campaigner(plant).draft(10, Random(seed))
            if (least := proved(plant)[0].cost) is not None:
                hits.append(cost_of(plant, draft) == pytest.approx(least, abs=1e-4))
    assert sum(hits) > 0.3 * len(hits) > 5


def test_nobody_waits_for_the_compiler(monkeypatch):
    plant = plant_in(examples.named("bottling").folder)
    search = annealer.Annealer(plant)
    assert search.draft(None, 60, Random(0)) is not None
    monkeypatch.setattr(Cache, "is_filled", False)
    assert search.draft(None, 60, Random(0)) is None
