"""The published makespans of the ice-cream plant, and plants on which a plan is hard to find."""

import pytest

from benchmarks.make_and_pack import PUBLISHED, harder_weeks, invented, week, without_ranks
from tests.plants.make_and_pack.searching import solved
from tests.support import need_shared
from xlplanner import examples
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.planning.study import in_scenario
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.loading import load
from xlplanner.plants.make_and_pack.replanning import first_plans
from xlplanner.plants.make_and_pack.search.beam import Beam, Style
from xlplanner.plants.make_and_pack.search.first_plan import first_orders
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.openings import opening
from xlplanner.plants.make_and_pack.search.work import Work


def plant_of(tables, scenario=None):
    inputs = in_scenario(read_inputs(book_of(tables), {}), scenario)
    assert inputs.is_sound, inputs.problems
    return load(inputs.tables)


@pytest.mark.parametrize("number", range(1, 11))
def test_a_week_is_proved_at_its_published_makespan_with_and_without_ranks(number):
    need_shared()
    name = f"PI.{number:02}"
    ranked = plant_of(examples.named("icecream").folder, None if number == 2 else name)
    assert ranked.products == plant_of(week(name)).products
    for standing in map(solved, (ranked, plant_of(without_ranks(week(name))))):
        assert (standing.status, round(standing.cost, 2)) == ("optimal", PUBLISHED[number - 1])


def test_a_wide_beam_runs_both_packing_lines_from_a_slow_process_line():
    need_shared()
    plant = plant_of(next(harder_weeks()).tables)
    layouts = Layouts(Work(plant))
    verdict = audit(plant, Beam(opening(layouts, next(first_orders(layouts))), Style(width=32)).best().plan())
    assert (verdict.breaches, verdict.cost < 130 < audit(plant, next(first_plans(plant))).cost) == ([], True)


def test_a_large_plant_has_a_plan_by_rule():
    plant = plant_of(invented(4, 24, 160))
    assert audit(plant, next(first_plans(plant))).breaches == []
