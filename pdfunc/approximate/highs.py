"""The one call to HiGHS, through SciPy. Its floats only propose: callers prove their own bounds."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from attrs import frozen

Constraint: TypeAlias = tuple[Sequence[tuple[int, float]], float]
"""The (variable, coefficient) terms of a left-hand side, and the right-hand side."""

# The interior-point method is the faster on large relaxations, but may stall on badly scaled ones.
_METHODS = (("highs-ipm", 500), ("highs-ds", None))
_TOLERANCES = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}


@frozen
class Proposal:
    """Roughly optimal `values` of the variables and `duals` of the inequalities, all ≥ 0."""

    values: Sequence[float]
    duals: Sequence[float]


def minimise(
    costs: Sequence[float],
    at_most: Sequence[Constraint],
    exactly: Sequence[Constraint] = (),
    *,
    upper: float | None = None,
) -> Proposal | None:
    """Minimise over variables from 0 to `upper`, or return None if HiGHS finds no optimum.

    Scale the numbers to about 1: HiGHS takes those below 1e-9 for 0, and above 1e20 for infinite.

    >>> minimise([-2.0], [([(0, 1.0)], 3.0)])
    Proposal(values=[3.0], duals=[2.0])
    """
    try:
        from scipy.optimize import linprog
        from scipy.sparse import csr_array
    except ImportError as error:
        raise ImportError(
            "this linear relaxation is solved with SciPy, which is not installed; "
            "install it with: pip install 'pdfunc[scipy]'"
        ) from error
    rows = [*at_most, *exactly]
    cells = [(row, *term) for row, (terms, _) in enumerate(rows) for term in terms]
    places = [row for row, _, _ in cells], [column for _, column, _ in cells]
    matrix = csr_array(([value for _, _, value in cells], places), shape=(len(rows), len(costs)))
    sides, split = [side for _, side in rows], len(at_most)
    solve: Callable[..., Any] = linprog  # Its stubs omit sparse matrices.
    results = (
        solve(
            costs,
            matrix[:split],
            sides[:split],
            matrix[split:],
            sides[split:],
            (0, upper),
            method,
            options={**_TOLERANCES, "maxiter": iterations},
        )
        for method, iterations in _METHODS
    )
    best = next((result for result in results if result.status == 0), None)
    if best is None:
        return None
    return Proposal(_usable(best.x.tolist()), _usable((-best.ineqlin.marginals).tolist()))


def _usable(numbers: Sequence[float]) -> list[float]:
    return [number if 0 < number < math.inf else 0.0 for number in numbers]
