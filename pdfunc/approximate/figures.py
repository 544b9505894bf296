"""An answer's value and its bound in the user's type, such that the guarantee survives rounding."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from pdfunc.core.display import show
from pdfunc.core.exact import Exact, Weight, exact
from pdfunc.core.units import Units


def figures(units: Units, value: int, bound: int, factor: Fraction) -> tuple[Weight, Weight]:
    """Present a scaled value and bound, where the value is guaranteed to reach factor × bound.

    A factor below 1 means maximising. A float bound is rounded away from the optimum. If that, or
    rounding the value, would break the guarantee, both stay exact.

    >>> figures(Units("float", 10), 4, 3, Fraction(2))
    (0.4, 0.3)
    >>> figures(Units("float", 10), 3, 4, Fraction(3, 4))
    (Fraction(3, 10), Fraction(2, 5))
    """
    shown, near = units.present(value), units.present(bound)
    if not (isinstance(shown, float) and isinstance(near, float)):
        return shown, near
    sign, true_value = 1 if factor < 1 else -1, units.unscale(value)
    safe = (
        near
        if sign * near >= sign * units.unscale(bound)
        else math.nextafter(near, sign * math.inf)
    )
    if math.isfinite(shown) and math.isfinite(safe):
        promised = factor * exact(safe)
        if all(sign * (reached - promised) >= 0 for reached in (true_value, exact(shown))):
            return shown, safe
    return units.lossless(value), units.lossless(bound)


def is_number(value: object) -> bool:
    """Whether a claimed cost or bound can be compared."""
    if isinstance(value, Decimal):
        return not value.is_nan()
    return isinstance(value, int | Fraction | float) and value == value


def false_value(units: Units, name: str, claimed: Weight, value: Exact) -> Iterator[str]:
    """Object unless the claim is the scaled value, exactly or as the nearest float."""
    if not is_number(claimed) or claimed not in (units.present(value), units.unscale(value)):
        yield f"the {name} is given as {show(claimed)}, but it is {show(units.present(value))}"
