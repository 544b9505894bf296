"""Reading whatever is handed to `from_matrix`: rows, a NumPy array, a SciPy one, or a frame.

Other libraries' objects are recognised by their attributes, so none of them is imported for this.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from functools import partial
from itertools import pairwise
from typing import Any

from attrs import frozen

from pdfunc.core.cells import CellName, Cells, from_rows
from pdfunc.core.display import count
from pdfunc.core.errors import InvalidInput, TooLarge
from pdfunc.core.labels import listed

MAX_VERTICES = 20_000_000
"""The longest side that a matrix may claim. A sparse or empty one can claim any at no cost."""


@frozen
class Matrix:
    """A matrix whose cells are not read yet, with its own labels. `right` is None if unknown."""

    left: Sequence[Hashable]
    right: Sequence[Hashable] | None
    read: Callable[[int, CellName], Cells]


def recognise(matrix: Any) -> Matrix:  # noqa: ANN401  # Duck typing is this module's job.
    """Find a matrix's shape and the way to read it."""
    shape = getattr(matrix, "shape", None)
    if shape is None or shape == (0,):
        return _nested(matrix)
    if len(shape) != 2:
        raise InvalidInput(f"a matrix has 2 dimensions, but this one has the shape {shape}")
    if max(shape) > MAX_VERTICES:
        raise TooLarge(
            f"the shape {shape} passes the limit of {MAX_VERTICES:,} vertices on a side; "
            "use from_edges, which keeps only the vertices that have edges"
        )
    if hasattr(matrix, "iloc"):
        cells = partial(_dense, _frame_cells(matrix))
        return Matrix(matrix.index.tolist(), matrix.columns.tolist(), cells)
    read = _sparse if hasattr(matrix, "tocsr") else _dense
    return Matrix(range(shape[0]), range(shape[1]), partial(read, matrix))


def _nested(matrix: Any) -> Matrix:  # noqa: ANN401
    rows = [
        _in_order(row, f"row {at} of the matrix")
        for at, row in enumerate(_in_order(matrix, "the matrix"))
    ]
    ragged = next((at for at, row in enumerate(rows) if len(row) != len(rows[0])), None)
    if ragged is not None:
        raise InvalidInput(
            f"the matrix is ragged: row {ragged} has {count(len(rows[ragged]), 'cell')}, "
            f"but row 0 has {len(rows[0])}; write None for a missing edge"
        )
    return Matrix(range(len(rows)), range(len(rows[0])) if rows else None, partial(_full, rows))


def _in_order(items: Any, what: str) -> tuple[object, ...]:  # noqa: ANN401
    if isinstance(items, Mapping | Set):
        hint = "; use from_mapping" if isinstance(items, Mapping) else ""
        raise InvalidInput(f"{what}: expected a sequence, not a {type(items).__name__}{hint}")
    return listed(items.tolist() if hasattr(items, "mask") and items.ndim else items, what)


def _full(rows: Sequence[Sequence[object]], width: int, name: CellName) -> Cells:
    return from_rows((range(width),) * len(rows), rows, width, name)


def _dense(matrix: Any, width: int, name: CellName) -> Cells:  # noqa: ANN401
    import numpy as np

    from pdfunc.core.arrays import from_array, stays_an_array

    array = np.asanyarray(matrix)
    if stays_an_array(array):
        return from_array(array, name)
    if array.dtype.kind in "mM":  # `tolist` would turn some of these into integers.
        raise InvalidInput(f"the matrix holds {array.dtype} values, which are not numbers")
    return _full(array.tolist(), width, name)


def _sparse(matrix: Any, width: int, name: CellName) -> Cells:  # noqa: ANN401
    """A stored zero is an edge, and duplicates sum, as SciPy defines."""
    canonical = matrix.tocsr(copy=True)
    canonical.sum_duplicates()
    spans = list(pairwise(canonical.indptr.tolist()))
    columns, values = tuple(canonical.indices.tolist()), tuple(canonical.data.tolist())
    return from_rows(
        [columns[start:end] for start, end in spans],
        [values[start:end] for start, end in spans],
        width,
        name,
    )


def _frame_cells(frame: Any) -> object:  # noqa: ANN401
    """Columns of different types stay objects: a common type would round large integers."""
    import numpy as np
    import pandas as pd

    types = set(frame.dtypes)
    if len(types) == 1 and isinstance(only := types.pop(), np.dtype) and only.kind != "O":
        return frame.to_numpy()
    rows = frame.astype(object).to_numpy()
    return np.frompyfunc(lambda cell: None if cell is pd.NA else cell, 1, 1)(rows)
