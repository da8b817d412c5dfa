"""Solving the whole model, for a bound and a proof."""

from xlplanner.plants.make_and_pack.model.decisions import safe_ceiling
from xlplanner.plants.make_and_pack.model.formulation import PackFormulation
from xlplanner.plants.make_and_pack.search.keeper import Keeper
from xlplanner.solving.prove import Prover
from xlplanner.solving.task import Options
from xlplanner.solving.workbench import Workbench

_MARGIN = 0.01  # hours, so that the best plan is surely in the model


def prove(keeper: Keeper, options: Options, floor: float, leaving: float) -> bool:
    """True once nothing is left to find. Until a plan fits the Horizon, only the makespan counts."""
    work, fitted = keeper.layouts.work, keeper.fits
    if fitted:
        ceiling, change_cost = (
            min(keeper.price + _MARGIN, max(work.plant.horizon, keeper.makespan)),
            work.plant.change_cost,
        )
    else:
        ceiling, change_cost = (keeper.makespan if keeper.plan else safe_ceiling(work)) + _MARGIN, 0.0
    bench = Workbench(PackFormulation(work, ceiling, floor, change_cost), keeper, options)
    if keeper.plan and not bench.adopt(keeper.plan):
        return False  # the solver rejects a valid plan, so its bounds are not to be trusted
    is_settled = Prover(bench).prove(leaving)
    if is_settled and keeper.fits and not fitted and work.plant.change_cost:
        return prove(keeper, options, floor, leaving)
    return is_settled
