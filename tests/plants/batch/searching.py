"""Running the model and the searches in this process, counted in moves and not in seconds."""

import math

import numpy as np

from tests.plants.kit import DirectLink
from xlplanner.plants.batch.audit import audit
from xlplanner.plants.batch.data import Plan
from xlplanner.plants.batch.model.proof import prove
from xlplanner.plants.batch.search.annealer import Annealer
from xlplanner.plants.batch.search.first_plan import first_plans
from xlplanner.plants.batch.search.timer import Timer
from xlplanner.plants.batch.search.work import Work
from xlplanner.solving.task import Options


def link_for(plant, **clock):
    return DirectLink(audit, plant, next(first_plans(plant), None), **clock)


def cost_of(plant, plan):
    verdict = audit(plant, plan)
    assert not verdict.breaches
    return verdict.cost


def proved(plant, best=None):
    link = link_for(plant)
    if best:
        link.take_best()
    assert prove(Work(plant), link, Options(), best, leaving=0.0).is_settled
    return link.standing


def annealed(plant, choose=None, amount=30, coolings=1):
    """The plan, and what the search takes it to cost. `choose` picks another search than the general one."""
    work = Work(plant)
    timer, annealer = Timer(work), Annealer(work, seed=1)
    search = choose(annealer.shop) if choose else annealer
    search.start_from(timer.layout_of(next(first_plans(plant), Plan())))
    for heat in [*np.geomspace(search.heat.hot, search.heat.cold, 20)] * coolings:
        search.advance(heat, amount)
    assert search.best_cost < math.inf
    return timer.plan_of(search.best()), search.best_cost
