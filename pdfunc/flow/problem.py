"""The boundary of minimum-cost flow: nodes become 0, 1, 2…, and numbers become exact."""

import math
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Generic, TypeAlias, TypeVar

from attrs import frozen

from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Exact, Weight, exact, number
from pdfunc.core.labels import entries, first_seen, hashable, listed
from pdfunc.core.units import Units, scale_rows, scale_whole

Node = TypeVar("Node", bound=Hashable)

Arc: TypeAlias = tuple[Node, Node, Weight, Weight | None, Weight]
"""(tail, head, lower, upper, cost). An upper bound of None or +inf is no bound."""

ScaledArc: TypeAlias = tuple[int, int, int, int | None, Exact]


@frozen
class Problem(Generic[Node]):
    """Valid input. Supplies and bounds are in the units `quantity`, and costs in `price`."""

    nodes: tuple[Node, ...]
    supplies: tuple[int, ...]
    arcs: tuple[ScaledArc, ...]
    quantity: Units
    price: Units

    def name(self, arc: int) -> str:
        """Describe an arc for a message."""
        tail, head, *_ = self.arcs[arc]
        return f"arc {arc} ({show(self.nodes[tail])} -> {show(self.nodes[head])})"


def as_problem(supplies: Mapping[Node, Weight], arcs: Iterable[Arc[Node]]) -> Problem[Node]:
    """Validate and scale a problem, or raise `InvalidInput`. O(nodes + arcs)."""
    if isinstance(arcs, set | frozenset | Mapping):
        raise InvalidInput(
            f"arcs: flows follow their order, so pass a list, not a {type(arcs).__name__}"
        )
    given = {
        node: number(supply, f"the supply of {show(node)}")
        for node, supply in entries(supplies, "supplies")
    }
    valid = [as_arc(arc, f"arc {at}") for at, arc in enumerate(listed(arcs, "arcs"))]
    index = first_seen([*given, *(end for arc in valid for end in arc[:2])], "nodes")
    (amounts, lowers, uppers), quantity = scale_whole(
        [
            [given.get(node, 0) for node in index],
            [arc[2] for arc in valid],
            [arc[3] or 0 for arc in valid],
        ]
    )
    (costs,), price = scale_rows([[arc[4] for arc in valid]])
    scaled = tuple(
        (index[tail], index[head], lower, None if bound is None else upper, cost)
        for (tail, head, _, bound, _), lower, upper, cost in zip(
            valid, lowers, uppers, costs, strict=True
        )
    )
    return Problem(tuple(index), amounts, scaled, quantity, price)


def as_arc(arc: Arc[Node], place: str) -> Arc[Node]:
    """Return the arc with built-in numbers and None for no bound, or raise `InvalidInput`."""
    if (
        isinstance(arc, Mapping | Set)
        or not hasattr(arc, "__len__")
        or len(listed(arc, place)) != 5
    ):
        raise InvalidInput(f"{place}: {show(arc)} is not (tail, head, lower, upper, cost)")
    tail, head, lower, upper, cost = arc

    def part(name: str) -> str:
        return f"{place} ({show(tail)} -> {show(head)}), {name}"

    least = number(lower, lambda: part("lower bound"))
    bound = math.inf if upper is None else number(upper, lambda: part("upper bound"), infinite=True)
    most = None if bound == math.inf else bound
    if most is not None and (most == -math.inf or exact(most) < exact(least)):
        raise InvalidInput(
            f"{part('upper bound')}: {show(upper)} is below the lower bound {show(lower)}"
        )
    price = number(cost, lambda: part("cost"))
    return hashable(tail, place), hashable(head, place), least, most, price
