"""The proved optimum against a brute force, and with one stage against the plant type `lines`."""

import os

import pytest

from tests.plants.flow_line.kit import proved
from tests.plants.flow_line.tiny_lines import as_lines, best_profit, tiny_line
from tests.plants.kit import inputs_of
from tests.plants.lines import kit
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.loading import load
from xlplanner.plants.flow_line.model.formulation import FlowFormulation
from xlplanner.plants.flow_line.search.first_plan import first_plans
from xlplanner.plants.flow_line.why.conflicts import explain, impossibilities
from xlplanner.solving.engine import Request
from xlplanner.solving.highs import HighsEngine

SEEDS = range(int(os.environ.get("FLOW_LINE_SEEDS", 30)))


@pytest.mark.parametrize("seed", SEEDS)
def test_tiny_plants_agree_with_brute_force(seed):
    sheets = tiny_line(seed)
    tables, best = inputs_of(sheets).tables, best_profit(sheets)
    standing = proved(plant := load(tables))
    assert all(audit(plant, plan).unmet is not None for plan in first_plans(plant))
    if best is None:
        assert standing.status == "infeasible"
        assert all(own.cell for own in [*explain(tables, audit(plant, standing.plan), True)] or [None])
        return
    assert (standing.status, -standing.cost) == ("optimal", pytest.approx(best, abs=1e-4))
    assert list(impossibilities(tables, plant)) == []
    untimed = HighsEngine(FlowFormulation(plant, is_timed=False).model, 0).relax(Request(60))
    assert -untimed.objective >= best - 1e-6


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_one_stage_has_the_optimum_of_the_same_plant_as_lines(seed):
    sheets = tiny_line(seed, stages=1, customers=False)
    ours, (theirs, _) = proved(load(inputs_of(sheets).tables)), kit.proved(kit.plant_of(as_lines(sheets)))
    assert (ours.status, ours.cost) == (theirs.status, pytest.approx(theirs.cost, abs=1e-4))
