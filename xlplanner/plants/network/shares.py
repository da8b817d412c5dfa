"""A batch's flexible shares as the text of one cell, such as "Light 40%; Heavy 60%"."""

import re
from collections.abc import Mapping, Sequence

from xlplanner.plants.network.data import Flow
from xlplanner.tables.notation import BadCell
from xlplanner.tables.words import listing

_FIGURE = r"[\s:=]+(\d+(?:[.,]\d+)?)\s*%[\s;,]*"


def _labels(flows: Sequence[Flow]) -> dict[int, str]:
    """By the flexible flows' positions. A material that goes both in and out needs its direction."""
    names = [flow.material for flow in flows if flow.is_flexible]
    return {
        at: flow.material + (" in" if flow.is_input else " out") * (names.count(flow.material) > 1)
        for at, flow in enumerate(flows)
        if flow.is_flexible
    }


def shares_text(flows: Sequence[Flow], shares: Sequence[float]) -> str | None:
    figures = {
        label: f"{100 * shares[at]:.10f}".rstrip("0").rstrip(".") for at, label in _labels(flows).items()
    }
    return "; ".join(f"{label} {figure}%" for label, figure in figures.items()) or None


def shares_in(text: str | None, flows: Sequence[Flow]) -> tuple[float, ...]:
    """Text is passed over where the task has no flexible shares, as after a change of recipe."""
    labels, given = _labels(flows), dict[int, float]()
    rest = (text or "") if labels else ""
    while rest:
        matches = (
            (at, re.match(re.escape(label) + _FIGURE, rest, re.IGNORECASE)) for at, label in labels.items()
        )
        found = max(((match.end(), at, match[1]) for at, match in matches if match), default=None)
        if found is None or found[1] in given:
            usual = shares_text(flows, _completed(flows, {}))
            raise BadCell(
                f'"{text}" does not give the shares of {listing(list(labels.values()))}, each once. '
                f'Write them as in "{usual}", or leave the cell blank.'
            )
        rest, given[found[1]] = rest[found[0] :], float(found[2].replace(",", ".")) / 100
    return _completed(flows, given)


def _completed(flows: Sequence[Flow], given: Mapping[int, float]) -> tuple[float, ...]:
    """The others share what is left, each at the same point between its limits."""
    shares = [given.get(at, flow.least) for at, flow in enumerate(flows)]
    for is_input in (True, False):
        side = [at for at, flow in enumerate(flows) if flow.is_input == is_input]
        play = {
            at: flows[at].most - flows[at].least for at in side if flows[at].is_flexible and at not in given
        }
        left = max(1 - sum(shares[at] for at in side), 0.0)
        for at in play:
            shares[at] += left * play[at] / sum(play.values())
    return tuple(shares)
