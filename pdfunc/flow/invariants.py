"""The invariants of capacity scaling (F1 to F3) and of its search (D1 and D2).

When no excess is left and delta is 1, F1 to F3 are the conditions that `check_flow` tests.
"""

from pdfunc.core.invariants import require
from pdfunc.flow.residual import Network, State, negative_ways
from pdfunc.flow.search import Context, Search, offers


def f1_flow_is_within_bounds(network: Network, state: State) -> bool:
    """F1: no arc carries less than 0 or more than its capacity."""
    return all(
        amount >= 0 and network.room(state.flow, 2 * arc) >= 0 for arc, amount in state.flow.items()
    )


def f2_excess_is_what_is_left(network: Network, state: State) -> bool:
    """F2: a node's excess is its supply, plus what enters it, less what leaves it."""
    return all(
        state.excess.get(node, 0)
        == supply + sum(state.flow.get(way >> 1, 0) * (1 if way & 1 else -1) for way, _, _ in links)
        for node, (supply, links) in enumerate(zip(network.supplies, network.leaving, strict=True))
    )


def f3_potential_is_feasible(network: Network, state: State) -> bool:
    """F3: no way with room for delta has a negative reduced cost."""
    ways = negative_ways(network, state.potential)
    return all(network.room(state.flow, way) < state.delta for way in ways)


def d1_queue_is_the_frontier(context: Context, search: Search) -> bool:
    """D1: the radius parts settled nodes from queued ones, whose keys are their distances."""
    queued = dict(search.queue.items())
    return all(search.distance.get(node) == key for node, key in queued.items()) and all(
        at >= search.radius if node in queued else at <= search.radius
        for node, at in search.distance.items()
    )


def d2_settled_nodes_offer_no_better(context: Context, search: Search) -> bool:
    """D2: no way out of a settled node shortens a distance."""
    queued = dict(search.queue.items())
    return all(
        (known := search.distance.get(other)) is not None and known <= offer
        for node, at in search.distance.items()
        if node not in queued
        for other, offer in offers(context, node, at)
    )


SCALING = (f1_flow_is_within_bounds, f2_excess_is_what_is_left, f3_potential_is_feasible)
SEARCH = (d1_queue_is_the_frontier, d2_settled_nodes_offer_no_better)


def check_state(network: Network, state: State) -> None:
    """Raise `InvariantViolated` unless F1 to F3 hold."""
    require(SCALING, state.steps, network, state)


def check_search(context: Context, search: Search) -> None:
    """Raise `InvariantViolated` unless D1 and D2 hold. The step is that of the scaling loop."""
    require(SEARCH, context.state.steps, context, search)
