"""Plans by rule, the annealing and a worker's course."""

import math
from random import Random

import pytest

from tests.plants.flow_line.kit import bound_to, line, proved
from tests.plants.flow_line.test_optimum import SEEDS
from tests.plants.flow_line.tiny_lines import tiny_line
from tests.plants.kit import DirectLink, inputs_of
from xlplanner import examples
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.flow_line.audit import audit
from xlplanner.plants.flow_line.loading import load
from xlplanner.plants.flow_line.search import course
from xlplanner.plants.flow_line.search.annealing import Annealer
from xlplanner.plants.flow_line.search.first_plan import first_plans
from xlplanner.plants.flow_line.search.line import Line
from xlplanner.plants.flow_line.search.timing import ROUNDING, Timer
from xlplanner.plants.flow_line.task import FlowTask
from xlplanner.solving.task import Options


def example(name):
    return load(read_inputs(book_of(examples.named(name).folder), {}).tables)


def annealed(plant, moves):
    """The verdict on each draft."""
    own = Line(plant)
    annealer = Annealer(own, Random(0))
    assert annealer.start_from([own.locked_lots(period.number) for period in plant.periods])
    return [audit(plant, Timer(own, ROUNDING).plan(lots)) for lots in annealer.cool(math.inf, 0.15, moves)]


def test_the_first_plan_makes_ahead_what_may_not_be_late():
    plant = line(Products="Product, Price \n A, 10 \n B, 20", Demand="Product, D1, D2 \n A,, 8 \n B,, 8")
    assert audit(plant, next(first_plans(plant))).breaches == []


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_drafts_can_be_run(seed):
    plant = load(inputs_of(tiny_line(seed)).tables)
    assert all(verdict.unmet is not None for verdict in annealed(plant, 60))


def test_annealing_comes_near_the_proved_optimum():
    assert -annealed(example("polymer-7"), 1500)[-1].cost > 0.98 * 3199.2


def test_annealing_keeps_the_past_and_the_locks():
    plant = example("polymer-7")
    plan = next(first_plans(plant))
    past = frozenset(own.run for own in audit(plant, plan).found.visits if own.begins < 200)
    plant = bound_to(plant, frozen_until=200, past=past, marked=frozenset(plan.runs[-5:-4]))
    verdicts = annealed(plant, 600)
    assert not any(verdict.breaches for verdict in verdicts)
    assert verdicts[-1].cost < audit(plant, plan).cost


def test_a_worker_that_is_alone_proves_a_small_plant():
    link = DirectLink(audit, plant := line(), next(first_plans(plant)))
    FlowTask(plant).search(link, Options(has_two_cores=False), proves=True)
    assert (link.standing.status, link.standing.cost) == ("optimal", pytest.approx(-234))


def test_a_large_plant_gets_a_true_bound_and_a_polished_draft(monkeypatch):
    """B can start at once in D2 only if its changeover is done in D1, which a draft does not know."""
    plant = line(
        Demand="Product, D1, D2 \n A, 4, \n B,, 10",
        Products="Product, Price, Holding cost, Backlog cost \n A, 10, 30, 2 \n B, 20, 30, 4",
    )
    link, polish = DirectLink(audit, plant, next(first_plans(plant))), course.Course._polish

    def polish_and_stop(self, lots):
        polish(self, lots)
        link.seconds_left = lambda: 0.0

    monkeypatch.setattr(course, "_MOST_TO_PROVE", 0)
    monkeypatch.setattr(course, "_ROUNDS", ((0.0, 0.1),))
    monkeypatch.setattr(course.Course, "_polish", polish_and_stop)
    FlowTask(plant).search(link, Options(), proves=True)
    assert link.standing.cost == pytest.approx(proved(plant).cost) == -234
    assert link.standing.bound is not None
