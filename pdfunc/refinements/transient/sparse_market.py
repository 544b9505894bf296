"""The auction on a sparse graph: while many rows wait, they all bid at once in NumPy."""

from collections.abc import Sequence
from itertools import chain
from typing import Self

import numpy as np

from pdfunc.core.arrays import SMALL, Array
from pdfunc.core.exact import Exact
from pdfunc.refinements.assignment import Assignment
from pdfunc.refinements.scaling import LONE_BID
from pdfunc.refinements.transient.list_market import ListMarket

_CROWD = 12  # With fewer bidders, a round in NumPy costs more than their bids on lists.
_SAFE = 2**50  # Below this, costs and prices leave ample room in an int64.


class SparseMarket(ListMarket):
    """A `ListMarket` with a shortcut for short rows of small integers."""

    def __init__(self, problem: Assignment, prices: Sequence[Exact], epsilon: int) -> None:
        super().__init__(problem, prices, epsilon)
        self.table: tuple[Array, Array] | None = None
        values = np.array(list(chain.from_iterable(band[1] for band in self.bands)))
        whole = all(floor is None for _, _, floor in self.bands)
        if whole and values.dtype.kind == "i" and -_SAFE < values.min() <= values.max() < _SAFE:
            degrees = np.array([len(columns) for columns, _, _ in self.bands])
            present = np.arange(max(2, degrees.max())) < degrees[:, None]
            self.table = np.zeros(present.shape, np.intp), np.full(present.shape, SMALL)
            columns = chain.from_iterable(band[0] for band in self.bands)
            self.table[0][present] = np.fromiter(columns, np.intp, len(values))
            self.table[1][present] = values

    def bid(self, epsilon: int, budget: int, enough: int) -> Self:
        if (
            self.table is None
            or max(LONE_BID * epsilon, -min(self.prices), max(self.prices)) >= _SAFE
        ):
            return super().bid(epsilon, budget, enough)
        all_columns, all_values = self.table
        prices, owners, rows = np.array(self.prices), np.array(self.owners), np.array(self.bidders)
        winning = np.empty_like(owners)
        while len(rows) > max(_CROWD, enough) and budget > 0:
            budget -= len(rows)
            columns, each = all_columns.take(rows, axis=0), np.arange(len(rows))
            costs = all_values.take(rows, axis=0) - prices.take(columns)
            at = each, costs.argmin(axis=1)
            best, choices = costs[at], columns[at]
            costs[at] = best + LONE_BID * epsilon
            steps = np.maximum(costs[each, costs.argmin(axis=1)] - best, epsilon)
            # Any one bidder may win a column, provided that the price is that bidder's own.
            winning[choices] = each
            won = winning[choices] == each
            sold = choices[won]
            prices[sold] -= steps[won]
            outbid = owners[sold]
            owners[sold] = rows[won]
            rows = np.concatenate((rows[~won], outbid[outbid >= 0]))
        self.prices, self.owners, self.bidders = prices.tolist(), owners.tolist(), rows.tolist()
        return super().bid(epsilon, budget, enough)
