"""Running the model and the search in this process, counted in steps and not in seconds."""

from xlplanner.plants.make_and_pack.audit import audit
from xlplanner.plants.make_and_pack.model.proof import prove
from xlplanner.plants.make_and_pack.replanning import first_plans
from xlplanner.plants.make_and_pack.search.improving import Improver
from xlplanner.plants.make_and_pack.search.keeper import Keeper
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.plants.make_and_pack.task import PackTask
from xlplanner.solving.standing import Standing
from xlplanner.solving.task import Bound, Found, Options, Score


class Listener:
    """A link that holds each plan to the audit."""

    def __init__(self, plant):
        self.plant, self.standing, self.news = plant, Standing(self._judge), None

    def _judge(self, plan):
        verdict = audit(self.plant, plan)
        assert verdict.unmet is not None, verdict.breaches
        return Score(verdict.unmet, verdict.cost)

    def seconds_left(self):
        return 600.0

    def send(self, message):
        if isinstance(message, Found):
            self.standing.offer(message.plan)
        elif isinstance(message, Bound):
            self.standing.claimed_bound = max(self.standing.claimed_bound, message.value)

    def take_best(self):
        plan, self.news = self.news, None
        return plan


def by_the_model(plant):
    """With no plan to start from, and no bound by arithmetic."""
    link = Listener(plant)
    assert prove(Keeper(Layouts(Work(plant)), link), Options(), floor=0.0, leaving=0.0)
    return link.standing


def by_the_search(plant, steps):
    link = Listener(plant)
    improver = Improver(Layouts(Work(plant)), 0, lambda draft: link.send(Found(draft.plan())))
    for plan in first_plans(plant):
        link.send(Found(plan))
    for step in range(steps):
        (improver.wander if step % 10 else improver.widen)(lambda: True)
    return link.standing


def solved(plant):
    """As a worker does it, until there is a proof."""
    link = Listener(plant)
    for plan in first_plans(plant):
        link.send(Found(plan))
    link.news = link.standing.plan
    PackTask(plant).search(link, Options(), proves=True)
    return link.standing
