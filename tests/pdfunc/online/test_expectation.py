import math
from collections import Counter
from fractions import Fraction
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdfunc import BipartiteGraph, TooLarge
from pdfunc.online import (
    Analysis,
    Distribution,
    estimate_duals,
    expected_duals,
    ranking,
    ranking_distribution,
    triangular,
)
from tests.pdfunc.online.oracles import best_value, graphs, literal_ranking

F = 1 - 1 / math.e


@pytest.mark.parametrize(
    ("size", "mean"),
    list(enumerate(["0", "1", "3/2", "13/6", "67/24", "137/40", "2921/720", "23633/5040"])),
)
def test_triangular_sizes(size, mean):
    assert ranking_distribution(triangular(size)).expectation(len) == Fraction(mean)


@given(graphs(), st.data())
def test_the_distribution_is_that_of_every_permutation(graph, data):
    order = data.draw(st.permutations(graph.right))
    runs = Counter(literal_ranking(graph, ranks.index, order) for ranks in permutations(graph.left))
    found = ranking_distribution(graph, order=order)
    assert dict(found) == {pairs: Fraction(times, runs.total()) for pairs, times in runs.items()}
    assert found.expectation(len) >= F * best_value(graph, dict.fromkeys(graph.left, 1))


@settings(max_examples=15)
@given(graphs(most=3))
def test_priorities_on_a_grid_have_the_permutations_distribution(graph):
    # Continuous priorities never tie, so condition on no tie.
    draws = [y for y in product([0, 0.3, 0.6, 1], repeat=len(graph.left)) if len({*y}) == len(y)]
    by_priority = Distribution.uniform(draws).map(
        lambda y: ranking(graph, priorities=dict(zip(graph.left, y, strict=True))).pairs
    )
    assert by_priority == ranking_distribution(graph)


def test_seeded_priorities_have_the_permutations_distribution():
    graph, trials = triangular(3), 1500
    seen = Counter(ranking(graph, seed=seed).pairs for seed in range(trials))
    exact = ranking_distribution(graph)
    assert seen.keys() == exact.keys()
    assert all(abs(seen[pairs] / trials - chance) < 0.04 for pairs, chance in exact.items())


def test_the_limit_is_eight():
    assert ranking_distribution(triangular(8)).expectation(len) > 8 * F
    for function in (ranking_distribution, expected_duals):
        with pytest.raises(TooLarge, match="9 offline vertices pass the limit of 8"):
            function(triangular(9))


@settings(max_examples=25)
@given(graphs(most=4))
def test_the_duals_are_feasible_in_expectation(graph):
    duals = expected_duals(graph)
    assert list(duals) == [(left, right) for left, right, _ in graph.edges()]
    assert all(value >= 1 for value in duals.values())


@settings(max_examples=15)
@given(graphs(most=4))
def test_a_linear_g_gives_the_duals_of_the_mean_priorities(graph):
    analysis = Analysis(g=lambda y: y, factor=Fraction(1, 2))
    runs = [
        ranking(graph, permutation=p, analysis=analysis).duals for p in permutations(graph.left)
    ]
    means = {
        (left, right): sum(run.left[left] + run.right[right] for run in runs) / len(runs)
        for left, right, _ in graph.edges()
    }
    assert dict(expected_duals(graph, analysis=analysis)) == pytest.approx(means, rel=1e-9)


def test_a_closed_form():
    # One arrival sees two vertices; the lesser priority has density 2(1 − y).
    least = 2 * (1 - 2 / math.e)
    duals = expected_duals(BipartiteGraph.from_matrix([[1], [1]]))
    assert duals[0, 0] == pytest.approx((least / 2 + 1 - least) / F, rel=1e-12)


@pytest.mark.parametrize("analysis", [Analysis(g=lambda y: y), Analysis(factor=0.7)])
def test_other_choices_fail(analysis):
    assert min(expected_duals(triangular(5), analysis=analysis).values()) < 1


def test_estimates_hold_the_exact_values():
    graph, order = triangular(4), [1, 0, 3, 2]
    estimates = estimate_duals(graph, order=order, trials=500, confidence=0.999)
    for edge, value in expected_duals(graph, order=order).items():
        assert estimates[edge].low <= value + 1e-9 <= estimates[edge].high + 2e-9
        assert estimates[edge].high - estimates[edge].low < 0.25


def test_weighted_duals_cover_the_values_in_expectation():
    values = {0: 1, 1: 3, 2: 2}
    estimates = estimate_duals(triangular(3), values=values, trials=300, confidence=0.999)
    assert all(edge.high >= values[left] for (left, _), edge in estimates.items())
    assert estimates[1, 0].low > 3
