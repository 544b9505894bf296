"""What covering and Steiner problems share on the way in and out: edges, costs and the bound."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import TypeVar

from attrs import frozen

from pdfunc.approximate.figures import false_value, is_number
from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Exact, Weight
from pdfunc.core.labels import in_order
from pdfunc.core.units import Units, scale_all

Item = TypeVar("Item")


def edge_list(
    edges: Iterable[Iterable[Item]], sizes: Set[int], form: str
) -> Sequence[tuple[Item, ...]]:
    """Return each edge as a tuple of one of these sizes. `form` shows one, for a message."""
    # Iterating over these would silently lose the weights, or take vertices for edges.
    if hasattr(edges, "adj") or hasattr(edges, "columns") or isinstance(edges, dict):
        raise InvalidInput(f"edges: expected a list of {form}, not a {type(edges).__name__}")
    given = in_order(edges, "edges")
    if set(map(type, given)) <= {tuple, list}:
        rows = list(map(tuple, given))
        if sizes >= set(map(len, rows)):
            return rows
    return [_edge(edge, f"edge {at}", sizes, form) for at, edge in enumerate(given)]


def _edge(edge: Iterable[Item], place: str, sizes: Set[int], form: str) -> tuple[Item, ...]:
    parts = () if isinstance(edge, Mapping) else in_order(edge, place)
    if len(parts) not in sizes or (isinstance(edge, Set) and len(parts) != 2):
        raise InvalidInput(f"{place}: {show(edge)} is not {form}")
    return parts


@frozen
class Costs:
    """Scaled costs, none negative. Any sum of them is a multiple of `grain`, unless that is 0."""

    values: tuple[Exact, ...]
    units: Units
    grain: int

    @staticmethod
    def of(given: Sequence[object], place: Callable[[int], str]) -> "Costs":
        """Validate and scale costs. `place` names the position of a bad one."""
        whole = [value for value in given if type(value) is int]
        values, units = (whole, Units()) if len(whole) == len(given) else scale_all(given, place)
        if min(values, default=0) < 0:
            at = next(at for at, value in enumerate(values) if value < 0)
            raise InvalidInput(f"{place(at)}: {show(given[at])} is negative")
        scaled = [value for value in values if type(value) is int]
        return Costs(tuple(values), units, math.gcd(*scaled) if len(scaled) == len(values) else 0)

    def total(self, positions: Iterable[int]) -> Exact:
        """Return the sum of the costs at these positions."""
        return sum(map(self.values.__getitem__, positions))

    def round_up(self, dual_value: Exact) -> Exact:
        """Return the least multiple of the grain that reaches a bound: it is a bound too."""
        return -(-dual_value // self.grain) * self.grain if self.grain else dual_value

    def lower_bound(self, dual_value: Exact) -> Weight:
        """Return what a scaled dual value proves, in the costs' type. A float is rounded down.

        >>> Costs.of([10, 25], str).lower_bound(31)
        35
        """
        proved = self.round_up(dual_value)
        shown = self.units.present(proved)
        if isinstance(shown, float) and shown > self.units.unscale(proved):
            return math.nextafter(shown, 0)
        return shown


def false_claims(
    costs: Costs, cost: Weight, total: Exact, lower_bound: Weight, dual_value: Exact
) -> Iterable[str]:
    """Compare a solution's two figures with the scaled sums that its checker found."""
    proved = costs.units.unscale(costs.round_up(dual_value))
    yield from false_value(costs.units, "cost", cost, total)
    if not is_number(lower_bound) or lower_bound > proved:
        shown = show(costs.lower_bound(dual_value))
        yield f"the lower bound is given as {show(lower_bound)}, but the dual proves {shown}"
