"""The Adwords problem: its input, its linear program, and the checker of a run's upper bound.

Primal: max Σ b·y, where each bidder has Σⱼ b·y ≤ B and each query has Σᵢ y ≤ 1.
Dual: min Σ B·x + Σ z, where each bid has b·xᵢ + zⱼ ≥ b, and x, z ≥ 0.

An allocation's revenue is the value of a feasible y: scale down the shares of each bidder whose
bids pass its budget. So every feasible dual bounds the revenue of every allocation.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import Generic, TypeAlias, TypeVar

from attrs import frozen

from pdfunc.core.display import count, few, show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Exact, Weight, exact, nearest_float, number
from pdfunc.core.labels import FrozenMap, Label, distinct, entries, listed
from pdfunc.duality.linear import Form, LinearProgram
from pdfunc.duality.matchings import Vertex, potential_vector
from pdfunc.duality.verdict import Verdict

Bidder = TypeVar("Bidder", bound=Hashable)
Query = TypeVar("Query", bound=Hashable)
Queries: TypeAlias = (
    Mapping[Query, Mapping[Bidder, Weight]] | Iterable[tuple[Query, Mapping[Bidder, Weight]]]
)


@frozen(repr=False)
class AdwordsCertificate(Generic[Bidder, Query]):
    """A dual solution: x for each of the `bidders`, and z for each of the `queries`."""

    bidders: Mapping[Bidder, Exact]
    queries: Mapping[Query, Exact]

    def __attrs_post_init__(self) -> None:
        # A converter would hide the label types from type checkers.
        object.__setattr__(self, "bidders", FrozenMap(self.bidders))
        object.__setattr__(self, "queries", FrozenMap(self.queries))

    def __repr__(self) -> str:
        sizes = count(len(self.bidders), "bidder"), count(len(self.queries), "query", "queries")
        return f"<AdwordsCertificate: {sizes[0]}, {sizes[1]}>"


@frozen(repr=False)
class AdwordsRun(Generic[Bidder, Query]):
    """An allocation, with the proof that no other earns more than `upper_bound`.

    `charges` and `revenue` have the type of the money given, and are exact; for floats they are
    correctly rounded. `guarantee` is the share of the optimum that was promised beforehand.
    """

    allocation: Mapping[Query, Bidder]
    charges: Mapping[Bidder, Weight]
    revenue: Weight
    upper_bound: Exact
    guarantee: float
    certificate: AdwordsCertificate[Bidder, Query]

    def __repr__(self) -> str:
        queries = count(len(self.certificate.queries), "query", "queries")
        return (
            f"<AdwordsRun: {len(self.allocation):,} of {queries} allocated, "
            f"revenue {show(self.revenue)}, upper bound {nearest_float(self.upper_bound):g}>"
        )


def as_budgets(budgets: Mapping[Bidder, Weight]) -> Mapping[Bidder, Weight]:
    """Return the budgets as built-in numbers, or raise `InvalidInput` unless each B > 0."""

    def read(bidder: Bidder, given: Weight) -> Weight:
        if (budget := number(given, lambda: f"the budget of {show(bidder)}")) <= 0:
            raise InvalidInput(f"the budget of {show(bidder)}: {show(given)} is not positive")
        return budget

    items = tuple(entries(budgets, "budgets"))
    distinct([bidder for bidder, _ in items], "budgets")  # A pandas series may repeat a label.
    return {bidder: read(bidder, given) for bidder, given in items}


def as_bids(
    budgets: Mapping[Bidder, Weight], query: object, bids: Mapping[Bidder, Weight]
) -> Mapping[Bidder, Weight]:
    """Return one query's bids as built-in numbers, or raise `InvalidInput` unless 0 < b ≤ B."""

    def read(bidder: Bidder, given: Weight) -> Weight:
        def place() -> str:
            return f"the bid of {show(bidder)} on {show(query)}"

        if (budget := budgets.get(bidder)) is None:
            raise InvalidInput(f"{place()}: the bidder is unknown, as it has no budget")
        if (bid := number(given, place)) <= 0:
            raise InvalidInput(f"{place()}: {show(given)} is not positive; leave it out instead")
        if bid > budget if type(bid) is type(budget) else exact(bid) > exact(budget):
            raise InvalidInput(f"{place()}: {show(given)} is above its budget of {show(budget)}")
        return bid

    items = tuple(entries(bids, f"the bids on {show(query)}"))
    found = {bidder: read(bidder, given) for bidder, given in items}
    if len(found) < len(items):
        distinct([bidder for bidder, _ in items], f"the bids on {show(query)}")
    return found


def as_queries(
    budgets: Mapping[Bidder, Weight], queries: Queries[Query, Bidder]
) -> Mapping[Query, Mapping[Bidder, Weight]]:
    """Return each query's bids, in the order of arrival, or raise `InvalidInput`."""

    def read(at: int, pair: object) -> tuple[Query, Mapping[Bidder, Weight]]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InvalidInput(f"query {at}: {show(pair)} is not (label, {{bidder: bid}})")
        return pair[0], as_bids(budgets, *pair)

    given = queries.items() if isinstance(queries, Mapping) else queries
    # Each is read as it comes, since a generator may reuse one dict for all its bids.
    source = given if isinstance(given, Iterator) else listed(given, "queries")
    pairs = [read(at, pair) for at, pair in enumerate(source)]
    distinct([query for query, _ in pairs], "queries (each arrival needs a label of its own)")
    return dict(pairs)


def adwords_program(
    budgets: Mapping[Bidder, Weight], queries: Queries[Query, Bidder]
) -> LinearProgram[tuple[Bidder, Query], Vertex]:
    """Return the primal, with a variable for each bid. Bidders are left, and queries right.

    >>> program = adwords_program({"a": 3}, [("x", {"a": 2}), ("y", {"a": 2})])
    >>> program.feasible({("a", "x"): 1, ("a", "y"): 1})
    <Verdict: constraint ('left', 'a'): 4 exceeds 3>
    """
    limits = as_budgets(budgets)
    stream = as_queries(limits, queries)
    bids = {(bidder, query): bid for query, row in stream.items() for bidder, bid in row.items()}
    rows = {edge: potential_vector({edge[0]: bid}, {edge[1]: 1}) for edge, bid in bids.items()}
    prices = potential_vector(limits, dict.fromkeys(stream, 1))
    return LinearProgram.of(Form.MIN_AT_LEAST, prices, rows, bids).dual()


def check_adwords(
    budgets: Mapping[Bidder, Weight],
    queries: Queries[Query, Bidder],
    run: AdwordsRun[Bidder, Query],
) -> Verdict:
    """Check exactly that a run earns its revenue, and that its certificate proves its bound.

    It trusts the budgets and the queries alone. O(bids + queries · log queries).

    >>> from attrs import evolve
    >>> from pdfunc.online import adwords
    >>> budgets, queries = {"a": 4}, [("x", {"a": 2})]
    >>> check_adwords(budgets, queries, evolve(adwords(budgets, queries), revenue=3))
    <Verdict: the revenue is given as 3, but the charges come to 2>
    """
    if not isinstance(run, AdwordsRun):
        raise InvalidInput(f"expected an AdwordsRun, such as a state's `run`, not {show(run)}")
    limits = as_budgets(budgets)
    stream = as_queries(limits, queries)
    form = Verdict.of(_form(limits, stream, run))
    return Verdict.of(_proof(limits, stream, run)) if form else form


def _form(
    budgets: Mapping[Bidder, Weight],
    queries: Mapping[Query, Mapping[Bidder, Weight]],
    run: AdwordsRun[Bidder, Query],
) -> Iterator[str]:
    """Each query went to one of its bidders, and each dual variable is exact and at least 0."""
    for query, bidder in run.allocation.items():
        if bidder not in queries.get(query, ()):
            yield f"{show(query)} is allocated to {show(bidder)}, which has no bid on it"
    if set(run.charges) != set(budgets):
        yield "the charges must name every bidder, and nothing else"
    yield from _side("bidders", budgets, run.certificate.bidders)
    yield from _side("queries", queries, run.certificate.queries)


def _side(side: str, labels: Mapping[Label, object], dual: Mapping[Label, Exact]) -> Iterator[str]:
    if bad := [label for label in labels if not isinstance(dual.get(label), int | Fraction)]:
        yield f"no exact dual (an int or a Fraction) for the {side} {few(bad)}"
    elif len(dual) != len(labels):
        yield f"there are duals for {side} that are not in the input"
    elif negative := [label for label in labels if dual[label] < 0]:
        yield f"the dual is negative for the {side} {few(negative)}"


def _proof(
    budgets: Mapping[Bidder, Weight],
    queries: Mapping[Query, Mapping[Bidder, Weight]],
    run: AdwordsRun[Bidder, Query],
) -> Iterator[str]:
    position = {bidder: at for at, bidder in enumerate(budgets)}
    sales = sorted(
        ((position[bidder], queries[query][bidder]) for query, bidder in run.allocation.items()),
        key=lambda sale: sale[0],
    )
    spent = {at: sum(exact(bid) for _, bid in own) for at, own in groupby(sales, lambda s: s[0])}
    due = {bidder: min(exact(budgets[bidder]), spent.get(at, 0)) for bidder, at in position.items()}
    for bidder, amount in due.items():
        if not _stands_for(charge := run.charges[bidder], amount):
            yield f"{show(bidder)} is charged {show(charge)}, but owes {show(amount)}"
    if not _stands_for(run.revenue, total := sum(due.values())):
        yield f"the revenue is given as {show(run.revenue)}, but the charges come to {show(total)}"

    x, z = run.certificate.bidders, run.certificate.queries
    bound = sum(exact(budget) * x[bidder] for bidder, budget in budgets.items()) + sum(z.values())
    if not isinstance(run.upper_bound, int | Fraction) or run.upper_bound != bound:
        yield f"the upper bound is given as {show(run.upper_bound)}, but the dual is {show(bound)}"
    rest = {bidder: 1 - x[bidder] for bidder in budgets}
    for query, bids in queries.items():
        for bidder, bid in bids.items():
            if z[query] < exact(bid) * rest[bidder]:
                yield f"the bid of {show(bidder)} on {show(query)} is not covered: b·x + z < b"


def _stands_for(shown: object, amount: Exact) -> bool:
    if isinstance(shown, Decimal) and shown.is_nan():  # Comparing a signalling NaN would raise.
        return False
    return shown == (nearest_float(amount) if isinstance(shown, float) else amount)
