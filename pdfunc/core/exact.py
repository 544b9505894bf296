"""Exact numbers. Every int, Fraction, Decimal and float is a rational, so nothing is rounded.

Weights are multiplied once by a common denominator, and algorithms compute in integers.
`Units` leads back to what the user gave.
"""

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import partial
from itertools import chain, repeat
from typing import Literal, TypeAlias, TypeGuard

from attrs import frozen

from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput, NumberTooLarge
from pdfunc.core.loop import fold

Exact: TypeAlias = int | Fraction
Weight: TypeAlias = int | Fraction | Decimal | float
Kind: TypeAlias = Literal["int", "Fraction", "Decimal", "float"]
Place: TypeAlias = str | Callable[[], str]
"""Where a value stood, for an error message; as a function, it is only called on an error."""

MAX_DIGITS = 10_000
"""The most digits that a Decimal may have before its point, and the most after it."""

MAX_SCALE = 2**1400
"""Past this common denominator, weights stay Fractions. It admits all floats."""

_EXACTLY = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, clamp=0, traps=[])


def number(value: object, place: Place, *, infinite: bool = False) -> Weight:
    """Return `value` as a built-in number, or raise `InvalidInput` naming its place.

    NumPy scalars and other registered rationals are converted without loss. Infinities pass, as
    floats, only when `infinite` is set.

    >>> number("3", "the cost of 'a'")
    Traceback (most recent call last):
    pdfunc.core.errors.InvalidInput: the cost of 'a': '3' is text, not a number
    """
    if type(value) is int or type(value) is Fraction:
        return value
    plain = value if type(value) is float else _plain(value, place)
    if isinstance(plain, float) and not math.isfinite(plain):
        if math.isnan(plain):
            raise InvalidInput(f"{_name(place)}: NaN is not a number")
        if not infinite:
            raise InvalidInput(f"{_name(place)}: {plain} is not finite")
    return plain


def _name(place: Place) -> str:
    return place if isinstance(place, str) else place()


def _plain(value: object, place: Place) -> Weight:
    if isinstance(value, Decimal):
        if not value.is_finite():
            return math.nan if value.is_nan() else float(value)
        if value.adjusted() >= MAX_DIGITS or _places(value) > MAX_DIGITS:
            raise NumberTooLarge(
                f"{_name(place)}: {show(value)} passes the limit of {MAX_DIGITS:,} digits on "
                "either side of the point; use another unit, or round it"
            )
        return value
    numpy_kind = getattr(getattr(value, "dtype", None), "kind", None)
    if numpy_kind == "b" and getattr(value, "shape", None) == ():
        return int(bool(value))
    # NumPy registers its time spans as integers.
    if isinstance(value, numbers.Real) and numpy_kind != "m":
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if (rounded := float(value)) == value or math.isnan(rounded):
            return rounded
        if ratio := getattr(value, "as_integer_ratio", None):  # A float wider than a double.
            return Fraction(*ratio())
    cause = "text, not a number" if isinstance(value, str | bytes) else "not a real number"
    raise InvalidInput(f"{_name(place)}: {show(value)} is {cause}")


def _places(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def _most_places(values: Iterable[Decimal | int]) -> int:
    """An exact sum has as many places as its finest term, and is far quicker to ask."""
    return _places(fold(_EXACTLY.add, Decimal(0), values))


def are_plain(values: Sequence[object]) -> TypeGuard[Sequence[Weight]]:
    """Whether `number` is sure to pass all these as they are. This is much quicker than it."""
    types = set(map(type, values))
    if types <= {int, Fraction}:
        return True
    if types <= {int, float}:
        return all(map(math.isfinite, [value for value in values if type(value) is float]))
    decimals = [value for value in values if type(value) is Decimal]
    return (
        types <= {int, Decimal}
        and all(map(Decimal.is_finite, decimals))
        and max(map(abs, map(Decimal.adjusted, decimals))) < MAX_DIGITS
        and _most_places(decimals) <= MAX_DIGITS
    )


def ratio(numerator: Exact, denominator: int) -> Exact:
    """Divide exactly. The result is an int whenever it is whole."""
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def exact(value: Weight) -> Exact:
    """Return the rational that a finite number stands for.

    >>> exact(0.25), exact(Decimal("2.0"))
    (Fraction(1, 4), 2)
    """
    return value if isinstance(value, int) else ratio(*value.as_integer_ratio())


def nearest_float(value: Exact, scale: int = 1) -> float:
    """Round `value` / `scale` correctly, which past the largest float gives an infinity."""
    try:
        return value.numerator / (value.denominator * scale)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


KINDS: tuple[Kind, ...] = ("float", "Fraction", "Decimal", "int")
"""A mixture of weights takes the first of its kinds."""


def _kind(types: Iterable[type]) -> Kind:
    names = {base.__name__ for given in types for base in given.__mro__}
    return next(kind for kind in KINDS if kind in names)


@frozen
class Units:
    """How scaled weights relate to the given ones: scaled = given × `scale`.

    `kind` is the type of results: float if any weight was one, else Fraction, else Decimal (with
    `places` digits after the point), else int.
    """

    kind: Kind = "int"
    scale: int = 1
    places: int = 0

    def including(self, value: Weight) -> "Units":
        """Return the units whose results can also show this number, at the same scale."""
        kind = next(kind for kind in KINDS if kind in (self.kind, _kind({type(value)})))
        places = max(self.places, _places(value)) if isinstance(value, Decimal) else self.places
        return (
            self if (kind, places) == (self.kind, self.places) else Units(kind, self.scale, places)
        )

    def unscale(self, scaled: Exact) -> Exact:
        """Return a scaled number in the user's units, exactly."""
        return ratio(scaled, self.scale)

    def rescale(self, value: Exact) -> Exact:
        """Invert `unscale`."""
        return ratio(value.numerator * self.scale, value.denominator)

    def present(self, scaled: Exact) -> Weight:
        """Return a scaled number in the user's units and type, or a Fraction if it has to be.

        >>> Units("Decimal", scale=4, places=2).present(6)
        Decimal('1.50')
        """
        value = self.unscale(scaled)
        if self.kind == "float":
            return nearest_float(value)
        if self.kind == "Decimal" and (shifted := value * 10**self.places).denominator == 1:
            sign, figures, _ = Decimal(shifted.numerator).as_tuple()
            return Decimal((sign, figures, -self.places))  # The context would round a division.
        return value if self.kind == "int" else Fraction(value)

    def lossless(self, scaled: Exact) -> Weight:
        """Like `present`, but a number that no float can hold stays an int or a Fraction."""
        shown, value = self.present(scaled), self.unscale(scaled)
        return value if isinstance(shown, float) and shown != value else shown


def scale_rows(rows: Sequence[Sequence[Weight]]) -> tuple[tuple[tuple[Exact, ...], ...], Units]:
    """Scale rows of finite numbers, as `number` returns them, by one common denominator.

    >>> scale_rows([[0.5, 2], [0.25]])
    (((2, 8), (1,)), Units(kind='float', scale=4, places=0))
    """
    types = set(map(type, chain.from_iterable(rows)))
    if types <= {int}:
        return tuple(map(tuple, rows)), Units()  # type: ignore[arg-type]  # Just seen to be ints.
    if types == {float}:
        return _scale_floats(rows)  # type: ignore[arg-type]  # Just seen to be floats.
    kind = _kind(types)
    decimals = (value for row in rows for value in row if isinstance(value, Decimal))
    places = _most_places(decimals) if kind == "Decimal" else 0
    if kind == "Decimal" and places <= 18:
        shifted = (map(_EXACTLY.scaleb, row, repeat(places)) for row in rows)  # type: ignore[arg-type]  # Ints and Decimals.
        return tuple(tuple(map(int, row)) for row in shifted), Units(kind, 10**places, places)
    denominators = {value.as_integer_ratio()[1] for row in rows for value in row}
    scale = fold(lambda lcm, new: lcm if lcm > MAX_SCALE else math.lcm(lcm, new), 1, denominators)
    if scale > MAX_SCALE:
        return tuple(tuple(map(exact, row)) for row in rows), Units(kind, 1, places)
    ratios = ((value.as_integer_ratio() for value in row) for row in rows)
    scaled = tuple(tuple([top * (scale // bottom) for top, bottom in row]) for row in ratios)
    return scaled, Units(kind, scale, places)


def float_shift(smallest: float) -> int:
    """Return a k for which x·2**k is whole for every float x with abs(x) ≥ `smallest` > 0."""
    return max(0, min(1074, 53 - math.frexp(smallest)[1]))


def shift_floats(values: Sequence[float], shift: int) -> tuple[int, ...]:
    """Return each x·2**shift, less any fraction."""
    try:
        return tuple(map(int, map(math.ldexp, values, repeat(shift))))
    except OverflowError:
        return tuple((top << shift) // low for top, low in map(float.as_integer_ratio, values))


def _scale_floats(
    rows: Sequence[Sequence[float]],
) -> tuple[tuple[tuple[Exact, ...], ...], Units]:
    whole = all(map(float.is_integer, chain.from_iterable(rows)))
    shift = 0 if whole else float_shift(min(filter(None, map(abs, chain.from_iterable(rows)))))
    return tuple(shift_floats(row, shift) for row in rows), Units("float", 2**shift)


def scale_all(
    values: Iterable[object], place: Callable[[int], str]
) -> tuple[tuple[Exact, ...], Units]:
    """Validate finite numbers and scale them. `place` names the position of a bad one.

    >>> scale_all([Fraction(1, 2), 3], lambda position: f"cost {position}")
    ((1, 6), Units(kind='Fraction', scale=2, places=0))
    """
    given = [number(value, partial(place, at)) for at, value in enumerate(values)]
    (scaled,), units = scale_rows([given])
    return scaled, units
