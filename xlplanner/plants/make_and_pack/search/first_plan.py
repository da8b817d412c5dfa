"""Plans by rule: the campaigns in the order of least changeovers, and always the most urgent batch next."""

import math
import time
from collections.abc import Callable, Iterator
from random import Random

from xlplanner.plants.make_and_pack.data import Plan
from xlplanner.plants.make_and_pack.search.beam import Beam, Style, replayed
from xlplanner.plants.make_and_pack.search.draft import Draft
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.openings import opening
from xlplanner.plants.make_and_pack.search.prices import price
from xlplanner.plants.make_and_pack.search.work import Orders

_STYLES = (Style(1, breadth=1, patience=3), Style(1, breadth=0), Style(1), Style(4), Style(12, patience=0))
_LAST_RESORT = Style(4, breadth=0)
_EFFORT = 3000  # batches times width and breadth, for a beam that a stop must wait for
_POLISH = 400
_SECONDS_FOR_THE_FIRST, _SECONDS_FOR_MORE = (
    5.0,
    1.0,
)  # meanwhile nobody hears the workers, or watches the clock


def first_orders(layouts: Layouts) -> Iterator[Orders]:
    """Those of the earlier plan, and new ones."""
    work = layouts.work
    for plan in dict.fromkeys((work.plant.commitments.earlier or Plan(), Plan())):
        if (orders := layouts.completed(work.orders_in(plan))) is None:
            return
        is_kept = plan.runs and layouts.least_cost(orders) < math.inf
        yield orders if is_kept else layouts.polished(orders, Random(0), _POLISH)


def first_drafts(layouts: Layouts, goes_on: Callable[[], bool]) -> Iterator[Draft]:
    """Each is better than the one before."""
    work, to_beat = layouts.work, math.inf
    earlier = work.plant.commitments.earlier
    if earlier and (draft := replayed(layouts, earlier)):
        to_beat = price(draft) - 1e-9
        yield draft
    for start in filter(None, (opening(layouts, orders) for orders in first_orders(layouts))):
        for style in (*_STYLES, _LAST_RESORT):
            is_quick = style.width * style.breadth * work.batches <= _EFFORT
            is_needed = to_beat == math.inf or style is not _LAST_RESORT
            if is_quick and is_needed and (draft := Beam(start, style, to_beat).best(goes_on)):
                to_beat = price(draft) - 1e-9
                yield draft


def first_plans(layouts: Layouts) -> Iterator[Plan]:
    """One that passes the Horizon comes only if none fits, since a stop may leave time for the first alone."""
    nearest, has_draft, began = None, False, time.monotonic()

    def goes_on() -> bool:
        return time.monotonic() - began < (_SECONDS_FOR_MORE if has_draft else _SECONDS_FOR_THE_FIRST)

    for draft in first_drafts(layouts, goes_on):
        has_draft = True
        nearest = draft if draft.makespan > layouts.work.plant.horizon + 1e-6 else None
        if not nearest:
            yield draft.plan()
    if nearest:
        yield nearest.plan()
