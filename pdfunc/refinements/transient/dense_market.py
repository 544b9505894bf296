"""The auction on a dense matrix: a bid reads a whole row, in single precision."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Self

import numpy as np

from pdfunc.core.arrays import SMALL, Array, Dense
from pdfunc.core.exact import Exact, nearest_float
from pdfunc.core.weights import Weights, is_array
from pdfunc.refinements.array_pricing import float_unit, reduced_blocks
from pdfunc.refinements.assignment import Assignment
from pdfunc.refinements.scaling import LONE_BID, Proposal

_STEPS = 2**24  # Prices come back in steps of the first ε over this.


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


def _rounded_row(columns: Sequence[int], reduced: Sequence[Exact], width: int, unit: int) -> Array:
    least, limit, row = min(reduced, default=0), unit << 100, np.full(width, math.inf, np.float32)
    row[list(columns)] = [
        (cost - least) / unit if cost - least < limit else math.inf for cost in reduced
    ]
    return row


def _rounded(problem: Assignment, prices: Sequence[Exact], unit: int) -> Iterable[Array]:
    """Yield each row of cost − price, less its minimum, in this unit."""
    costs, capped = problem.costs, problem.penalty == 0
    if is_array(costs):
        factor = nearest_float(Fraction(float_unit(costs), unit))
        for block in reduced_blocks(costs, prices, problem.penalty):
            yield from (block * factor).astype(np.float32)
        return
    for columns, values in map(costs.row, range(costs.shape[0])):
        cells = zip(columns, [min(0, value) for value in values] if capped else values, strict=True)
        yield _rounded_row(columns, [value - prices[at] for at, value in cells], len(prices), unit)


class DenseMarket:
    """A `Market` on rounded costs, in units of the first ε. Extra bidders pay 0 for any column."""

    def __init__(self, problem: Assignment, prices: Sequence[Exact], epsilon: int) -> None:
        height, width = problem.costs.shape
        self.start, self.unit = prices, epsilon
        with np.errstate(all="ignore"):
            self.rows = list(_rounded(problem, prices, epsilon))
        if width > height:
            padding = _rounded_row(range(width), [-price for price in prices], width, epsilon)
            self.rows += [padding] * (width - height)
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
        moves = zip(self.start, self.prices.tolist(), strict=True)
        return [
            price + (int(move * _STEPS) * self.unit + _STEPS // 2) // _STEPS
            for price, move in moves
        ], holds

    def bid(self, epsilon: int, budget: int, enough: int) -> Self:
        rows, prices, owners, bidders = self.rows, self.prices, self.owners, self.bidders
        step = epsilon / self.unit
        costs, most = np.empty_like(prices), LONE_BID * step
        for _ in range(budget):
            if not bidders or self.waiting <= enough:
                break
            row = bidders.popleft()
            choice = int(np.subtract(rows[row], prices, costs).argmin())
            if not (best := costs.item(choice)) < math.inf:
                continue
            costs[choice] = math.inf
            gap = costs.item(int(costs.argmin())) - best
            prices[choice] = prices.item(choice) - (min(gap, most) if gap > step else step)
            if owners[choice] >= 0:
                bidders.append(owners[choice])
            else:
                self.waiting -= 1
            owners[choice] = row
        return self
