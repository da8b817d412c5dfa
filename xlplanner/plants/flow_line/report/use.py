"""How the stages' hours are used, and the bottleneck in each period."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.audit.use import Use, bottleneck, use_of
from xlplanner.plants.flow_line.why.inquiry import FASTER
from xlplanner.report import gantt, look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value
from xlplanner.report.use import RUNNING, use_listing
from xlplanner.tables.words import listing

_KINDS = {"Running": RUNNING, "Changeovers": gantt.CHANGEOVER}


def totals_of(found: Findings) -> dict[str, Use]:
    uses = use_of(found)
    return {
        name: Use(*map(sum, zip(*(own[name] for own in uses), strict=True))) for name in found.plant.place_of
    }


def use_of_stages(found: Findings) -> Listing:
    return use_listing([Heading("Stage")], _KINDS, [((name,), use) for name, use in totals_of(found).items()])


def faster(stage: str) -> str:
    return f"{stage or 'the whole line'} {FASTER:.0%} faster"


def bottlenecks_in_words(found: Findings, gains: Mapping[str, float]) -> Listing:
    periods = defaultdict(list)
    for period, use in zip(found.plant.periods, use_of(found), strict=True):
        if stage := bottleneck(use):
            periods[stage].append(period.name)
    ranked = sorted(periods.items(), key=lambda pair: -len(pair[1]))
    lines = [f"{stage} is the busiest stage in {listing(names)}." for stage, names in ranked]
    lines += (
        f"With {faster(stage)}, the same sequences would earn {found.money(gain)} more."
        for stage, gain in sorted(gains.items(), key=lambda pair: -pair[1])
        if gain > 1e-4
    )
    return Listing([], [(line,) for line in lines])


def bottlenecks_sheet(found: Findings) -> Sheet:
    """The bottleneck's hours, beside each stage's share of running and changeovers."""
    plant, uses = found.plant, use_of(found)
    rows: list[Sequence[Value]] = []
    for period, use in zip(plant.periods, uses, strict=True):
        stage = bottleneck(use)
        hours = use[stage] if stage else (None,) * len(Use._fields)
        rows.append((period.name, stage, *hours, *(own.share for own in use.values())))
    headings = [Heading("Period"), Heading("Bottleneck")]
    headings += (Heading(text, look.HOURS_OR_DASH) for text in (*_KINDS, "Idle"))
    first = len(headings)
    headings += (Heading(f"Use of {name}", look.PERCENT) for name in plant.place_of)
    sheet = listing_sheet("Bottlenecks", Listing(headings, rows), filters=False)
    for row, use in enumerate(uses, 1):
        if stage := bottleneck(use):
            sheet.restyle(row, first + plant.place_of[stage], fill=look.DOUBTFUL, bold=True)
    return sheet
