"""A flow of least cost, without a solver."""

import heapq
import math
from collections.abc import Iterator

OUTSIDE = 0  # the node that takes what is left over, and gives what is lacking


class Network:
    """Needs flow to the supplies along successive shortest paths."""

    def __init__(self, scale: float, nothing: float) -> None:
        self._scale, self._nothing = scale, nothing
        self.needs: list[float] = [0.0]  # a supply is below zero
        self._links: list[list[tuple[int, int, int]]] = [[]]  # from each node: the link, its end and its cost
        self._room: list[float] = []  # each link is followed by its way back
        self._potentials = [0]

    def whole(self, cost: float) -> int:
        return round(cost * self._scale)

    def node(self, need: float) -> int:
        self.needs.append(need)
        self.needs[OUTSIDE] -= need
        self._links.append([])
        self._potentials.append(0)
        return len(self.needs) - 1

    def link(self, source: int, target: int, cost: int, most: float = math.inf) -> int:
        link = len(self._room)
        self._room += most, 0.0
        self._links[source].append((link, target, cost))
        self._links[target].append((link + 1, source, -cost))
        return link

    def flow(self, link: int | None, noise: float) -> float:
        return 0.0 if link is None or self._room[link + 1] <= noise else self._room[link + 1]

    def settle(self) -> None:
        for source in reversed(range(len(self.needs))):
            while self.needs[source] > self._nothing and (way := self._way_from(source)):
                target, links = way
                sent = min(self.needs[source], -self.needs[target], *(self._room[link] for link in links))
                self.needs[source] -= sent
                self.needs[target] += sent
                for link in links:
                    self._room[link] -= sent
                    self._room[link ^ 1] += sent

    def _way_from(self, source: int) -> tuple[int, list[int]] | None:
        """To the nearest supply, by Dijkstra's method on costs that the potentials keep from going below zero."""
        potentials, queue = self._potentials, [(0, source, -1, -1)]
        reached: dict[int, tuple[int, int, int]] = {}
        while queue:
            distance, node, link, before = heapq.heappop(queue)
            if node in reached:
                continue
            reached[node] = distance, link, before
            if self.needs[node] < -self._nothing:
                for other, (own, _, _) in reached.items():
                    potentials[other] += own - distance
                return node, list(_links_to(node, reached))
            base = distance + potentials[node]
            for link, target, cost in self._links[node]:
                if target not in reached and self._room[link] > self._nothing:
                    heapq.heappush(queue, (base + cost - potentials[target], target, link, node))
        return None


def _links_to(node: int, reached: dict[int, tuple[int, int, int]]) -> Iterator[int]:
    while reached[node][1] >= 0:
        _, link, node = reached[node]
        yield link
