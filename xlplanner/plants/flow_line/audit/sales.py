"""Who gets a product, and when: the way to earn most from what a plan makes.

Stock may be kept back for a customer who pays more, so this is a flow of least cost. Each demand draws on the
supply of its own period, on earlier supply through the stock, on later supply through the backlog, or on nothing.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xlplanner.plants.flow_line.audit.network import OUTSIDE, Network
from xlplanner.plants.flow_line.data import Account, Plant, Terms

_FINEST = 10**15  # costs are whole numbers, so that ties are exact: the dearest figure is this many
_BREACH = 10**24  # for each unit, and dearer than any way that keeps to the rules
Figures = Sequence[float]  # by period


class Dealings(NamedTuple):
    """With one customer, or with all of an account. Each figure is for a period, or its end."""

    demand: Figures
    delivered: Figures
    backlog: Figures
    shortfall: Figures  # also where the demand had to be met

    @property
    def on_time(self) -> float:
        each = zip(self.demand, self.shortfall, self.backlog, strict=True)
        return sum(max(demand - lost - owed, 0.0) for demand, lost, owed in each)


@dataclass(frozen=True)
class Ledger:
    stock: Figures
    accounts: Sequence[Dealings]  # in the order of the plant's
    noise: float  # a solver's rounding


def ledger_of(plant: Plant, product: str, made: Figures) -> Ledger:
    row = plant.products[product]
    supply = tuple(given + own for given, own in zip(plant.given[product], made, strict=True))
    accounts = tuple((account.terms, tuple(account.demand)) for account in plant.accounts[product])
    most = math.inf if row.max_stock is None else row.max_stock
    return _best_ledger(supply, accounts, row.holding_cost, row.min_stock, most)


@lru_cache(maxsize=1024)  # from one plan of a search to the next, most products stay as they were
def _best_ledger(
    supply: Figures, accounts: Sequence[tuple[Terms, Figures]], holding_cost: float, least: float, most: float
) -> Ledger:
    dearest = max([holding_cost, *(figure or 0.0 for terms, _ in accounts for figure in terms)]) or 1.0
    size = max(sum(supply), sum(sum(demand) for _, demand in accounts), least)
    network = Network(_FINEST / dearest, 1e-13 * size)
    stores = [network.node(-quantity) for quantity in supply]
    network.needs[stores[0]] += least  # the flows count only the stock above it
    network.needs[OUTSIDE] -= least
    for store, following in zip(stores, [*stores[1:], OUTSIDE], strict=True):
        network.link(following, store, network.whole(holding_cost), most - least)
        network.link(following, store, network.whole(holding_cost) + _BREACH)
        network.link(store, following, _BREACH - network.whole(holding_cost), least)
    links = [list(_link_account(network, stores, *account)) for account in accounts]
    network.settle()
    noise, dealings = 1e-6 + 1e-7 * size, []
    for (_, demand), own in zip(accounts, links, strict=True):
        flows = ([network.flow(link, noise) for link in kind] for kind in zip(*own, strict=True))
        delivered, backlog, shortfall = flows
        dealings.append(Dealings(demand, delivered, backlog, shortfall))
    stock, held = [], 0.0
    for period, quantity in enumerate(supply):
        held += quantity - sum(network.flow(own[period][0], 0.0) for own in links)
        stock.append(held if held > noise else 0.0)
    return Ledger(stock, dealings, noise)


def _link_account(
    network: Network, stores: Sequence[int], terms: Terms, demand: Figures
) -> Iterator[tuple[int | None, ...]]:
    """For each period: the delivery, the backlog and the shortfall. Where costs tie, delivering goes first."""
    nodes, price = [network.node(quantity) for quantity in demand], network.whole(terms.price)
    for node, store, following, due in zip(nodes, stores, [*nodes[1:], OUTSIDE], demand, strict=True):
        late = lost = None
        if terms.backlog_cost is not None:
            cost = network.whole(terms.backlog_cost) + 1 + price * (following == OUTSIDE)
            late = network.link(node, following, cost)
        if due and terms.shortfall_cost is not None:
            lost = network.link(
                node, OUTSIDE, price + network.whole(terms.shortfall_cost) + len(nodes) + 1, due
            )
        elif due and terms.must_be_on_time:  # it goes before a Min stock, and the earliest first
            lost = network.link(node, OUTSIDE, price + (len(nodes) + 1) * _BREACH - store, due)
        yield network.link(node, store, 0), late, lost


def by_customer(account: Account, dealings: Dealings, noise: float) -> dict[str, Dealings]:
    """The oldest order is served first, and of one period's, that of the customer who is listed first."""
    periods = len(dealings.demand)
    figures = {name: [[0.0] * periods for _ in range(3)] for name in account.customers}
    waiting: list[tuple[str, float]] = []
    for period in range(periods):
        due = [(name, demand[period]) for name, demand in account.customers.items() if demand[period]]
        lost, due = _taken(due[::-1], dealings.shortfall[period], noise)
        delivered, waiting = _taken([*waiting, *reversed(due)], dealings.delivered[period], noise)
        for kind, orders in enumerate((delivered, waiting, lost)):
            for name, quantity in orders:
                figures[name][kind][period] += quantity
    return {name: Dealings(account.customers[name], *own) for name, own in figures.items()}


Orders = list[tuple[str, float]]


def _taken(orders: Orders, quantity: float, noise: float) -> tuple[Orders, Orders]:
    """So much from the front, and what is left."""
    taken, left = [], []
    for name, wanted in orders:
        share = wanted if quantity >= wanted - noise else quantity if quantity > noise else 0.0
        quantity -= share
        taken += [(name, share)] * (share > 0)
        left += [(name, wanted - share)] * (share < wanted)
    return taken, left
