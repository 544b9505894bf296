"""The auction on persistent maps."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TypeAlias

from attrs import evolve, frozen

from pdfunc.core.chains import Chain, unchain
from pdfunc.core.exact import Exact
from pdfunc.core.loop import Continue, Done, fold, loop
from pdfunc.core.weights import Weights
from pdfunc.refinements.assignment import Assignment
from pdfunc.refinements.pricing import CORE, Band, Core, pricer
from pdfunc.refinements.scaling import LONE_BID, STALE, Proposal
from pdfunc.refinements.warm_start import squared
from structures import Backend, Map
from structures.bulk import map_of, set_all

Round: TypeAlias = tuple[Map[int, Exact], Map[int, int], Chain[int], Chain[int]]
"""Prices, owners, the rows outbid in this round, and those whose cores have gone stale."""


@frozen
class PersistentMarket:
    """A `Market` in which rows bid on their cores, and get new ones when those are used up."""

    costs: Weights
    backend: Backend
    bands: Map[int, Band]
    prices: Map[int, Exact]
    owners: Map[int, int]
    bidders: Sequence[int]

    @staticmethod
    def open(
        backend: Backend, problem: Assignment, start: Sequence[Exact], _epsilon: int
    ) -> PersistentMarket:
        """Return the market in which nobody holds a column."""
        core = Core(squared(problem), start)
        bands, prices = (
            map_of(backend, enumerate(core.first)),
            map_of(backend, enumerate(core.prices)),
        )
        return PersistentMarket(
            core.costs, backend, bands, prices, backend.empty_map(), range(len(bands))
        )

    @property
    def waiting(self) -> int:
        return len(self.bands) - len(self.owners)

    def reopen(self) -> PersistentMarket:
        return evolve(self, owners=self.backend.empty_map(), bidders=range(len(self.bands)))

    def proposal(self) -> Proposal:
        holds = {row: column for column, row in self.owners.items()}
        return _by_column(self.prices), holds

    def bid(self, epsilon: int, budget: int, enough: int) -> PersistentMarket:
        def step(
            state: tuple[PersistentMarket, int],
        ) -> Continue[tuple[PersistentMarket, int]] | Done[PersistentMarket]:
            market, spent = state
            if not market.bidders or market.waiting <= enough or spent >= budget:
                return Done(market)
            return Continue((market._round(epsilon), spent + len(market.bidders)))

        return loop(step, (self, 0))

    def _round(self, epsilon: int) -> PersistentMarket:
        first: Round = (self.prices, self.owners, None, None)
        prices, owners, outbid, stale = fold(
            partial(_bid, self.bands, epsilon), first, self.bidders
        )
        rows, bands = unchain(stale)[::-1], self.bands
        if rows:
            fresh = zip(rows, pricer(self.costs, _by_column(prices))(rows, CORE), strict=True)
            bands = set_all(bands, fresh)
        return PersistentMarket(
            self.costs, self.backend, bands, prices, owners, unchain(outbid)[::-1] + rows
        )


def _bid(bands: Map[int, Band], epsilon: int, state: Round, row: int) -> Round:
    """Take the row's best column, and lower its price until the second best is as good."""
    prices, owners, outbid, stale = state
    columns, values, floor = bands.get(row, ((), (), None))
    if not columns:
        return state
    reduced = sorted([(w - prices.get(c, 0), c) for c, w in zip(columns, values, strict=True)])
    best, column = reduced[0]
    second = reduced[1][0] if len(reduced) > 1 else best + LONE_BID * epsilon
    if floor is not None:
        if best >= floor + STALE * epsilon:
            return prices, owners, outbid, (row, stale)
        second = min(second, floor + STALE * epsilon)
    lowered = prices.set(column, prices.get(column, 0) - max(epsilon, second - best))
    loser = owners.get(column)
    return lowered, owners.set(column, row), outbid if loser is None else (loser, outbid), stale


def _by_column(prices: Map[int, Exact]) -> Sequence[Exact]:
    return [price for _, price in sorted(prices.items())]
