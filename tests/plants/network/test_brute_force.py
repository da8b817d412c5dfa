import os

import pytest

from tests.plants.network.kit import bound_to, inputs, solved, works
from tests.plants.network.tiny_plants import HORIZON, best_cost, sheets_of, tiny
from xlplanner.plants.network.replanning import lock_faults
from xlplanner.plants.network.why.conflicts import impossibilities


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", 50))))
def test_the_search_and_the_arithmetic_agree_with_brute_force(seed):
    small = tiny(seed)
    best = best_cost(small)
    settings = {"Goal": small.goal, "Horizon": HORIZON, "Change cost": small.change_cost}
    if small.goal == "makespan" and best is not None and not small.change_cost:
        del settings["Horizon"]  # the search finds its own

    def text(batches):
        return ",".join(
            f"{small.ways[way][0]} {small.ways[way][1]} {start} {size}" for start, way, size in batches
        )

    earlier = text((start, way, 1) for start, way in small.earlier)
    plant = bound_to(works(settings, **sheets_of(small)), text(small.locked), earlier, small.frozen)
    if lock_faults(plant, True) or any(impossibilities(inputs(settings, **sheets_of(small)).tables, plant)):
        assert best is None
        return
    standing = solved(plant, by_rule=seed % 4 < 2)
    assert standing.status == ("infeasible" if best is None else "optimal")
    assert standing.cost == pytest.approx(best, abs=1e-5)
