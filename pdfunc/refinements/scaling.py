"""The schedule of an auction with ε-scaling (Bertsekas), over any market.

Shortest paths finish exactly from any prices, so nothing here can make an answer wrong. That lets
every phase stop after a fixed number of bids; on an infeasible graph none would end by itself.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol, Self, TypeAlias

from pdfunc.core.exact import Exact
from pdfunc.core.loop import Continue, Done, Progress, fold, loop

STALE = 3
"""A row's core is renewed once its best edge is this many ε above its floor."""

LONE_BID = 1000
"""A row with no second best bids this many ε."""

_FACTOR = 6
_MOST_RAISES = 10

Proposal: TypeAlias = tuple[Sequence[Exact], Mapping[int, int]]
"""A price for each column, and a column for most rows."""


class Market(Protocol):
    """An auction in progress, with about as many bidders as columns."""

    @property
    def waiting(self) -> int:
        """The number of bidders that hold no column."""

    def bid(self, epsilon: int, budget: int, enough: int) -> Self:
        """Bid in steps of at least ε, `budget` times or until at most `enough` are waiting."""

    def reopen(self) -> Self:
        """Take back all columns, and keep their prices."""

    def proposal(self) -> Proposal:
        """Return the prices, and who holds what."""


def run_auction(market: Market, epsilon: int, progress: Progress) -> Proposal | None:
    """Raise ε until a phase ends, then lower it. Return None if the auction gets nowhere."""
    size = market.waiting
    # The last few bidders of a large market take longer than a search for each of them would.
    enough = min(12, size // 2000)

    def climb(state: tuple[Market, int]) -> Continue[tuple[Market, int]] | Done[tuple[Market, int]]:
        current, raises = state
        before = current.waiting
        after = current.bid(epsilon * _FACTOR**raises, 6 * size, enough)
        stuck = after.waiting == before and raises > 1
        over = after.waiting <= enough or stuck or raises == _MOST_RAISES
        return Done((after, raises)) if over else Continue((after, raises + 1))

    opened, raises = loop(climb, (market, 0))
    if opened.waiting > max(2, size // 50):
        return None
    tail = enough if opened.waiting <= enough else 2 * opened.waiting
    top, count = epsilon * _FACTOR**raises, raises + (3 if size < 4000 else 4)
    phases = dict.fromkeys(max(1, top // _FACTOR**down) for down in range(1, count + 1))

    def descend(current: Market, phase: tuple[int, int]) -> Market:
        progress(phase[0], len(phases) + 1)
        return current.reopen().bid(phase[1], 30 * size, tail)

    return fold(descend, opened, enumerate(phases, 1)).proposal()
