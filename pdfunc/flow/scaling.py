"""Successive shortest paths with capacity scaling (Edmonds and Karp).

A phase moves amounts of at least delta, along ways with that much room. It ends when no such path
joins an excess to a deficit, and then less than (n + m)·delta is left to move. So there are
O((n + m) log U) searches in all, where U is the largest supply or capacity, whatever the costs.
"""

from collections.abc import Callable, Sequence
from functools import partial

from attrs import evolve, frozen

from pdfunc.core.exact import Exact
from pdfunc.core.loop import Continue, Done, fold, loop, observed
from pdfunc.flow.augment import Layers, augment_all
from pdfunc.flow.invariants import check_search, check_state
from pdfunc.flow.residual import Network, State, add, negative_ways, push
from pdfunc.flow.search import Context, Search, repriced, shortest_paths
from structures import Backend
from structures.bulk import map_of

FACTOR = 32
"""How much smaller delta gets in each phase. Halving it takes about three times the searches."""


def saturate(network: Network, state: State, way: int) -> State:
    """Fill a way, which takes it out of the residual network."""
    amount, (tail, head, _) = network.room(state.flow, way), network.ways[way]
    excess = add(add(state.excess, tail, -amount), head, amount)
    flow = push(amount, state.flow, way)
    return State(flow, excess, state.potential, state.delta, state.direction, state.steps)


def next_phase(network: Network, state: State) -> State:
    """Lower delta, and fill the ways of negative reduced cost that now have room for it."""
    rooms = {way: network.room(state.flow, way) for way in negative_ways(network, state.potential)}
    excesses = [0, *(amount for _, amount in state.excess.items())]
    waiting = max([min(max(excesses), -min(excesses)), *rooms.values()])
    delta = max(1, min(waiting, state.delta) // FACTOR)
    admitted = [way for way, room in rooms.items() if room >= delta]
    lowered = evolve(state, delta=delta, steps=state.steps + 1)
    return fold(partial(saturate, network), lowered, admitted)


def holders(state: State, sign: int) -> list[int]:
    """Return the nodes with an excess (sign 1) or a deficit (sign −1) of at least delta."""
    return sorted(node for node, amount in state.excess.items() if sign * amount >= state.delta)


@frozen
class Scaling:
    """The algorithm, on one backend."""

    backend: Backend
    check_invariants: bool = False

    def search(self, network: Network, state: State, targets: Sequence[int]) -> Search:
        """Search in the state's direction."""
        observe = check_search if self.check_invariants else None
        context = Context(network, state, frozenset(targets))
        return shortest_paths(context, holders(state, state.direction), self.backend, observe)

    def step(self, network: Network, state: State) -> Continue[State] | Done[State]:
        """Search, reprice and augment, or end the phase.

        Searches alternate in direction. One from the excesses finds each deficit its nearest
        excess, which is the same one for many; the search back then serves the other excesses.
        """
        targets = holders(state, -state.direction)
        search = self.search(network, state, targets) if targets else None
        if search is None or not search.found:
            return Done(state) if state.delta == 1 else Continue(next_phase(network, state))
        distance = dict(search.distance.items())
        reached = sorted((node for node in targets if node in distance), key=distance.__getitem__)
        layers = Layers(network, evolve(state, potential=repriced(state, search)), distance)
        served = augment_all(layers, reached, self.backend)
        return Continue(evolve(served, direction=-state.direction, steps=state.steps + 1))

    def run(self, network: Network, potential: Sequence[Exact] | None = None) -> State:
        """Return a cheapest flow, or a state whose excesses cannot reach its deficits.

        No unbounded arc may have a negative reduced cost under `potential`, by default 0.
        """
        excess = map_of(self.backend, [entry for entry in enumerate(network.supplies) if entry[1]])
        prices = (0,) * len(network.supplies) if potential is None else tuple(potential)
        start = State(self.backend.empty_map(), excess, prices, network.plenty, -1, 0)
        observe: Callable[[State], None] | None = (
            partial(check_state, network) if self.check_invariants else None
        )
        return loop(observed(partial(self.step, network), observe), start)

    def stranded(self, network: Network, state: State) -> list[int]:
        """Return the nodes that the excesses of a last state can reach. No way leaves them."""
        search = self.search(network, evolve(state, direction=1), ())
        return sorted(node for node, _ in search.distance.items())
