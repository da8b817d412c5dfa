"""From quantities in each step to as few rows as will do."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from xlplanner.plants.grades.data import Kind, Move, Plan, Plant
from xlplanner.plants.grades.flows import Flows, Kept, Stream
from xlplanner.plants.grades.routes import Leg
from xlplanner.plants.open_hours import TIME_SLACK


def plan_of(plant: Plant, kept: Kept, path: Iterable[Leg], flows: Flows) -> Plan:
    speck = TIME_SLACK * plant.rate / 10
    flows = [{stream: own for stream, own in step.items() if own > speck} for step in flows]
    loadings = (
        Move(*stream, step * plant.step, (step + 1) * plant.step, round(quantity, 9))
        for step, own in enumerate(flows)
        for stream, quantity in own.items()
        if stream.kind == "loading"
    )
    stretches = (
        *_joined(_pieces(plant, kept, flows, "run")),
        *_joined(_pieces(plant, kept, flows, "bagging")),
    )
    moves = sorted((*plant.commitments.kept.moves, *stretches, *loadings), key=lambda move: move.start)
    return Plan(tuple(leg.change for leg in path if leg.change), tuple(moves))


def _pieces(plant: Plant, kept: Kept, flows: Flows, kind: Kind) -> Iterator[Move]:
    """What goes on from the step before comes first, and what goes on into the next comes last."""
    own = [{}, *({s: quantity for s, quantity in step.items() if s.kind == kind} for step in flows), {}]
    rate, last = plant.rate if kind == "run" else plant.bagging_rate, None
    for step, (before, now, after) in enumerate(zip(own, own[1:], own[2:], strict=False)):
        streams = sorted(now, key=lambda stream: (stream != last, stream in after))
        spans = kept.free_spans(kind, step)
        spare = sum(end - start for start, end in spans) - sum(now.values()) / (rate or 1.0)
        for stream in streams:
            hours = now[stream] / rate
            if kind == "bagging" and len(now) == 1 and (_is_like(now, before) or _is_like(now, after)):
                hours += spare  # it keeps pace with the plant's output, below full speed
            elif stream is streams[-1] and stream != last and stream in after:
                _taken(spans, spare)
            parts = _taken(spans, hours)
            whole = sum(end - start for start, end in parts)
            yield from (Move(*stream, a, b, now[stream] * (b - a) / whole) for a, b in parts)
        last = streams[-1] if streams else None


def _is_like(one: Mapping[Stream, float], other: Mapping[Stream, float]) -> bool:
    return one.keys() == other.keys() and all(math.isclose(one[key], other[key], rel_tol=1e-8) for key in one)


def _taken(spans: list[tuple[float, float]], hours: float) -> list[tuple[float, float]]:
    """The first so many hours, which are no longer in `spans` afterwards."""
    parts = []
    while spans and hours > 1e-9:
        start, end = spans.pop(0)
        if start + hours < end - 1e-7:
            spans.insert(0, (start + hours, end))
            end = start + hours
        parts.append((start, end))
        hours -= end - start
    return parts


def _joined(pieces: Iterable[Move]) -> list[Move]:
    moves: list[Move] = []
    for piece in pieces:
        last = moves[-1] if moves else None
        if last and (last.grade, last.silo, last.end) == (piece.grade, piece.silo, piece.start):
            paces = (move.quantity / (move.end - move.start) for move in (last, piece))
            if math.isclose(*paces, rel_tol=1e-7):
                moves[-1] = replace(last, end=piece.end, quantity=last.quantity + piece.quantity)
                continue
        moves.append(piece)
    return moves
