"""Invented flow lines around the figures that Aguirre, Liu and Papageorgiou print.

Printed: three stages, ten customers, weeks of 168 h, a yield of 90% between stages, one customer who pays half
as much again, holding and backlog at 10% and 20% of the price, 10 for each hour of changeover, and a Max stock
of 1,000 t. The rest is drawn at random. Orders come to about 96 t a week with 7 products, and 132 t with 20, on a
line that gives about 110 t. Seed 1 gives the examples `polymer-7` and `polymer-20`.
"""

import csv
import itertools
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

YIELDS = {"Reactor": 0.9, "Stripper": 0.9, "Extruder": 1.0}
CUSTOMERS = [f"C{number}" for number in range(1, 11)]
ORDER_CHANCE = {7: 0.25, 20: 0.12}  # for each customer, product and week
USUAL_OUTPUT = 115  # t a week from the last stage

Rows = Sequence[Sequence[object]]


def write_plant(products: int, weeks: int, seed: int, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in _sheets(products, weeks, Random(seed)).items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    return folder


def _sheets(products: int, weeks: int, random: Random) -> dict[str, Rows]:
    prices = {f"P{number}": random.randint(8, 15) for number in range(1, products + 1)}
    mondays = [f"{datetime(2027, 1, 4) + timedelta(weeks=week):%Y-%m-%d %H:%M}" for week in range(weeks + 1)]
    names = [f"W{week}" for week in range(1, weeks + 1)]
    return {
        "Settings": [("Setting", "Value"), ("Plant type", "flow line"), ("Unit", "t"), ("Currency", "USD")],
        "Periods": [("Period", "Start", "End"), *zip(names, mondays, mondays[1:], strict=False)],
        "Stages": [("Stage",), *((stage,) for stage in YIELDS)],
        "Products": [
            ("Product", "Price", "Holding cost", "Backlog cost", "Max stock"),
            *((name, price, price / 10, price / 5, 1000) for name, price in prices.items()),
        ],
        "Customers": [
            ("Customer", "Product", "Price", "Backlog cost"),
            *((name, None, None, None) for name in CUSTOMERS[:-1]),
            *((CUSTOMERS[-1], name, 1.5 * price, 3 * price / 10) for name, price in prices.items()),
        ],
        "Rates": [("Product", "Stage", "Rate (per week)", "Yield"), *_rates(list(prices), random)],
        "Changeovers": [("Resource", "From", "To", "Time", "Cost"), *_changeovers(list(prices), random)],
        "Demand": [("Product", "Customer", *names), *_demand(list(prices), weeks, random)],
    }


def _rates(products: Sequence[str], random: Random) -> Rows:
    """The stages are in balance on average, so the slowest differs from product to product."""
    usual = dict(zip(YIELDS, (USUAL_OUTPUT / 0.81, USUAL_OUTPUT / 0.9, USUAL_OUTPUT), strict=True))
    return [
        (product, stage, round(usual[stage] * random.uniform(0.8, 1.25)), f"{share:.0%}")
        for product in products
        for stage, share in YIELDS.items()
    ]


def _changeovers(products: Sequence[str], random: Random) -> Rows:
    """From half an hour to two hours, with no pattern."""
    pairs = [(stage, *pair) for stage in YIELDS for pair in itertools.permutations(products, 2)]
    return [(*pair, (hours := random.randint(2, 8) / 4), 10 * hours) for pair in pairs]


def _demand(products: Sequence[str], weeks: int, random: Random) -> Rows:
    chance, rows = ORDER_CHANCE[len(products)], []
    for product, customer in itertools.product(products, CUSTOMERS):
        orders = [random.randint(1, 10) if random.random() < chance else None for _ in range(weeks)]
        rows += [(product, customer, *orders)] * any(orders)
    return rows
