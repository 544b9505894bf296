"""`pdfunc.compat` against SciPy, and `solve_priced` against lapx's `cost_limit`."""

from collections.abc import Callable, Iterator
from functools import partial

import lap
import numpy as np
from scipy import optimize, sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from benchmarks.measure import duration, seconds, table
from pdfunc import BipartiteGraph, Transient, compat, solve_priced
from pdfunc.core.arrays import Array

Job = Callable[[], object]


def _priced(costs: Array, price: float) -> object:
    return solve_priced(BipartiteGraph.from_matrix(costs), using=Transient(), left_price=price)


def _cases() -> Iterator[tuple[str, Job, Job]]:
    random = np.random.default_rng(0)
    for size in (20, 200, 2000):
        costs = random.random((size, size))
        yield (
            f"`linear_sum_assignment`, uniform, n = {size:,}",
            partial(compat.linear_sum_assignment, costs),
            partial(optimize.linear_sum_assignment, costs),
        )
    size, degree = 20_000, 10
    rows, columns = np.repeat(np.arange(size), degree), random.integers(size, size=size * degree)
    columns[::degree] = random.permutation(size)
    matrix = sparse.csr_array((random.integers(1, 10**6, size * degree), (rows, columns)))
    yield (
        f"`min_weight_full_bipartite_matching`, n = {size:,}, degree {degree}",
        partial(compat.min_weight_full_bipartite_matching, matrix),
        partial(csgraph.min_weight_full_bipartite_matching, matrix),
    )
    distances = cdist(random.random((1000, 2)), random.random((1000, 2)))
    for kind, costs in ("uniform", random.random((1000, 1000))), ("distances", distances):
        yield (
            f"`solve_priced`, {kind}, n = 1,000, price 0.05",
            partial(_priced, costs, 0.05),
            partial(lap.lapjv, costs, extend_cost=True, cost_limit=0.05),
        )


def report() -> str:
    """Return this benchmark's section of the performance page."""
    times = [(name, seconds(ours, theirs, repeats=3)) for name, ours, theirs in _cases()]
    rows = [(name, duration(a), duration(b), f"{a / b:.2f}×") for name, (a, b) in times]
    losses = [name for name, (ours, theirs) in times if ours > theirs]
    return "\n\n".join(
        [
            "## Drop-in functions and prices",
            "Least processor time of three runs, from the array to the pairs. The peer is SciPy's "
            "function of the same name or, for `solve_priced` on `Transient`, lapx's `lapjv` with "
            "`cost_limit`. The peers compute in floats and give no proof. There is no target.",
            table(("problem", "pdfunc", "peer", "ratio"), rows),
            f"Losses: {'; '.join(losses) or 'none'}.",
        ]
    )


if __name__ == "__main__":
    print(report())
