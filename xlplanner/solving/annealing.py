"""Cooling by the clock, for any annealer."""

import time
from collections.abc import Iterator


def ways(seconds: float, joins: float = 0.0) -> Iterator[float]:
    """Before each round of moves, how far along its schedule it is: from where it `joins`, up to 1."""
    began = time.perf_counter()  # on Windows, monotonic ticks only 64 times a second
    while (elapsed := time.perf_counter() - began) < seconds:
        yield joins + (1 - joins) * elapsed / seconds


def between(first: float, last: float, way: float) -> float:
    """By equal factors."""
    return float(first * (last / first) ** way)
