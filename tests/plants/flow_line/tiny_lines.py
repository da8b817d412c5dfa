"""Seeded tiny plants as rows, and their best profit by trying every sequence. It uses nothing of the package."""

import itertools
import math
from random import Random

from tests.linear import Program, Sum


def tiny_line(seed, stages=None, customers=True):
    random = Random(seed)
    chance, some = (lambda odds: random.random() < odds), random.choice
    products, periods = some([("AB", 3), ("AB", 2), ("ABC", 2), ("ABC", 1)])
    stages = [f"S{number}" for number in range(stages or some([2, 2, 3]))]
    edges = list(
        itertools.accumulate(
            some([0, 0, 0, 3]) if at % 2 else some([6, 10]) for at in range(1, 2 * periods + 1)
        )
    )
    names = [f"T{number}" for number in range(periods)]
    buyers = ["X", "Y"] if customers else [None]
    return {
        "Settings": [{"Setting": "Plant type", "Value": "flow line"}],
        "Periods": [
            {
                "Period": name,
                "Start": edges[2 * at],
                "End": edges[2 * at + 1],
                "Closed": "yes" if at and chance(0.1) else None,
            }
            for at, name in enumerate(names)
        ],
        "Stages": [
            {"Stage": name, "Cost per hour": some([0, 0, 1]), "Set up for": some([None, *products])}
            for name in stages
        ],
        "Products": [
            {
                "Product": name,
                "Price": random.randint(5, 15),
                "Cost per unit": some([0, 2]),
                "Holding cost": some([0, 0.5, 2]),
                "Backlog cost": some([None, 0, 1, 3, 3]),
                "Shortfall cost": some([None, None, 0, 4]),
                "Opening stock": some([0, 0, 2]),
                "Min stock": some([0, 0, 0, 1]) * customers,
                "Max stock": some([None, None, 3]),
                "Min run quantity": some([0, 0, 0, 3]),
            }
            for name in products
        ],
        "Rates": [
            {
                "Product": product,
                "Stage": stage,
                "Rate": some([1, 1.5, 2, 4]),
                "Yield": some(["100%", "80%"]),
                "Min run time": some([0, 0, 0, 0, 1]),
            }
            for product in products
            for stage in stages
        ],
        "Customers": [{"Customer": "X"}, {"Customer": "Y", "Price": 25, "Backlog cost": some([None, 0.5, 6])}]
        * customers,
        "Demand": [
            {"Product": product, "Customer": buyer, "Period": name, "Quantity": some([0, 1, 2, 4])}
            for product, buyer, name in itertools.product(products, buyers, names)
        ],
        "Changeovers": [
            {
                "Resource": stage,
                "From": a,
                "To": b,
                "Time": some([0, 0.5, 1, 2, 4, 7]),
                "Cost": some([0, 1, 5]),
            }
            | {"Allowed": "no" if chance(0.04) else None}
            for stage, a, b in itertools.product(stages, products, products)
            if a != b or chance(0.1)
        ],
        "Downtime": [
            {
                "Resource": some(stages),
                "Start": (start := random.randint(0, edges[-1] - 1)),
                "End": start + some([1, 3]),
            }
            for _ in range(some([0, 0, 1, 2]))
        ],
    }


def as_lines(sheets):
    """The same plant of one stage, written for the plant type `lines`."""

    def renamed(name, old, new, without=None):
        return [
            {new if key == old else key: cell for key, cell in row.items() if key != without}
            for row in sheets[name]
        ]

    rewritten = {
        "Settings": "Setting, Value \n Plant type, lines \n Goal, profit",
        "Lines": renamed("Stages", "Stage", "Line"),
        "Rates": renamed("Rates", "Stage", "Line"),
        "Products": renamed("Products", None, None, without="Min stock"),
        "Demand": renamed("Demand", None, None, without="Customer"),
    }
    return sheets | {"Stages": None} | rewritten


def best_profit(sheets):
    """None if there is no plan."""
    products = [row["Product"] for row in sheets["Products"]]
    orders = [own for size in range(len(products) + 1) for own in itertools.permutations(products, size)]
    least = math.inf
    for sequences in itertools.product(*([()] if row["Closed"] else orders for row in sheets["Periods"])):
        program, either_ors = Program(), []
        lots = [
            (period, product)
            for period, own in zip(sheets["Periods"], sequences, strict=True)
            for product in own
        ]
        if (made := _run_the_line(sheets, lots, program, either_ors)) is not None:
            for row in sheets["Products"]:
                _sell(sheets, row, made, program)
            least = program.least(either_ors, least)
    return None if least == math.inf else -least


def _closed_hours(sheets, stage):
    hours = [(row["Start"], row["End"]) for row in sheets["Downtime"] if row["Resource"] == stage]
    hours += [(row["Start"], row["End"]) for row in sheets["Periods"] if row["Closed"]]
    return hours + [
        (a["End"], b["Start"]) for a, b in itertools.pairwise(sheets["Periods"]) if a["End"] < b["Start"]
    ]


def _run_the_line(sheets, lots, program, either_ors):
    rates = {(row["Product"], row["Stage"]): row for row in sheets["Rates"]}
    changes = {(row["Resource"], row["From"], row["To"]): row for row in sheets["Changeovers"]}
    upstream, made = {}, {}
    for row in sheets["Stages"]:
        stage, set_up, free = row["Stage"], row["Set up for"], Sum() + sheets["Periods"][0]["Start"]
        for period, product in lots:
            start, hours, rate, key = (
                program.amount(),
                program.amount(),
                rates[product, stage],
                (period["Period"], product),
            )
            work = [(start, start + hours)]
            program.require(start >= period["Start"], start + hours <= period["End"], start >= free)
            program.require(hours >= rate["Min run time"])
            if change := changes.get((stage, set_up, product)):
                if change["Allowed"]:
                    return None
                begins = program.amount()
                program.require(begins >= free, begins + change["Time"] <= start, hours >= 1 / 60)
                program.cost += change["Cost"]
                work += [(begins, begins + change["Time"])] * bool(change["Time"])
            either_ors += (
                [[b <= shut], [a >= opens]] for a, b in work for shut, opens in _closed_hours(sheets, stage)
            )
            if key in upstream:
                program.require(start >= upstream[key][0], start + hours >= upstream[key][1])
                program.equal(hours * rate["Rate"], made[key])
            upstream[key], made[key] = (
                (start, start + hours),
                hours * (rate["Rate"] * int(rate["Yield"][:-1]) / 100),
            )
            program.cost += hours * row["Cost per hour"]
            set_up, free = product, start + hours
    return made


def _sell(sheets, row, made, program):
    product, stock = row["Product"], Sum() + row["Opening stock"]
    owed = {own["Customer"]: Sum() for own in sheets["Customers"]}
    demand = {(own["Product"], own["Customer"], own["Period"]): own["Quantity"] for own in sheets["Demand"]}
    for period in (own["Period"] for own in sheets["Periods"]):
        if (period, product) in made:
            program.require(made[period, product] >= row["Min run quantity"])
            stock += made[period, product]
            program.cost += made[period, product] * row["Cost per unit"]
        for customer in sheets["Customers"]:
            terms, name = (
                row | {key: cell for key, cell in customer.items() if cell is not None},
                customer["Customer"],
            )
            sold, lost = program.amount(), program.amount()
            stock, owed[name] = stock - sold, owed[name] + demand[product, name, period] - sold - lost
            program.require(owed[name] >= 0, *[owed[name] <= 0] * (terms["Backlog cost"] is None))
            program.require(*[lost <= 0] * (terms["Shortfall cost"] is None))
            program.cost += owed[name] * (terms["Backlog cost"] or 0) + lost * (terms["Shortfall cost"] or 0)
            program.cost -= sold * terms["Price"]
        program.require(stock >= row["Min stock"], *([stock <= row["Max stock"]] if row["Max stock"] else []))
        program.cost += stock * row["Holding cost"]
