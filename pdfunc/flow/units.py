"""Units for the algorithms that count on whole numbers, and for products of two quantities."""

import math
from collections.abc import Sequence

from attrs import evolve

from pdfunc.core.exact import Kind, Units, Weight, scale_rows

_KINDS: tuple[Kind, ...] = ("int", "Decimal", "Fraction", "float")


def scale_whole(rows: Sequence[Sequence[Weight]]) -> tuple[tuple[tuple[int, ...], ...], Units]:
    """Like `scale_rows`, but the results are integers however large the common denominator.

    >>> scale_whole([[0.5], [2]])
    (((1,), (4,)), Units(kind='float', scale=2, places=0))
    """
    scaled, units = scale_rows(rows)
    rest = math.lcm(*{value.denominator for row in scaled for value in row})
    whole = tuple(tuple([int(value * rest) for value in row]) for row in scaled)
    return whole, evolve(units, scale=units.scale * rest)


def product(first: Units, second: Units) -> Units:
    """Return the units of the product of two scaled numbers."""
    kind = _KINDS[max(_KINDS.index(first.kind), _KINDS.index(second.kind))]
    return Units(kind, first.scale * second.scale, first.places + second.places)
