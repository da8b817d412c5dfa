"""The rules on a batch: its vessel, its quantity, its ageing and its locks."""

import itertools
import math

from xlplanner.plants.make_and_pack.model.decisions import Decisions, Slot, last_batch_limits
from xlplanner.solving.model import total


def choose_lines_and_vessels(made: Decisions) -> None:
    for campaign, lines in made.packed_on.items():
        made.equal(total(lines.values()), 1)
        for slot in made.slots_of[campaign]:
            made.equal(total(slot.into.values()), slot.is_used)
            if not slot.is_held:
                made.equal(total(slot.filled_on.values()), slot.is_used)
            for name, choice in slot.into.items():
                made.at_least(total(lines.get(line, 0) for line in made.plant.vessels[name].lines), choice)


def fill_the_vessels(made: Decisions) -> None:
    """Only the last of the batches that are not given may leave room."""
    for campaign, slots in made.slots_of.items():
        free = [slot for slot in slots if slot.number not in campaign.given]
        least, over = last_batch_limits(campaign)
        made.equal(total(slot.quantity for slot in free), campaign.lacking)
        for slot, following in itertools.zip_longest(free, free[1:]):
            size = total(made.plant.vessels[name].size * choice for name, choice in slot.into.items())
            made.at_least(size + over * slot.is_used, slot.quantity)
            made.at_least(slot.quantity, least, slot.is_used)
            if following:
                made.at_least(slot.is_used, following.is_used)
                made.equal(slot.quantity, size, following.is_used)


def age_the_batches(made: Decisions) -> None:
    for slot in made.slots:
        product = slot.campaign.product
        filled = product.held[slot.number - 1].filled if slot.is_held else slot.fill_end
        leeway = made.leeway if slot.is_held else 0.0
        made.at_least(slot.pack_start + leeway, filled + product.ageing, slot.is_used)
        if product.longest < math.inf and not (slot.is_held and slot.campaign.goes_on and slot.number == 1):
            made.at_least(filled + product.longest + leeway, slot.pack_start, slot.is_used)


def pack_the_oldest_first(made: Decisions) -> None:
    for slots in made.slots_of.values():
        for slot, following in itertools.pairwise(own for own in slots if not own.is_held):
            made.at_least(following.fill_end, slot.fill_end)


def keep_clear_of_the_vessels_downtime(made: Decisions) -> None:
    for slot in (slot for slot in made.slots if not slot.is_held):
        for name, choice in slot.into.items():
            for span in made.closed(made.plant.vessels[name].closed):
                made.past(span, slot.fill_start, slot.pack_end, choice)


def keep_the_locks(made: Decisions) -> None:
    for slot in made.slots:
        if fill := slot.campaign.locked_fills.get(slot.number):
            made.equal(slot.fill_start, fill.start, leeway=made.leeway)
        if pack := slot.campaign.locked_packs.get(slot.number):
            made.equal(slot.pack_start, pack.start, leeway=made.leeway)
            made.at_least(slot.pack_end + 2 * made.leeway, pack.end)
        else:
            made.at_least(slot.pack_start + made.leeway, made.work.frozen, slot.is_used)


def wait_for_a_vessel(made: Decisions) -> None:
    """It follows from the other rules, but tells the solver much: of so many batches, two share a vessel."""
    for campaign, slots in made.slots_of.items():
        if len(campaign.fill_rates) == 1:
            for slot, later in zip(slots, slots[_vessels(slots) :], strict=False):
                made.at_least(later.fill_start, slot.pack_end, later.is_used)


def _vessels(slots: list[Slot]) -> int:
    return max(len({name for slot in slots for name in slot.into}), 1)


RULES = (
    *(choose_lines_and_vessels, fill_the_vessels, age_the_batches, pack_the_oldest_first),
    *(keep_clear_of_the_vessels_downtime, keep_the_locks, wait_for_a_vessel),
)
