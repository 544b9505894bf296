"""The auction on a dense matrix: a bid reads a whole row, in single precision."""

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import Self

import numpy as np

from pdfunc.core.arrays import SMALL, Array, Dense, row_blocks
from pdfunc.core.exact import exact, shift_floats
from pdfunc.core.weights import Weights, is_array
from pdfunc.refinements.assignment import Assignment
from pdfunc.refinements.pricing import CORE
from pdfunc.refinements.warm_start import LONE_BID, Proposal, run_auction

_EPSILON = 6**5  # The first ε, in the units of the rounded costs.


def as_array(costs: Weights) -> Weights:
    """Return the same costs in an array, if they are small integers."""
    if is_array(costs) or (largest := costs.magnitude()) >= SMALL:
        return costs
    array, present = np.zeros(costs.shape, np.int64), np.zeros(costs.shape, bool)
    for row in range(costs.shape[0]):
        columns, values = costs.row(row)
        cells = np.array(values)
        if values and cells.dtype.kind != "i":
            return costs
        at = slice(None) if len(columns) == costs.shape[1] else list(columns)
        array[row, at], present[row, at] = cells, True
    return Dense(array, None if present.all() else present, int(largest))


def _rounded(problem: Assignment, rows: slice, shift: int) -> Array:
    """Return some rows as floats, about cost / 2**shift, with inf for a missing edge."""
    costs = problem.costs
    if is_array(costs):
        block = costs.block(rows, rounded=True) / 4  # So that no difference overflows.
        block = block if costs.present is None else np.where(costs.present[rows], block, np.inf)
    else:
        chosen = range(costs.shape[0])[rows]
        block = np.full((len(chosen), costs.shape[1]), np.inf)
        for at, (columns, values) in enumerate(map(costs.row, chosen)):
            block[at, list(columns)] = [value / 2**shift for value in values]
    return np.minimum(block, 0) if problem.penalty == 0 else block


def dense_auction(problem: Assignment) -> Proposal | None:
    """Propose prices for a dense problem of any shape. Rows of zeros make it square."""
    costs, (height, width) = problem.costs, problem.costs.shape
    shift = (
        costs.shift + 2 if is_array(costs) else max(0, int(costs.magnitude()).bit_length() - 1000)
    )

    def blocks() -> Iterator[tuple[slice, Array]]:
        for rows in row_blocks(height, width):
            block = _rounded(problem, rows, shift)
            least = block.min(axis=1, keepdims=True)
            yield rows, block - np.where(np.isinf(least), 0, least)

    minima = np.zeros(width)
    if height == width:
        minima = np.min([block.min(axis=0) for _, block in blocks()], axis=0)
        minima[np.isinf(minima)] = 0
    sample = _rounded(problem, slice(0, height, max(1, height // 32)), shift) - minima
    near = np.sort(sample, axis=1)[:, :CORE]
    near = near[np.isfinite(near[:, -1])]
    unit = float(np.median(near[:, -1] - near[:, 0])) / 8 / _EPSILON if len(near) else 0.0
    if exact(unit) * _EPSILON * 2**shift < 1:
        return None
    matrix = np.empty((height, width), np.float32)
    with np.errstate(over="ignore"):
        for rows, block in blocks():
            matrix[rows] = (block - minima) / unit
    found = run_auction(DenseMarket(matrix), _EPSILON)
    if found is None:
        return None
    with np.errstate(over="ignore"):
        prices = np.nan_to_num(minima + np.array(found[0]) * unit)
    return _exact_proposal(problem, shift_floats(prices.tolist(), shift), found[1])


def _exact_proposal(
    problem: Assignment, prices: Sequence[int], holds: Mapping[int, int]
) -> Proposal:
    """Put the price of every column that is only held for show at exactly 0."""
    costs = problem.costs
    hints = {
        row: column
        for row, column in holds.items()
        if row < costs.shape[0] and (problem.penalty != 0 or (costs.get(row, column) or 0) < 0)
    }
    spare = [prices[column] for row, column in holds.items() if row not in hints]
    top = min(spare, default=max(prices))
    return [min(0, price - top) for price in prices], hints


class DenseMarket:
    """A `Market` on a matrix of rounded costs. Bidders past its last row pay 0 for any column."""

    def __init__(self, matrix: Array) -> None:
        height, width = matrix.shape
        self.rows = [*matrix, *[np.zeros(width, np.float32)] * (width - height)]
        self.prices = np.zeros(width, np.float32)
        self.reopen()

    def reopen(self) -> Self:
        self.waiting = len(self.rows)
        self.owners = [-1] * self.waiting
        self.bidders = deque(range(self.waiting))
        self.prices -= self.prices.max()  # Precision is best near 0.
        return self

    def proposal(self) -> Proposal:
        holds = {row: column for column, row in enumerate(self.owners) if row >= 0}
        return [int(price) for price in self.prices.tolist()], holds

    def bid(self, epsilon: int, budget: int, enough: int) -> Self:
        rows, prices, owners, bidders = self.rows, self.prices, self.owners, self.bidders
        costs, most = np.empty_like(prices), LONE_BID * epsilon
        for _ in range(budget):
            if not bidders or self.waiting <= enough:
                break
            row = bidders.popleft()
            choice = int(np.subtract(rows[row], prices, costs).argmin())
            if (best := costs.item(choice)) == math.inf:
                continue
            costs[choice] = math.inf
            gap = costs.item(int(costs.argmin())) - best
            prices[choice] = prices.item(choice) - (epsilon if gap < epsilon else min(gap, most))
            if owners[choice] >= 0:
                bidders.append(owners[choice])
            else:
                self.waiting -= 1
            owners[choice] = row
        return self
