"""The choices that the rule leaves open. Other choices give other plans."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from random import Random

from xlplanner.plants.network.data import Plant


@dataclass(frozen=True)
class Style:
    fill: float = 0.7  # a batch on the busiest unit waits until it can be this full
    spread: float = 2.0  # how much less full it may be on other units
    is_patient: bool = True  # it waits for a delivery or the like before it eases the rule
    is_strict: bool = False  # it works for one due time at once
    is_thrifty: bool = True  # flexible outputs keep near the shares that are needed
    by_depth: float = 0.3  # these weigh in the order of the tasks
    by_load: float = 1.0
    by_lag: float = 1.0
    noise: Mapping[str, float] = field(default_factory=dict)  # by task, to shuffle their order

    @staticmethod
    def drawn(plant: Plant, random: Random) -> "Style":
        loudness = random.choice((0.01, 0.2, 1.0))
        noise = {task: loudness * random.random() for task in plant.recipes}
        return Style(
            fill=random.choice((0.2, 0.5, 0.7, 0.95)),
            spread=random.choice((0.0, 1.0, 2.0, 4.0)),
            is_patient=random.random() < 0.5,
            is_strict=random.random() < 0.3,
            is_thrifty=random.random() < 0.9,
            by_depth=random.choice((0.0, 0.3, 1.0)),
            by_load=random.choice((0.0, 1.0, 3.0)),
            by_lag=random.choice((0.0, 1.0, 5.0)),
            noise=noise,
        )
