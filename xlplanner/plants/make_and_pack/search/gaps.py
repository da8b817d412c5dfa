"""Whether a campaign must have a gap even with the plant to itself."""

from typing import NamedTuple

from xlplanner.plants.make_and_pack.search.work import Campaign, Work


class Gap(NamedTuple):
    needs: float  # hours to fill and age a vessel anew
    has: float  # hours for which the others last
    room: float  # in all the vessels


def gap_on(work: Work, campaign: Campaign, line: str) -> Gap | None:
    """Before the first vessel is used again, each other can have been emptied only once."""
    sizes = [vessel.size for vessel in campaign.vessels[line]]
    room, rate = sum(sizes), campaign.product.rates[line]
    has_pauses = any(span.pauses for span in work.plant.lines[line].closed)
    is_locked = campaign.locked_fills or campaign.locked_packs
    if campaign.total <= room + campaign.dust or has_pauses or is_locked or not campaign.fill_rates:
        return None
    gaps = [
        Gap(
            campaign.product.ageing + min(size, campaign.total - room) / campaign.quickest,
            (room - size) / rate,
            room,
        )
        for size in sizes
    ]
    least = min(gaps, key=lambda gap: gap.needs - gap.has)
    return least if least.needs > least.has + 1e-5 else None
