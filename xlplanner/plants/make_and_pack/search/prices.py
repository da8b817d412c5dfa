"""What the search minimises. A plan may pass the Horizon, at a price."""

from xlplanner.plants.make_and_pack.data import Plant
from xlplanner.plants.make_and_pack.search.draft import Draft

_OVER_THE_HORIZON = 1000.0  # what an hour weighs there, so that no saving of changes outweighs it


def price_of(plant: Plant, makespan: float, changes: int = 0) -> float:
    return makespan + plant.change_cost * changes + _OVER_THE_HORIZON * max(makespan - plant.horizon, 0.0)


def price(draft: Draft) -> float:
    """It can only rise as the draft grows."""
    return price_of(draft.work.plant, draft.makespan, draft.changes)
