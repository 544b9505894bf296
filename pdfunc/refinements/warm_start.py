"""A warm start: an auction with ε-scaling (Bertsekas) proposes prices for the columns.

Shortest paths finish exactly from any prices, so nothing here can make an answer wrong. That
lets every phase stop after a fixed number of bids, which an infeasible graph would never allow.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import compress, count
from statistics import median_low
from typing import Protocol, Self, TypeAlias

from pdfunc.core.exact import Exact
from pdfunc.core.loop import Continue, Done, fold, loop
from pdfunc.core.weights import Weights
from pdfunc.offline.optimum import Optimum
from pdfunc.refinements.assignment import Assignment, tight_start
from pdfunc.refinements.pricing import Core

MIN_ROWS = 48
"""Below this, searches alone are quicker."""

STALE = 3
"""A row's core is renewed once its best edge is this many ε above its floor."""

LONE_BID = 1000
"""A row with one edge has no second best, and bids this many ε."""

_FACTOR = 6
_PHASES_BELOW_FIRST = 3
_MOST_RAISES = 10

Proposal: TypeAlias = tuple[Sequence[Exact], Mapping[int, int]]
"""A price for each column, none above 0, and a column for most rows."""


class Market(Protocol):
    """An auction in progress, with as many bidders as columns."""

    @property
    def waiting(self) -> int:
        """The number of bidders that hold no column."""

    def bid(self, epsilon: int, budget: int, enough: int) -> Self:
        """Bid in steps of at least ε, `budget` times or until at most `enough` are waiting."""

    def reopen(self) -> Self:
        """Take back all columns, and keep their prices."""

    def proposal(self) -> Proposal:
        """Return the prices, and who holds what."""


def run_auction(market: Market, epsilon: int, enough: int = 0) -> Proposal | None:
    """Raise ε until a phase ends, then lower it. Return None if the auction gets nowhere."""
    size = market.waiting

    def climb(state: tuple[Market, int]) -> Continue[tuple[Market, int]] | Done[tuple[Market, int]]:
        current, raises = state
        before, after = current.waiting, current.bid(epsilon * _FACTOR**raises, 6 * size, enough)
        stuck = after.waiting == before and raises > 1
        over = after.waiting <= enough or stuck or raises == _MOST_RAISES
        return Done((after, raises)) if over else Continue((after, raises + 1))

    opened, raises = loop(climb, (market, 0))
    if opened.waiting > max(2, size // 50):
        return None
    tail = enough if opened.waiting <= enough else 2 * opened.waiting
    steps = [
        epsilon * _FACTOR**raises // _FACTOR**down
        for down in range(1, raises + _PHASES_BELOW_FIRST + 1)
    ]
    phases = dict.fromkeys(max(1, step) for step in steps)
    return fold(lambda at, step: at.reopen().bid(step, 30 * size, tail), opened, phases).proposal()


def first_epsilon(core: Core) -> int:
    """Return an eighth of the spread of a typical row's core. It is 0 where ties abound."""
    sample = core.first[:: max(1, len(core.first) // 32)]
    rows = ([w - core.prices[c] for c, w in zip(cs, ws, strict=True)] for cs, ws, _ in sample)
    return median_low(max(row) - min(row) if row else 0 for row in rows) // 8


def column_minima(costs: Weights) -> Sequence[Exact]:
    """Return prices under which every column is some row's best, or 0s if rows are not full."""
    height, width = costs.shape
    if costs.edge_count() < height * width:
        return [0] * width

    def lower(least: Sequence[Exact], row: int) -> Sequence[Exact]:
        values = costs.row(row)[1]
        own = min(values)
        return [w - own if w - own < x else x for w, x in zip(values, least, strict=True)]

    first = costs.row(0)[1]
    offset = min(first)
    return fold(lower, [value - offset for value in first], range(1, height))


def at_most_zero(prices: Sequence[Exact]) -> Sequence[Exact]:
    """Shift all prices so that the highest is 0."""
    top = max(prices)
    return [price - top for price in prices]


def core_auction(
    problem: Assignment, market: Callable[[Core], Market], enough: int = 0
) -> Proposal | None:
    """Run an auction on the core of a square problem, if that is likely to pay."""
    height, width = problem.costs.shape
    if height != width or height < MIN_ROWS:
        return None
    core = Core(problem.costs, at_most_zero(column_minima(problem.costs)))
    epsilon = first_epsilon(core)
    return run_auction(market(core), epsilon, enough) if epsilon else (core.prices, {})


def unsold(found: Optimum) -> Sequence[int]:
    """Return the unmatched columns whose price is not 0. A search from each puts that right."""
    taken = frozenset(found.mates)
    return [column for column in compress(count(), found.right) if column not in taken]


def start(problem: Assignment, proposal: Proposal | None) -> tuple[Core, Optimum]:
    """Return the core and a tight start: from the proposal, unless it prices many rows out."""
    height, width = problem.costs.shape
    if proposal is not None:
        prices, hints = proposal
        core = Core(problem.costs, prices)
        found = tight_start(core, problem.penalty, hints)
        searching = found.mates.count(None) - found.left.count(problem.penalty)
        if len(unsold(found)) <= searching + height // 20:
            return core, found
    core = Core(problem.costs, [0] * width)
    return core, tight_start(core, problem.penalty, {})
