"""A small invented plant for tests, plans that are typed by hand, and solving in this process."""

from tests.plants.lines.kit import inputs_of
from xlplanner.planning.study import problems_in, study_of
from xlplanner.plants.grades.audit import audit
from xlplanner.plants.grades.replanning import commit
from xlplanner.plants.grades.search.race import Race
from xlplanner.solving.standing import Standing
from xlplanner.solving.task import Bound, Found, Options, Score

# Ten are made in each of eight one-hour steps.
SETTINGS = {"Plant type": "grades", "Time step": 1, "Horizon": 8, "Rate": 10, "Bagging rate": 10}
WORKS = {
    "Reactors": "Reactor, Property, Delay, Set up for \n R1, Colour, 2, Light \n R2, Viscosity, 0, High",
    "Grades": "Grade \n Water \n Soda \n Grey \n Brown",
    "Properties": "Grade, R1, R2 \n Water, Light, Low \n Soda, Light, High \n Brown, Dark, High",
    "Changeovers": "Resource, Time, Cost, Off-spec grade \n R1, 1, 5, Grey \n R2, 2, 3,",
    "Silos": "Silo, Size, Holds, Opening stock \n A, 60, Soda, 10 \n B, 60, , \n C, 60, ,",
    "Loading": "Mode, From, Rate \n Truck, silo, 20 \n Bag, warehouse, 15",
    "Demand": "Grade, Mode, Due, Quantity \n Soda, Bag, 3, 10 \n Brown, Truck, 8, 20",
}
HEAD = "Resource, Activity, Product, Silo, Start, End, Quantity, Locked"
GOOD = {
    "change": "R1, changeover, Dark, , 2",
    "soda": "R2, run, Soda, A, 0, 4",
    "grey": "R2, run, Grey, B, 4, 5",
    "brown": "R2, run, Brown, C, 5, 8",
    "bagging": "Bagging, bagging, Soda, A, 0, 1",
    "bags": "Bag, loading, Soda, , 2, 3, 10",
    "truck": "Truck, loading, Brown, C, 7, 8, 20",
}


def schedule(**rows):
    """The good plan, with some rows replaced, dropped (None) or added."""
    return "\n".join([HEAD, *filter(None, (GOOD | rows).values())])


def inputs(settings=None, **sheets):
    named = {name.replace("_", " "): sheet for name, sheet in sheets.items()}
    return inputs_of(WORKS | named, **SETTINGS | (settings or {}))


def problems(settings=None, **sheets):
    return [str(problem) for problem in problems_in(inputs(settings, **sheets))]


def study(settings=None, **sheets):
    read = inputs(settings, **sheets)
    assert read.is_sound, read.problems
    return study_of(read)


def works(settings=None, **sheets):
    """Bound to its Schedule, if it has one."""
    own = study(settings, **sheets).for_planning()
    return commit(own.plant, own.written)


def audited(settings=None, rows=None, **sheets):
    own = study(settings, Schedule=schedule(**rows or {}), **sheets)
    assert not own.written.problems
    return audit(own.plant, own.written.plan)


class Listener:
    """A link whose clock stands still, unless it is given a tick. Each plan must be one that the floor can run."""

    def __init__(self, plant, first=None, seconds=600.0, tick=0.0):
        def judge(plan):
            verdict = audit(plant, plan)
            assert verdict.unmet is not None, verdict.breaches
            return Score(verdict.unmet, verdict.cost)

        self.standing, self._first, self._seconds, self._tick = Standing(judge), first, seconds, tick

    def seconds_left(self):
        self._seconds -= self._tick
        return self._seconds

    def send(self, message):
        if isinstance(message, Found):
            self.standing.offer(message.plan)
        elif isinstance(message, Bound):
            self.standing.claimed_bound = max(self.standing.claimed_bound, message.value)

    def take_best(self):
        plan, self._first = self._first, None
        return plan


def proved(plant, first=None, solver="HiGHS"):
    link = Listener(plant, first)
    Race(plant, link, Options(solver)).prove(share=1.0)
    return link.standing
