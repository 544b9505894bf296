"""The priced core: each row's few best edges, and a floor under all the others.

Prices are the potentials of the columns, so a search only ever lowers them. An edge's reduced
cost, weight − price, then only rises, and a floor stays true without being looked at again.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from math import isqrt
from typing import Protocol, TypeAlias

from attrs import frozen

from pdfunc.core.exact import Exact
from pdfunc.core.weights import Weights, is_array

CORE = 10
"""The number of edges in a row's first band."""

Band: TypeAlias = tuple[Sequence[int], Sequence[Exact], Exact | None]
"""Ascending columns, their weights, and the floor under the other edges' reduced costs, if any."""


class Pricer(Protocol):
    """Selects edges under fixed prices."""

    def __call__(self, rows: Sequence[int], size: int, /) -> Sequence[Band]:
        """Return for each row its `size` edges of least reduced cost, or all if they are few.

        Ties go to the columns from the diagonal on, so that equal rows get different cores.
        """


def is_short(degree: int, size: int) -> bool:
    """Whether a row is better read whole than selected from."""
    return degree <= 3 * size


def pricer(costs: Weights, prices: Sequence[Exact]) -> Pricer:
    """Return the quickest pricer that is exact on these costs."""
    if is_array(costs) and not is_short(costs.shape[1], CORE):
        from pdfunc.refinements.array_pricing import array_pricer

        return array_pricer(costs, prices)
    return RowPricer(costs, prices)


@frozen
class RowPricer:
    """A `Pricer` in plain Python. O(degree) for each row."""

    costs: Weights
    prices: Sequence[Exact]

    def __call__(self, rows: Sequence[int], size: int, /) -> Sequence[Band]:
        return [self._band(row, size) for row in rows]

    def _band(self, row: int, size: int) -> Band:
        columns, values = self.costs.row(row)
        if is_short(len(columns), size):
            return columns, values, None
        full = len(columns) == len(self.prices)
        prices = self.prices if full else [self.prices[column] for column in columns]
        reduced = [value - price for value, price in zip(values, prices, strict=True)]
        # A sample's order statistic bounds the row's, which leaves little to sort.
        bound = sorted(reduced[:: isqrt(len(reduced) // (size + 1))])[size]
        near = [at for at, cost in enumerate(reduced) if cost <= bound]
        diagonal = bisect_left(near, bisect_left(columns, row))
        ranked = sorted(near[diagonal:] + near[:diagonal], key=reduced.__getitem__)
        chosen = sorted(ranked[:size])
        return [columns[at] for at in chosen], [values[at] for at in chosen], reduced[ranked[size]]


@frozen(slots=False)
class Core:
    """The bands of all rows under fixed prices. Each is four times as wide as the one before."""

    costs: Weights
    prices: Sequence[Exact]

    @cached_property
    def _select(self) -> Pricer:
        return pricer(self.costs, self.prices)

    @cached_property
    def first(self) -> Sequence[Band]:
        """The first band of each row."""
        return self._select(range(self.costs.shape[0]), CORE)

    def band(self, row: int, depth: int) -> Band:
        """Return a row's band. Past the first, it is selected anew in O(degree)."""
        return self._select([row], CORE * 4**depth)[0] if depth else self.first[row]
