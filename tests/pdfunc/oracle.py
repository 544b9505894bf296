"""Exhaustive search and a second checker, which share nothing with the library."""

from decimal import Decimal
from fractions import Fraction

from hypothesis import strategies as st

from pdfunc import BipartiteGraph, Infeasible, Objective, check

NUMBERS = [
    st.integers(0, 2),
    st.integers(-20, 20),
    st.integers(-3, 3).map(lambda n: 2**63 + n),
    st.fractions(-5, 5, max_denominator=12),
    st.decimals(-9, 9, places=2),
    st.floats(-1e30, 1e30),
    st.sampled_from([1, -2, Fraction(1, 3), Decimal("0.1"), 0.1]),
]
objectives = st.sampled_from(list(Objective))


@st.composite
def matrices(draw, numbers=None, most=5):
    cells = numbers if numbers is not None else draw(st.sampled_from(NUMBERS))
    cells = draw(st.sampled_from([cells, cells | st.none()]))
    height = draw(st.integers(0, most))
    width = draw(st.just(height) | st.integers(0, most))
    return [[draw(cells) for _ in range(width)] for _ in range(height)]


def graphs(numbers=None, most=5):
    return matrices(numbers, most).map(BipartiteGraph.from_matrix)


def cells_of(matrix):
    return {
        (i, j): Fraction(w)
        for i, row in enumerate(matrix)
        for j, w in enumerate(row)
        if w is not None
    }


def edges_of(graph):
    return {(left, right): Fraction(weight) for left, right, weight in graph.edges()}


def admitted(graph, objective, edges=None):
    """Every matching that the objective admits, with its weight, best first."""
    edges = edges_of(graph) if edges is None else edges
    found = [()]
    for left in graph.left:
        found += [
            (*pairs, (left, right))
            for pairs in found
            for right in graph.right
            if (left, right) in edges and all(right != taken for _, taken in pairs)
        ]
    name = objective.name
    if name.endswith("PERFECT"):
        found = [pairs for pairs in found if len(pairs) == len(graph.left) == len(graph.right)]
    if name.endswith("CARD"):
        largest = max(map(len, found))
        found = [pairs for pairs in found if len(pairs) == largest]
    weighed = [(sum(edges[pair] for pair in pairs), pairs) for pairs in found]
    return sorted(weighed, key=lambda entry: entry[0], reverse=name.startswith("MAX"))


def assert_proved(graph, solution, edges=None):
    """Assert the certificate's conditions literally, and return the exact weight."""
    edges = edges_of(graph) if edges is None else edges
    proof, name = solution.certificate, solution.objective.name
    sign = 1 if name.startswith("MAX") else -1
    assert list(proof.left) == list(graph.left) and list(proof.right) == list(graph.right)
    assert {type(v) for v in (*proof.left.values(), *proof.right.values(), proof.offset)} <= {
        int,
        Fraction,
    }
    slack = {
        (a, b): sign * (proof.left[a] + proof.right[b] + proof.offset - w)
        for (a, b), w in edges.items()
    }
    assert min(slack.values(), default=0) >= 0
    assert all(slack[pair] == 0 for pair in solution.pairs)
    lefts, rights = [a for a, _ in solution.pairs], {b for _, b in solution.pairs}
    assert lefts == [a for a in graph.left if a in lefts] and len(rights) == len(lefts)
    assert solution.unmatched_left == tuple(a for a in graph.left if a not in lefts)
    assert solution.unmatched_right == tuple(b for b in graph.right if b not in rights)
    if name.endswith("PERFECT"):
        assert not solution.unmatched_left and not solution.unmatched_right
    else:
        assert all(sign * value >= 0 for value in (*proof.left.values(), *proof.right.values()))
        assert all(proof.left[a] == 0 for a in solution.unmatched_left)
        assert all(proof.right[b] == 0 for b in solution.unmatched_right)
    if name.endswith("CARD"):
        assert len(proof.cover_left) + len(proof.cover_right) == len(solution.pairs)
        cover = set(proof.cover_left), set(proof.cover_right)
        assert all(a in cover[0] or b in cover[1] for a, b in edges)
    else:
        assert proof.offset == 0
    total = sum(edges[pair] for pair in solution.pairs)
    assert solution.weight == (float(total) if isinstance(solution.weight, float) else total)
    assert check(graph, solution).ok
    return total


def assert_hall_violator(edges, error):
    ends = list(edges) if error.side == "left" else [(b, a) for a, b in edges]
    inside = set(error.vertices)
    assert set(error.neighbours) == {other for vertex, other in ends if vertex in inside}
    assert len(error.neighbours) < len(inside)


def assert_optimal(graph, objective, solver, edges=None):
    """Assert that `solver()` agrees with exhaustive search, on infeasibility too."""
    edges = edges_of(graph) if edges is None else edges
    ranked = admitted(graph, objective, edges)
    try:
        solution = solver()
    except Infeasible as error:
        assert not ranked
        assert_hall_violator(edges, error)
    else:
        assert solution.objective is objective
        assert assert_proved(graph, solution, edges) == ranked[0][0]
