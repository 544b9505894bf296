"""From the cells that a user gives to exact `Weights`: the one place where they are validated."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain, compress
from typing import TypeAlias

from attrs import frozen

from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Weight, are_plain, number
from pdfunc.core.units import Units, scale_rows
from pdfunc.core.weights import Rows, Weights

Cell: TypeAlias = tuple[int, int]
CellName: TypeAlias = Callable[[int, int], str]


@frozen
class Cells:
    """Validated weights.

    An infinite cell is left out, like a missing one. Whether that is right depends on the
    objective, so the first of each sign is remembered.
    """

    weights: Weights
    units: Units
    plus_infinity: Cell | None = None
    minus_infinity: Cell | None = None


def from_rows(
    columns: Sequence[Sequence[int]],
    values: Sequence[Sequence[object]],
    width: int,
    name: CellName,
) -> Cells:
    """Validate and scale rows of values, each with its ascending columns. O(cells)."""
    if set(map(type, chain.from_iterable(values))) <= {int}:
        whole = tuple(map(tuple, values))
        return Cells(Rows(tuple(columns), whole, width), Units())  # type: ignore[arg-type]  # Ints.
    rows = [_numbers(row, columns[row], values[row], name) for row in range(len(values))]
    scaled, units = scale_rows([finite for _, finite, _ in rows])
    infinities = dict(infinity for _, _, found in reversed(rows) for infinity in reversed(found))
    weights = Rows(tuple(kept for kept, _, _ in rows), scaled, width)
    return Cells(weights, units, infinities.get(math.inf), infinities.get(-math.inf))


def _numbers(
    row: int, columns: Sequence[int], values: Sequence[object], name: CellName
) -> tuple[Sequence[int], Sequence[Weight], Sequence[tuple[float, Cell]]]:
    """Return a row's finite cells, as columns and numbers, and then its infinite ones."""
    if are_plain(values):
        return columns, values, ()
    if are_plain(present := [value for value in values if value is not None]):
        return tuple(compress(columns, [value is not None for value in values])), present, ()
    given = [
        (column, number(value, partial(name, row, column), infinite=True))
        for column, value in zip(columns, values, strict=True)
        if value is not None
    ]
    finite = [cell for cell in given if not isinstance(cell[1], float) or math.isfinite(cell[1])]
    infinite = [(w, (row, column)) for column, w in given if isinstance(w, float) and math.isinf(w)]
    kept = columns if len(finite) == len(columns) else tuple(column for column, _ in finite)
    return kept, [weight for _, weight in finite], infinite


def from_triples(
    rows: Sequence[int],
    columns: Sequence[int],
    values: Sequence[object],
    shape: tuple[int, int],
    name: CellName,
) -> Cells:
    """Validate and scale cells in any order. One may be repeated, with the same value."""
    # Bulk construction: the dicts do not leave this function.
    table: list[dict[int, object]] = [{} for _ in range(shape[0])]
    for row, column, value in zip(rows, columns, values, strict=True):
        if (first := table[row].setdefault(column, value)) is not value:
            place = partial(name, row, column)
            both = [w if w is None else number(w, place, infinite=True) for w in (first, value)]
            if both[0] != both[1]:
                raise InvalidInput(f"{place()} has two weights, {show(first)} and {show(value)}")
    ordered = [tuple(sorted(cells)) for cells in table]
    found = [tuple(map(cells.get, kept)) for cells, kept in zip(table, ordered, strict=True)]
    return from_rows(ordered, found, shape[1], name)
