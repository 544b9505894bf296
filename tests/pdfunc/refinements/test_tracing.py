import pickle
from itertools import islice

import pytest
from hypothesis import given

from pdfunc import BipartiteGraph, Infeasible, Reference, solve, trace
from structures.backends import PYRSISTENT
from tests.pdfunc import oracle


@given(graph=oracle.graphs(most=4), objective=oracle.objectives)
def test_every_step_is_a_feasible_dual_that_closes_in_and_can_be_resumed(graph, objective):
    ranked = oracle.admitted(graph, objective)
    if not ranked:
        with pytest.raises(Infeasible):
            list(trace(graph, objective))
        return
    steps, edges = list(trace(graph, objective)), oracle.edges_of(graph)
    solution, sign = solve(graph, objective, Reference()), 1 if objective.maximises else -1
    values = [sign * step.dual_value for step in steps]
    assert values == sorted(values, reverse=True) and steps[-1].dual_value == ranked[0][0]
    assert (steps[-1].pairs, steps[-1].weight) == (solution.pairs, solution.weight)
    for step in steps:
        slack = {
            (a, b): step.left[a] + step.right[b] + step.offset - w for (a, b), w in edges.items()
        }
        assert all(sign * value >= 0 for value in slack.values())
        assert objective.perfect or all(
            sign * v >= 0 for v in (*step.left.values(), *step.right.values())
        )
        assert all(slack[pair] == 0 for pair in step.pairs)
        assert all(a in step.evens and b in step.odds for a, b in step.forest)
    for step in steps[::3]:
        assert pickle.loads(pickle.dumps(step)).resume(Reference(PYRSISTENT)) == solution


def test_the_forest_is_shown_in_labels():
    graph = BipartiteGraph.from_matrix([[1, 2], [2, 9]], ["a", "b"], ["x", "y"])
    step = [step for step in trace(graph, "min-perfect") if step.phase == "search"][-1]
    assert (step.roots, step.evens, step.odds) == (("b",), ("a", "b"), ("x",))
    assert step.forest == (("a", "x"), ("b", "x"))


def test_a_trace_is_lazy():
    graph = BipartiteGraph.from_edges([(i, i, 1) for i in range(5000)])
    assert [step.iteration for step in islice(trace(graph, "min-perfect"), 3)] == [0, 0, 1]
