"""What a worker does to plan a make-and-pack plant. The solver is loaded only if arithmetic gives no proof."""

import itertools
import math
from dataclasses import dataclass

from xlplanner.plants.make_and_pack.data import Plan, Plant
from xlplanner.plants.make_and_pack.search.beam import replayed
from xlplanner.plants.make_and_pack.search.bounds import least_makespan
from xlplanner.plants.make_and_pack.search.improving import Improver
from xlplanner.plants.make_and_pack.search.keeper import Keeper
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Work
from xlplanner.solving.task import Bound, Finished, Link, Options

_MOST_TO_PROVE, _MOST_TO_RESCUE = 45, 100  # batches, for the model: with a plan, and with none
_SHARE_BEFORE_THE_PROOF, _STEPS_BEFORE_THE_PROOF = 0.2, 10  # of the time; for each batch
_SHARE_AFTER_THE_PROOF = 0.4  # with one core


@dataclass(frozen=True)
class PackTask:
    plant: Plant

    def search(self, link: Link[Plan], options: Options, proves: bool) -> None:
        work = Work(self.plant)
        keeper, floor = Keeper(Layouts(work), link), least_makespan(work).hours
        keeper.send(Bound(floor))
        improver = Improver(
            keeper.layouts, 2 * options.seed + proves, lambda draft: keeper.offer(draft.plan())
        )
        if proves:
            leaving = (1 - _SHARE_BEFORE_THE_PROOF) * keeper.seconds_left()
            _improve(improver, keeper, leaving, _STEPS_BEFORE_THE_PROOF * work.batches)
        if (
            proves
            and not keeper.is_settled
            and work.batches <= (_MOST_TO_PROVE if keeper.plan else _MOST_TO_RESCUE)
        ):
            from xlplanner.plants.make_and_pack.model.proof import prove

            leaving = 0.0 if options.has_two_cores else _SHARE_AFTER_THE_PROOF * keeper.seconds_left()
            if prove(keeper, options, floor, leaving):
                link.send(Finished())
                return
        _improve(improver, keeper, 0.0)
        if keeper.is_settled or not keeper.fits:
            link.send(Finished())


def _improve(improver: Improver, keeper: Keeper, leaving: float, steps: float = math.inf) -> None:
    def goes_on() -> bool:
        return keeper.seconds_left() > leaving and not keeper.is_settled

    for _ in itertools.takewhile(lambda step: step < steps and goes_on(), itertools.count()):
        if plan := keeper.take_best():
            improver.adopt(replayed(keeper.layouts, plan))
        improver.step(goes_on)
