"""The recipe: propose prices, select the core, and finish exactly by shortest paths."""

from functools import partial
from importlib import import_module

from attrs import frozen

from pdfunc.core.graph import BipartiteGraph, Left, Right
from pdfunc.core.loop import Progress
from pdfunc.core.objective import Objective
from pdfunc.duality.solution import Solution
from pdfunc.offline.optimum import Optimum
from pdfunc.offline.protocols import DualUnbounded
from pdfunc.refinements.assignment import Assignment, solve_as_assignment
from pdfunc.refinements.pricing import Core
from pdfunc.refinements.transient.list_market import ListMarket
from pdfunc.refinements.transient.paths import Paths
from pdfunc.refinements.warm_start import MIN_ROWS, Proposal, core_auction, start, unsold

_WORTH_NUMPY = 20_000  # Edges. Below this, lists are as quick.


@frozen
class Transient:
    """The method of `Tuned` on private mutable arrays, with NumPy when it is installed.

    Floats only ever propose: the matching and its certificate are settled in exact arithmetic.

    >>> from pdfunc import solve
    >>> solve(BipartiteGraph.from_matrix([[1, 2], [2, 9]]), using=Transient()).pairs
    ((0, 1), (1, 0))
    """

    def solve(
        self,
        graph: BipartiteGraph[Left, Right],
        objective: Objective,
        progress: Progress | None = None,
        /,
    ) -> Solution[Left, Right]:
        """Return a certified optimum, or raise `Infeasible`. O(n·m·log n) at worst."""
        return solve_as_assignment(graph, objective, partial(_assign, progress))


def _has_numpy() -> bool:
    try:
        import_module("numpy")
    except ImportError:
        return False
    return True


def _assign(progress: Progress | None, problem: Assignment) -> Optimum | DualUnbounded:
    height, width = problem.costs.shape
    if height < MIN_ROWS or problem.costs.edge_count() < _WORTH_NUMPY or not _has_numpy():
        return _finish(problem, core_auction(problem, ListMarket), progress)
    from pdfunc.refinements.transient.dense_market import as_array, dense_auction
    from pdfunc.refinements.transient.sparse_market import SparseMarket

    if 4 * problem.costs.edge_count() < height * width:
        return _finish(problem, core_auction(problem, SparseMarket, height // 1000), progress)
    problem = Assignment(as_array(problem.costs), problem.penalty)
    if 4 * width > 5 * height:
        # With columns to spare, searches are short unless all rows want the same ones.
        try:
            return _finish(problem, None, progress, patience=height)
        except _Crowded:
            pass
    return _finish(problem, dense_auction(problem), progress)


class _Crowded(Exception):
    """The searches keep reading past the core, so better prices would pay."""


def _finish(
    problem: Assignment,
    proposal: Proposal | None,
    progress: Progress | None,
    patience: int | None = None,
) -> Optimum | DualUnbounded:
    height = problem.costs.shape[0]
    rows = Paths(*start(problem, proposal), problem.penalty)
    roots = [row for row, mate in enumerate(rows.mates) if mate is None]
    for done, root in enumerate(roots, height - len(roots)):
        if progress is not None:
            progress(done, height)
        if rows.left[root] != problem.penalty and (violator := rows.settle(root)):
            return DualUnbounded(tuple(violator))
        if patience is not None and rows.widened > patience:
            raise _Crowded
    found = rows.optimum()
    if proposal is not None and (stranded := unsold(found)):
        back = Core(problem.costs.transposed(), found.left)
        columns = Paths(back, Optimum(rows.owners, found.right, found.left), 0)
        for column in stranded:
            columns.settle(column)
        found = Optimum(columns.owners, columns.right, columns.left)
    if progress is not None:
        progress(height, height)
    return found
