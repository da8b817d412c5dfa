"""Drafts for a beam to start from: with what is given, or with the early part of another."""

import itertools
import math
import operator
from collections.abc import Iterable

from xlplanner.plants.make_and_pack.data import Run
from xlplanner.plants.make_and_pack.search.draft import Draft
from xlplanner.plants.make_and_pack.search.layout import Layouts
from xlplanner.plants.make_and_pack.search.work import Orders

_LOOSENED = 6  # batches before a change, which are chosen anew


def opening(layouts: Layouts, orders: Orders) -> Draft | None:
    """With the batches that the vessels hold, and the fillings that are past."""
    if layouts.least_cost(orders) == math.inf:
        return None
    work = layouts.work
    draft: Draft | None = Draft(layouts, orders)
    for campaign in work.campaigns:
        for held in campaign.product.held:
            draft = draft and draft.grown(campaign, work.plant.vessels[held.vessel], None)
    return draft and following(draft, (run for run in work.locked_fills if run.start < work.frozen))


def following(start: Draft, fills: Iterable[Run]) -> Draft | None:
    """With those of the fillings that come next in their campaigns, and can still be made so."""
    draft: Draft | None = start
    for run in fills:
        if draft is None:
            break
        campaign, vessel = start.work.by_name[run.product], start.work.plant.vessels[run.vessel]
        is_next = draft.upcoming(campaign)[0] == run.number and not draft.is_done(campaign)
        if is_next and run.line in campaign.fill_rates and draft.line_of[campaign] in vessel.lines:
            draft = draft.grown(campaign, vessel, run.line)
    return draft


def reopened(draft: Draft, orders: Orders, share: float = 1.0) -> Draft | None:
    """For other orders, with at most this share of the draft's batches: those before the first that they affect."""
    moved = {
        own
        for line, order in draft.orders.items()
        for own in order[len(list(itertools.takewhile(bool, map(operator.is_, order, orders[line])))) :]
    }
    start = opening(draft.layouts, orders)
    first = len(start.batches) if start else 0
    kept = list(itertools.takewhile(lambda own: own.campaign not in moved, draft.batches[first:]))
    for batch in kept[: max(round(share * len(kept)) - _LOOSENED, 0)]:
        start = start and start.grown(batch.campaign, batch.vessel, batch.line)
    return start
