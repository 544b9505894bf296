"""Literal, mutable versions of the algorithms, and exhaustive search."""

import math
from fractions import Fraction
from itertools import product

from hypothesis import strategies as st

from pdfunc import BipartiteGraph
from structures.backends import LIST_MODEL, PYRSISTENT, RED_BLACK, SORTED_CONTAINERS

BACKENDS = [RED_BLACK, PYRSISTENT, SORTED_CONTAINERS, LIST_MODEL]
# -1 and -2 share a hash, and the rest cannot be sorted together.
LABELS = [None, "a", -1, -2, ("t", 1), 2.5]


@st.composite
def graphs(draw, most=5):
    left = draw(st.permutations(LABELS))[: draw(st.integers(0, most))]
    right = draw(st.permutations(LABELS))[: draw(st.integers(0, most))]
    edges = [edge for edge in product(left, right) if draw(st.booleans())]
    return BipartiteGraph.from_edges(edges, left, right)


def literal_ranking(graph, key, order=None):
    partner = {}
    for online in graph.right if order is None else order:
        free = [v for v in graph.left if v not in partner and graph.weight(v, online) is not None]
        if free:
            partner[min(free, key=key)] = online
    return tuple((v, partner[v]) for v in graph.left if v in partner)


def best_value(graph, values):
    matchable = {frozenset()}
    for online in graph.right:
        seen = [v for v in graph.left if graph.weight(v, online) is not None]
        matchable |= {taken | {v} for taken in matchable for v in seen}
    return max(sum(values[v] for v in taken) for taken in matchable)


@st.composite
def auctions(draw):
    labels = draw(st.permutations(LABELS))[: draw(st.integers(1, 3))]
    budgets = {label: draw(st.integers(4, 12)) for label in labels}
    bids = st.dictionaries(st.sampled_from(labels), st.integers(1, draw(st.integers(1, 4))))
    return budgets, list(enumerate(draw(st.lists(bids, max_size=14))))


def literal_adwords(budgets, queries):
    ratio = max((b / budgets[i] for _, bids in queries for i, b in bids.items()), default=1)
    base = math.exp(math.log1p(ratio) / ratio)
    dual, spent, allocation = dict.fromkeys(budgets, 0.0), dict.fromkeys(budgets, 0), {}
    for query, bids in queries:
        offers = {i: bids[i] * (1 - Fraction(dual[i])) for i in budgets if i in bids}
        if offers and dual[best := max(offers, key=offers.get)] < 1:
            allocation[query], share = best, bids[best] / budgets[best]
            spent[best] += bids[best]
            dual[best] = dual[best] * (1 + share) + share / (base - 1)
            if spent[best] >= budgets[best]:
                dual[best] = max(dual[best], 1.0)
    return allocation, {i: min(budgets[i], spent[i]) for i in budgets}


def best_revenue(budgets, queries):
    """Try every allocation, merging those that leave the same charges."""
    charges = {(0,) * len(budgets)}
    for _, bids in queries:
        charges |= {
            (*old[:at], min(budget, old[at] + bids[bidder]), *old[at + 1 :])
            for old in charges
            for at, (bidder, budget) in enumerate(budgets.items())
            if bidder in bids
        }
    return max(map(sum, charges))
