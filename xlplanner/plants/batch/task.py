"""What a worker does to plan a batch plant. The solver and numba are each loaded only when their turn comes."""

from dataclasses import dataclass

from xlplanner.plants.batch.data import Plan, Plant
from xlplanner.plants.batch.model.size import gains_by_timing, is_provable
from xlplanner.plants.batch.search import compiled
from xlplanner.plants.batch.search.bounds import Bounds
from xlplanner.plants.batch.search.work import Work
from xlplanner.solving.compiling.cache import Cache
from xlplanner.solving.task import Bound, Found, Link, Options

_SHARE_BEFORE_THE_PROOF, _SHARE_AFTER_THE_PROOF = 0.1, 0.25  # of the time, for annealing
_MOST_BEFORE_THE_PROOF = 1.0  # seconds
_SECONDS_TO_TIME, _SECONDS_TO_TIME_A_STEP = 0.3, 0.0005


@dataclass(frozen=True)
class BatchTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        work, best = Work(self.plant), None
        if proves:
            link.send(Bound(Bounds(work).cost))
        if not work.visits:
            return
        if proves and is_provable(work):
            from xlplanner.plants.batch.model.proof import prove

            seconds, is_compiled = link.seconds_left(), Cache(compiled.__name__).is_filled
            if is_compiled and not options.has_two_cores:
                at_first = min(_SHARE_BEFORE_THE_PROOF * seconds, _MOST_BEFORE_THE_PROOF)
                best = _anneal(work, link, options, proves, best, leaving=seconds - at_first)
            leaving = _SHARE_AFTER_THE_PROOF * seconds if is_compiled and not options.has_two_cores else 0.0
            is_settled, best = prove(work, link, options, best, leaving)
            if is_settled:
                return
        if gains_by_timing(work):
            _anneal_and_time(work, link, options, proves, best)
        else:
            _anneal(work, link, options, proves, best, leaving=0.0)


def _anneal(
    work: Work, link: Link[Plan], options: Options, proves: bool, best: Plan | None, leaving: float
) -> Plan | None:
    Cache(compiled.__name__).fill()  # if that takes too long, the worker is ended and the plans by rule stand
    from xlplanner.plants.batch.search.race import Race

    return Race(work, link, 2 * options.seed + proves, leaving).run(best, proves)


def _anneal_and_time(work: Work, link: Link[Plan], options: Options, proves: bool, best: Plan | None) -> None:
    """One worker ends with the timing, while the other anneals on."""
    leaving = _SECONDS_TO_TIME + _SECONDS_TO_TIME_A_STEP * len(work.visits) if proves else 0.0
    best = _anneal(work, link, options, proves, best, leaving)
    if proves and (best := link.take_best() or best):
        from xlplanner.plants.batch.model.proof import retimed

        if timed := retimed(work, best, options, link.seconds_left()):
            link.send(Found(timed.plan))
