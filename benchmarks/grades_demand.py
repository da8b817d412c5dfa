"""Invented demand with the daily means and spreads of Table 2 in Liberopoulos and others (2009)."""

import math
import statistics
from collections.abc import Iterator
from datetime import datetime, timedelta
from random import Random

TABLE_2 = {  # tonnes a day: the mean and the standard deviation
    ("WG", "Silo truck"): (25.82, 41.00),
    ("WG", "Container"): (29.96, 41.52),
    ("WG", "Big bag"): (25.27, 32.15),
    ("SD", "Big bag"): (45.43, 58.45),
    ("FH", "Silo truck"): (17.67, 29.52),
    ("FH", "Container"): (16.13, 19.63),
    ("FH", "Big bag"): (34.37, 46.77),
}
START, DAYS = datetime(2027, 1, 4), 24 * 7
_LOAD = 25.0  # tonnes on one vehicle
_DUE_HOURS = (12, 16, 20, 8)


def _days(random: Random, mean: float, spread: float) -> list[float]:
    """Gamma draws, raised to the power and scaled so that the sample has just this mean and spread."""
    draws = [random.gammavariate((mean / spread) ** 2, 1.0) for _ in range(DAYS)]
    low, high = 0.2, 5.0
    for _ in range(40):
        days = [draw ** ((low + high) / 2) for draw in draws]
        is_wide = statistics.stdev(days) / statistics.fmean(days) > spread / mean
        low, high = (low, (low + high) / 2) if is_wide else ((low + high) / 2, high)
    return [day * mean / statistics.fmean(days) for day in days]


def daily_demand(seed: int) -> Iterator[tuple[str, str, int, float]]:
    """Grade, mode, day and whole tonnes."""
    random = Random(seed)
    columns = {outlet: _days(random, *figures) for outlet, figures in TABLE_2.items()}
    for day in range(DAYS):
        yield from ((*outlet, day, round(days[day])) for outlet, days in columns.items() if round(days[day]))


def demand_rows(seed: int) -> Iterator[tuple[str, str, datetime, float]]:
    """A day's vehicles are spread over the time steps from 04:00 to 20:00."""
    for grade, mode, day, tonnes in daily_demand(seed):
        parts = min(math.ceil(tonnes / _LOAD / 2), len(_DUE_HOURS))
        for part, hour in enumerate(sorted(_DUE_HOURS[:parts])):
            yield grade, mode, START + timedelta(days=day, hours=hour), (tonnes + part) // parts
