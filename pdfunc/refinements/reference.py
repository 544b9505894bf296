"""The paper's Hungarian method, wired together."""

from attrs import field, frozen

from pdfunc.core.backend import as_backend
from pdfunc.core.graph import BipartiteGraph, Left, Right, costs
from pdfunc.core.loop import Progress
from pdfunc.core.objective import Objective
from pdfunc.duality.solution import Solution
from pdfunc.offline.invariants import Checked, check_search, check_top_loop
from pdfunc.offline.optimum import infeasible, labelled
from pdfunc.offline.protocols import DualUnbounded, PathSearch
from pdfunc.offline.reductions import Reduction, reduce_to_perfect, restore
from pdfunc.offline.search import ForestSearch
from pdfunc.offline.top_loop import State, hungarian, start
from structures import Backend
from structures.backends import RED_BLACK


@frozen
class Reference:
    """Algorithm 2 as the paper gives it, written to be read. O(n·(n + m)·log n).

    Objectives other than the perfect ones complete the graph, so there m = n², and a completion
    past 500 × 500 raises `TooLarge`. `search` replaces the paper's path search.
    `check_invariants` checks HM1 to HM3, P1 to P3 and the search's own eight at every step.

    >>> from pdfunc import solve
    >>> solve(BipartiteGraph.from_matrix([[1, 2], [2, 9]]), using=Reference()).pairs
    ((0, 1), (1, 0))
    """

    backend: Backend = field(default=RED_BLACK, converter=as_backend)
    check_invariants: bool = field(default=False, kw_only=True)
    search: PathSearch | None = field(default=None, kw_only=True)

    def solve(
        self,
        graph: BipartiteGraph[Left, Right],
        objective: Objective,
        progress: Progress | None = None,
        /,
    ) -> Solution[Left, Right]:
        """Validate, reduce, run the top loop, and read its last state on the user's graph."""
        reduction = reduce_to_perfect(costs(graph, objective), objective)
        return self._finish(graph, reduction, start(reduction.instance, self.backend), progress)

    def _finish(
        self,
        graph: BipartiteGraph[Left, Right],
        reduction: Reduction,
        state: State,
        progress: Progress | None = None,
    ) -> Solution[Left, Right]:
        instance, checking = reduction.instance, self.check_invariants
        paper = ForestSearch(self.backend, observe=check_search if checking else None)
        search = paper if self.search is None else self.search

        def observe(current: State) -> None:
            if checking:
                check_top_loop(instance, current)
            if progress is not None:
                progress(len(current.matching) // 2, len(instance.lefts))

        watch = observe if checking or progress is not None else None
        last = hungarian(instance, Checked(search) if checking else search, state, watch)
        if isinstance(last, DualUnbounded):
            raise infeasible(graph, last.vertices)
        return labelled(graph, reduction.objective, restore(reduction, last))
