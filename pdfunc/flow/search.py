"""Dijkstra's search over the ways with room for delta, by reduced cost. O(m log n).

It starts from all roots at once and runs until it has settled every target, so that one search
serves many augmenting paths. Among equally near nodes it takes the one fewer ways away.
"""

from collections.abc import Callable, Sequence, Set
from functools import partial
from typing import TypeAlias

from attrs import frozen

from pdfunc.core.exact import Exact
from pdfunc.core.loop import Continue, Done, fold, loop, observed
from pdfunc.flow.residual import Network, State
from structures import Backend, Map, PriorityQueue
from structures.bulk import map_of

Distance: TypeAlias = tuple[Exact, int]
"""The reduced cost of a path, and its number of ways."""

Frontier: TypeAlias = tuple[Map[int, Distance], PriorityQueue[int, Distance]]


@frozen
class Context:
    """What stays fixed during one search."""

    network: Network
    state: State
    targets: Set[int]


@frozen
class Search:
    """The search's variables. `radius` is the distance of the node that was settled last."""

    distance: Map[int, Distance]
    queue: PriorityQueue[int, Distance]
    radius: Distance
    found: int


def offers(context: Context, node: int, at: Distance) -> list[tuple[int, Distance]]:
    """Return the distances that a settled node offers its neighbours."""
    network, state = context.network, context.state
    sign, potential, flow, delta = state.direction, state.potential, state.flow, state.delta
    base, hops, room = at[0] + sign * potential[node], at[1] + 1, network.room
    return [
        (other, (base + cost - sign * potential[other], hops))
        for way, other, cost in (network.leaving if sign > 0 else network.entering)[node]
        if room(flow, way) >= delta
    ]


def relax(frontier: Frontier, offer: tuple[int, Distance]) -> Frontier:
    """A first or better offer sets a node's distance, and its key in the queue."""
    (distance, queue), (node, new) = frontier, offer
    old = distance.get(node)
    if old is None:
        return distance.set(node, new), queue.insert(node, new)
    if new < old:
        return distance.set(node, new), queue.decrease_key(node, new)
    return frontier


def step(context: Context, search: Search) -> Continue[Search] | Done[Search]:
    """Settle the nearest node."""
    least = search.queue.extract_min()
    if least is None:
        return Done(search)
    node, radius, rest = least
    found = search.found + (node in context.targets)
    if found == len(context.targets) > 0:
        return Done(Search(search.distance, rest, radius, found))
    distance, queue = fold(relax, (search.distance, rest), offers(context, node, radius))
    return Continue(Search(distance, queue, radius, found))


def shortest_paths(
    context: Context,
    roots: Sequence[int],
    backend: Backend,
    observe: Callable[[Context, Search], object] | None = None,
) -> Search:
    """Search until every target is settled. With no targets, settle all that can be reached."""
    zero: Distance = (0, 0)
    empty: PriorityQueue[int, Distance] = backend.empty_queue()
    queue = fold(lambda queue, root: queue.insert(root, zero), empty, roots)
    start = Search(map_of(backend, [(root, zero) for root in roots]), queue, zero, 0)
    return loop(observed(partial(step, context), observe and partial(observe, context)), start)


def repriced(state: State, search: Search) -> tuple[Exact, ...]:
    """Return the potential under which every shortest path has reduced cost 0. O(n)."""
    radius = search.radius[0]
    short = {node: cost - radius for node, (cost, _) in search.distance.items() if cost < radius}
    return tuple(
        [old + state.direction * short.get(node, 0) for node, old in enumerate(state.potential)]
    )
