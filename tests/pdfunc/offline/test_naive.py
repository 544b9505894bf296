from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pdfunc import (
    BipartiteGraph,
    InvalidInput,
    Objective,
    TooLarge,
    duality,
    naive_max_weight_matching,
)
from pdfunc.offline import (
    Instance,
    adjust,
    largest_adjustment,
    n1_potential_is_feasible,
    n2_potential_is_on_the_grid,
)
from structures import RedBlackMap
from tests.pdfunc import oracle
from tests.structures.scrambled import SCRAMBLED

CONTESTED = BipartiteGraph.from_matrix([[6, 4], [4, 0]])


@pytest.mark.parametrize("numbers", oracle.NUMBERS[:-1], ids=range(6))
@given(data=st.data())
def test_agrees_with_exhaustive_search(numbers, data):
    graph = data.draw(oracle.graphs(numbers.map(abs)))
    solution = naive_max_weight_matching(graph, check_invariants=True)
    oracle.assert_optimal(graph, Objective.MAX_WEIGHT, lambda: solution)
    assert naive_max_weight_matching(graph, backend=SCRAMBLED) == solution


@given(data=st.data(), graph=oracle.graphs(st.integers(0, 3)).filter(lambda g: g.edge_count))
def test_the_adjustment_lemma(data, graph):
    instance, height = Instance.of(graph), len(graph.left)
    rights = {v: data.draw(st.integers(0, 2)) for v in instance.rights}
    lefts = {
        v: max([0, *(w - rights[r] for r, w in instance.neighbours(v))]) for v in instance.lefts
    }
    potential = RedBlackMap(lefts | rights)
    chosen = data.draw(st.sets(st.sampled_from(list(potential)), min_size=1))
    chosen -= {right for left, right, _ in instance.edges() if left in chosen}
    epsilon = largest_adjustment(instance, potential, chosen) * data.draw(st.fractions(0, 1))
    adjusted = adjust(instance, potential, chosen, epsilon)

    vector = duality.potential_vector(lefts, {v - height: value for v, value in rights.items()})
    named = [("left", v) if v < height else ("right", v - height) for v in chosen]
    tight = duality.neighbourhood(duality.tight_subgraph(graph, vector), named)
    assert n1_potential_is_feasible(instance, adjusted)
    assert sum(adjusted.values()) - sum(potential.values()) == (len(tight) - len(chosen)) * epsilon


def test_the_lemma_refuses_what_it_does_not_cover():
    instance, potential = Instance.of(CONTESTED), RedBlackMap({0: 6, 1: 4})
    with pytest.raises(InvalidInput, match="between 0 and 2"):
        adjust(instance, potential, [0, 1], 3)
    with pytest.raises(InvalidInput, match="an edge joins"):
        adjust(instance, potential, [0, 2], 0)


def test_n1_and_n2_can_fail():
    instance = Instance.of(CONTESTED)
    assert not n1_potential_is_feasible(instance, RedBlackMap({0: 5, 1: 4}))
    assert not n1_potential_is_feasible(instance, RedBlackMap({0: 9, 1: 9, 2: -1}))
    assert not n2_potential_is_on_the_grid(instance, RedBlackMap({0: 7, 1: 4}))
    assert not n2_potential_is_on_the_grid(instance, RedBlackMap({0: Fraction(1, 2)}))


def test_negative_weights_and_too_many_steps_are_refused():
    with pytest.raises(InvalidInput, match=r"\(0, 1\) has the negative weight -1"):
        naive_max_weight_matching(BipartiteGraph.from_matrix([[1, -1]]))
    with pytest.raises(TooLarge, match="max_steps = 0"):
        naive_max_weight_matching(CONTESTED, max_steps=0)
    assert naive_max_weight_matching(CONTESTED, max_steps=1).weight == 8
