"""Safety stocks suggested from past demand.

As in the appendix of Liberopoulos and others (2009), each grade gets a level for each grade that the plant may be
making, these are averaged by the grades' shares of the demand, and the result is split between silos and bags by
how the grade is collected. Their levels come from a Markov decision process. Ours cover the wait for the grade.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from xlplanner.plants.grades.data import Plant
from xlplanner.plants.grades.routes import hours_between


class Suggestion(NamedTuple):
    mean: float  # of a day's demand
    spread: float
    share: float
    levels: Mapping[str, float]  # while each grade is made
    in_silos: float
    in_bags: float


def suggestions(plant: Plant) -> dict[str, Suggestion]:
    """For the grades that were in demand, and that the reactors can be set to."""
    days, bagged = _daily_demand(plant), defaultdict[str, float](float)
    for row in plant.history:
        bagged[row.grade] += row.quantity * plant.is_bagged(row.mode)
    shares = {grade: sum(own) / sum(map(sum, days.values())) for grade, own in days.items()}
    soonest = {grade: hours_between(plant, grade) for grade in days}
    factor, suggested = statistics.NormalDist().inv_cdf(plant.settings.service_level), {}
    for grade, own in days.items():
        mean, spread = statistics.fmean(own), statistics.stdev(own) if len(own) > 1 else 0.0
        others = (1 - shares[grade]) * plant.horizon  # they may all be made first
        waits = {
            made: 1.0 if made == grade else (soonest[made].get(grade, plant.horizon) + others) / 24
            for made in days
        }
        levels = {made: mean * wait + factor * spread * math.sqrt(wait) for made, wait in waits.items()}
        level, in_bags = sum(shares[made] * levels[made] for made in days), bagged[grade] / sum(own)
        suggested[grade] = Suggestion(
            mean, spread, shares[grade], levels, level * (1 - in_bags), level * in_bags
        )
    return suggested


def _daily_demand(plant: Plant) -> dict[str, list[float]]:
    dates = [row.date.toordinal() for row in plant.history]
    first, last = min(dates, default=0), max(dates, default=0)
    days = {grade: [0.0] * (last - first + 1) for grade in plant.values_of}
    for row, date in zip(plant.history, dates, strict=True):
        if row.grade in days:
            days[row.grade][date - first] += row.quantity
    return {grade: own for grade, own in days.items() if any(own)}
