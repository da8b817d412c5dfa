"""The search, its bound, the checks and the plans by rule, against trying everything."""

import math

import pytest

from tests.plants.grades import brute_force, kit
from xlplanner.planning.study import study_of
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.search.first_plan import first_plans
from xlplanner.plants.grades.why.conflicts import explain, impossibilities


@pytest.mark.parametrize("seed", range(60))
def test_a_tiny_plant_has_the_optimum_of_brute_force(seed):
    tiny = brute_force.tiny_plant(seed)
    sheets, settings = brute_force.sheets_of(tiny)
    inputs = kit.inputs_of(sheets, **kit.SETTINGS | settings)
    if not inputs.is_sound:  # the only fault that these plants may have
        assert all("leads to" in p.message for p in inputs.problems if p.severity == "error")
        inputs.problems.clear()
    plant, best = study_of(inputs).plant, brute_force.optimum(tiny)
    standing = kit.proved(plant)
    if best == math.inf:
        assert standing.status == "infeasible"
        nearest = standing.plan and audit(plant, standing.plan)
        assert any(
            explain(inputs.tables, nearest, True) if nearest else impossibilities(inputs.tables, plant)
        )
    else:
        assert (standing.status, standing.cost) == ("optimal", pytest.approx(best))
        assert not any(impossibilities(inputs.tables, plant))
    for verdict in (audit(plant, plan) for plan in first_plans(plant)):
        assert verdict.unmet is not None, verdict.breaches
        assert verdict.unmet or verdict.cost >= best - 1e-6
