"""Running the model and the search in this process, counted in steps and not in seconds."""

from tests.plants.kit import DirectLink
from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.model.proof import prove
from xlplanner.plants.make_and_pack.replanning import first_plans
from xlplanner.plants.make_and_pack.search.improving import Improver
from xlplanner.plants.make_and_pack.search.keeper import Keeper
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.plants.make_and_pack.task import PackTask
from xlplanner.solving.task import Found, Options


def by_the_model(plant):
    """With no plan to start from, and no bound by arithmetic."""
    link = DirectLink(audit, plant)
    assert prove(Keeper(Layouts(Work(plant)), link), Options(), floor=0.0, leaving=0.0)
    return link.standing


def by_the_search(plant, steps):
    link = DirectLink(audit, plant)
    improver = Improver(Layouts(Work(plant)), 0, lambda draft: link.send(Found(draft.plan())))
    for plan in first_plans(plant):
        link.send(Found(plan))
    for step in range(steps):
        improver.wander(3, lambda: True) if step % 10 else improver.widen(lambda: True)
    return link.standing


def solved(plant):
    """As a worker does it, until there is a proof."""
    link = DirectLink(audit, plant)
    for plan in first_plans(plant):
        link.send(Found(plan))
    link.news = link.standing.plan
    PackTask(plant).search(link, Options(), proves=True)
    return link.standing
