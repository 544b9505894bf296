"""The auction on lists, one bid after another."""

from collections.abc import Sequence
from typing import Self

from pdfunc.core.exact import Exact
from pdfunc.refinements.assignment import Assignment
from pdfunc.refinements.pricing import CORE, Core, pricer
from pdfunc.refinements.scaling import LONE_BID, STALE, Proposal
from pdfunc.refinements.warm_start import squared


class ListMarket:
    """A `Market` in which rows bid on their cores, and get new ones when those are used up."""

    def __init__(self, problem: Assignment, prices: Sequence[Exact], _epsilon: int) -> None:
        core = Core(squared(problem), prices)
        self.costs, self.bands, self.prices = core.costs, list(core.first), list(core.prices)
        self.able = [row for row, (columns, _, _) in enumerate(self.bands) if columns]
        self.reopen()

    @property
    def waiting(self) -> int:
        return len(self.bidders) + len(self.bands) - len(self.able)

    def reopen(self) -> Self:
        self.owners = [-1] * len(self.prices)
        self.bidders = self.able
        return self

    def proposal(self) -> Proposal:
        holds = {row: column for column, row in enumerate(self.owners) if row >= 0}
        return self.prices, holds

    def bid(self, epsilon: int, budget: int, enough: int) -> Self:
        bands, prices, owners = self.bands, self.prices, self.owners
        while self.bidders and self.waiting > enough and budget > 0:
            budget -= len(self.bidders)
            outbid, stale = [], []
            for row in self.bidders:
                columns, values, floor = bands[row]
                if floor is None:
                    best: Exact = values[0] - prices[columns[0]] + LONE_BID * epsilon
                else:
                    best = floor + STALE * epsilon
                second, choice = best, -1
                for column, weight in zip(columns, values, strict=True):
                    cost = weight - prices[column]
                    if cost < second:
                        if cost < best:
                            second, best, choice = best, cost, column
                        else:
                            second = cost
                if choice < 0:
                    stale.append(row)
                    continue
                prices[choice] -= second - best if second - best > epsilon else epsilon
                if owners[choice] >= 0:
                    outbid.append(owners[choice])
                owners[choice] = row
            if stale:
                for row, band in zip(stale, pricer(self.costs, prices)(stale, CORE), strict=True):
                    bands[row] = band
            self.bidders = outbid + stale
        return self
