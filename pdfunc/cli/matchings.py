"""How `solve` and `check` describe a matching and its proof."""

from collections.abc import Hashable, Sequence
from typing import TypeAlias

from pdfunc.cli.output import listing
from pdfunc.core.display import count
from pdfunc.core.graph import BipartiteGraph
from pdfunc.core.objective import Objective
from pdfunc.duality.solution import Solution
from pdfunc.io.writing import number_text

Graph: TypeAlias = BipartiteGraph[Hashable, Hashable]
Answer: TypeAlias = Solution[Hashable, Hashable]

COLUMNS = ("left", "right", "weight")


def meaning(objective: Objective) -> str:
    """Say what an objective asks for.

    >>> meaning(Objective.MAX_PERFECT)
    'greatest weight among the perfect matchings'
    """
    among = (
        "the largest"
        if objective.max_cardinality
        else "the perfect"
        if objective.perfect
        else "all"
    )
    return f"{'greatest' if objective.maximises else 'least'} weight among {among} matchings"


def weighted(graph: Graph, pairs: Sequence[tuple[Hashable, Hashable]]) -> list[tuple[object, ...]]:
    """Return the pairs, each with its weight."""
    return [(a, b, graph.weight(a, b)) for a, b in pairs]


def problem(graph: Graph, objective: Objective) -> dict[str, object]:
    """Describe what was read, so that a misreading shows."""
    sides = f"{len(graph.left):,} left, {len(graph.right):,} right"
    return {
        "Graph": f"{sides}, {count(graph.edge_count, 'edge')}",
        "Objective": f"{objective.value} ({meaning(objective)})",
    }


def outcome(solution: Answer) -> dict[str, object]:
    """Describe a solution."""
    return {
        "Pairs": len(solution.pairs),
        "Total weight": solution.weight,
        "Unmatched left": listing(solution.unmatched_left),
        "Unmatched right": listing(solution.unmatched_right),
    }


def proof(solution: Answer) -> dict[str, object]:
    """Describe a certificate that `check` has accepted."""
    given, size = solution.certificate, len(solution.pairs)
    bound = sum(given.left.values()) + sum(given.right.values()) + given.offset * size
    way = "more" if solution.objective.maximises else "less"
    cover = f"every edge touches a cover of {count(size, 'vertex', 'vertices')}, so none is larger"
    return {
        "Certificate": "checked exactly; the matching is optimal",
        "  by weight": f"the potentials show that no rival weighs {way} than {number_text(bound)}",
        **({"  by size": cover} if solution.objective.max_cardinality else {}),
    }
