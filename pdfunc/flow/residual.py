"""The residual network, and the variables of the scaling loop.

Arc i gives two *ways*: way 2i adds to its flow, and way 2i + 1 takes flow back. Every lower bound
is 0 here.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import Literal, TypeAlias

from attrs import frozen

from pdfunc.core.exact import Exact
from structures import Map

Link: TypeAlias = tuple[int, int, Exact]
"""A way, the node at its other end, and its cost."""

Links: TypeAlias = tuple[tuple[Link, ...], ...]

Direction: TypeAlias = Literal[1, -1]
"""A search runs along the ways from the excesses (1), or against them from the deficits (−1)."""


@frozen(slots=False)
class Network:
    """What stays fixed."""

    supplies: tuple[int, ...]
    capacities: tuple[int | None, ...]
    ways: tuple[tuple[int, int, Exact], ...]
    leaving: Links
    entering: Links

    @staticmethod
    def of(
        supplies: Sequence[int], arcs: Sequence[tuple[int, int, int | None, Exact]]
    ) -> "Network":
        """Build the tables from (tail, head, capacity, cost). O(m log m)."""
        ways = tuple(
            way for tail, head, _, cost in arcs for way in ((tail, head, cost), (head, tail, -cost))
        )
        tails = [tail for tail, _, _ in ways]
        by_tail = {
            tail: tuple([(way, ways[way][1], ways[way][2]) for way in group])
            for tail, group in groupby(
                sorted(range(len(ways)), key=tails.__getitem__), tails.__getitem__
            )
        }
        leaving = tuple(by_tail.get(node, ()) for node in range(len(supplies)))
        entering = tuple(
            tuple([(way ^ 1, other, -cost) for way, other, cost in links]) for links in leaving
        )
        capacities = tuple(capacity for _, _, capacity, _ in arcs)
        return Network(tuple(supplies), capacities, ways, leaving, entering)

    @cached_property
    def plenty(self) -> int:
        """An amount beyond every supply and capacity, which stands for an unbounded arc's room."""
        return 1 + sum(map(abs, self.supplies)) + sum(filter(None, self.capacities))

    def room(self, flow: Map[int, int], way: int) -> int:
        """Return how much more can go this way."""
        if way & 1:
            return flow.get(way >> 1, 0)
        capacity = self.capacities[way >> 1]
        return self.plenty if capacity is None else capacity - flow.get(way >> 1, 0)


@frozen
class State:
    """A pseudoflow and its potential. The invariants are F1 to F3 in `invariants`.

    `flow` and `excess` hold no zeros. Only amounts of at least `delta` count in this phase.
    """

    flow: Map[int, int]
    excess: Map[int, int]
    potential: tuple[Exact, ...]
    delta: int
    direction: Direction
    steps: int


def add(amounts: Map[int, int], key: int, amount: int) -> Map[int, int]:
    """Add to an entry of a map that holds no zeros."""
    total = amounts.get(key, 0) + amount
    return amounts.set(key, total) if total else amounts.discard(key)


def push(amount: int, flow: Map[int, int], way: int) -> Map[int, int]:
    """Send an amount along a way."""
    return add(flow, way >> 1, -amount if way & 1 else amount)


def negative_ways(network: Network, potential: Sequence[Exact]) -> list[int]:
    """Return the ways of negative reduced cost, with room or without."""
    return [
        way
        for way, (tail, head, cost) in enumerate(network.ways)
        if cost + potential[tail] < potential[head]
    ]
