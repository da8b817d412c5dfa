"""What holds the plan up: the line that ends last, or what that line waits for."""

from collections.abc import Sequence

from xlplanner.plants.make_and_pack.audit.findings import Findings
from xlplanner.plants.make_and_pack.report.activities import activities, phases
from xlplanner.plants.make_and_pack.report.use import hours_of
from xlplanner.plants.spans import Span, joined
from xlplanner.report.use import share_of
from xlplanner.tables.words import amount, listing

_LITTLE = (
    0.1  # of its running: the busiest line may wait so much beyond its first batch, and still be the cause
)
_INSTANT = 1e-3  # hours


def bottleneck(found: Findings, line: str) -> tuple[str, str]:
    """Its name, and why. `line` ends last."""
    running, changing, _, waiting = hours = hours_of(found, line)
    busy = f"{line} ends last, after {_h(running)} of running and {_h(changing)} of changeovers."
    if waiting < _INSTANT:
        return line, f"{busy} It never waits."
    waits, begins = _waits(found, line), found.lanes[line][0].run.start
    first = sum(end - start for start, end in waits if end <= begins + _INSTANT)
    part = "all" if first > waiting - _INSTANT else f"of which {_h(first)}"
    facts = f"{busy} It waits {_h(waiting)}, {part} before its first batch."
    later, fillers = waiting - min(first, _lead_time(found, line), running), _fillers(found, line)
    is_busiest = all(share_of(hours_of(found, own)) <= share_of(hours) for own in fillers)
    if later < _INSTANT or not fillers or (is_busiest and later < _LITTLE * running):
        return line, facts
    name, why = _awaited(found, line, waits)
    return name, f"{facts} {why}"


def _awaited(found: Findings, line: str, waits: Sequence[Span]) -> tuple[str, str]:
    fillers = _fillers(found, line)
    filling = sum(_share(waits, _taken(found, name)) for name in fillers) / len(fillers)
    if filling >= 0.5:
        return listing(fillers), f"In {filling:.0%} of those hours, {listing(fillers)} can fill no more."
    vessels = [name for name, own in found.plant.vessels.items() if line in own.lines]
    stays = [stay for name in vessels for stay in found.in_vessel(name)]
    taken = _share(waits, [(stay.start, stay.end) for stay in stays]) / max(len(vessels), 1)
    if taken < 0.5:
        return line, "Neither filling nor vessels are short then: look at locks, downtime and ageing times."
    ageing = joined((own.start, own.end) for stay in stays for own in phases(stay) if own.name == "ageing")
    shares = (
        f"its vessels are {taken:.0%} taken, and in {_share(waits, ageing):.0%} of them a batch is ageing"
    )
    return f"vessels of {line}", f"In those hours {shares}."


def _fillers(found: Findings, line: str) -> list[str]:
    """The other lines that fill anything, and could fill for it."""
    products = [found.plant.products[visit.run.product] for visit in found.lanes[line]]
    used = (name for name, own in found.plant.lines.items() if not own.packs and found.lanes[name])
    return [name for name in used if name != line and any(name in own.rates for own in products)]


def _lead_time(found: Findings, line: str) -> float:
    """To fill and age its first batch."""
    stay = next(own for own in found.every_stay if own.key == found.lanes[line][0].run.batch)
    return sum(own.end - own.start for own in phases(stay) if own.name in ("filling", "ageing"))


def _h(hours: float) -> str:
    return amount(round(hours, 2), "h")


def _taken(found: Findings, line: str) -> list[Span]:
    own = found.plant.lines[line]
    busy = ((activity.start, activity.end) for activity in activities(found, line))
    return joined([(0.0, own.ready), *busy, *((span.start, span.end) for span in own.closed)])


def _waits(found: Findings, line: str) -> list[Span]:
    edges = [0.0, *(edge for span in _taken(found, line) if span[0] < found.makespan for edge in span)]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=False) if end > start]


def _share(waits: Sequence[Span], spans: Sequence[Span]) -> float:
    """Of the waits, that the spans cover."""
    covered = sum(max(min(end, b) - max(start, a), 0.0) for start, end in waits for a, b in spans)
    return covered / max(sum(end - start for start, end in waits), _INSTANT)
