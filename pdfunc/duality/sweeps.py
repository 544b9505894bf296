"""The checker's two passes over all edges. For an array, NumPy first rules out most of them."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from pdfunc.core.cells import Cell
from pdfunc.core.exact import Exact, nearest_float
from pdfunc.core.weights import Weights, is_array

if TYPE_CHECKING:
    from pdfunc.core.arrays import Dense


def edges_below(
    weights: Weights, sign: int, left: Sequence[Exact], right: Sequence[Exact]
) -> Iterator[Cell]:
    """Yield the edges with sign × (weight − left[row] − right[column]) < 0."""
    edges = (
        _suspects(weights, sign, left, right)
        if is_array(weights)
        else ((at, cell) for at in range(len(left)) for cell in zip(*weights.row(at), strict=True))
    )
    return (
        (row, column)
        for row, (column, weight) in edges
        if sign * (weight - left[row] - right[column]) < 0
    )


def _suspects(
    weights: "Dense", sign: int, left: Sequence[Exact], right: Sequence[Exact]
) -> Iterator[tuple[int, tuple[int, Exact]]]:
    """Yield all edges that may be below their potentials.

    Small integers are compared as they are. Otherwise the potentials are rounded up, and since
    rounding is monotone, weight < left + right implies float(weight) ≤ float(left + right).
    """
    import numpy as np

    from pdfunc.core.arrays import SMALL, row_blocks

    costs = weights if sign > 0 else weights.negated()
    both = [sign * potential for potential in (*left, *right)]
    whole = costs.small and all(type(value) is int and abs(value) < SMALL for value in both)
    unscaled = (nearest_float(value, 1 << costs.shift) for value in both)
    bounds = np.array(both if whole else [math.nextafter(x, math.inf) for x in unscaled])
    for rows in row_blocks(*costs.shape):
        with np.errstate(over="ignore"):
            total = bounds[rows, None] + bounds[len(left) :]
        block = costs.block(rows, rounded=not whole)
        suspect = block < total if whole else block <= total
        suspect = suspect if costs.present is None else suspect & costs.present[rows]
        at, columns = np.divmod(np.flatnonzero(suspect), len(right))
        cells = zip(columns.tolist(), weights.scaled(weights.array[rows][at, columns]), strict=True)
        yield from zip((at + rows.start).tolist(), cells, strict=True)


def edges_outside(
    weights: Weights, rows: Collection[int | None], columns: Collection[int | None]
) -> Iterator[Cell]:
    """Yield the edges that touch none of these rows and columns."""
    height, width = weights.shape
    all_columns = all(column in columns for column in range(width))
    return (
        (row, column)
        for row in range(0 if all_columns else height)
        if row not in rows
        for column in weights.row(row)[0]
        if column not in columns
    )
