"""Random numbers as pure functions of a seed.

Python promises the same `Random.random` stream for a text seed in every release, so that is the
only method used. A `path` of integers names an independent stream under one seed.
"""

from itertools import repeat, starmap
from numbers import Integral
from random import Random

from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput


def whole(value: object, what: str, *, least: int | None = None) -> int:
    """Return an integer argument, or raise `InvalidInput`."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InvalidInput(f"{what}: expected an integer, not {show(value)}")
    if least is not None and int(value) < least:
        raise InvalidInput(f"{what}: expected at least {least}, not {show(value)}")
    return int(value)


def uniforms(size: int, seed: int, *path: int) -> tuple[float, ...]:
    """Return independent draws from [0, 1). O(size).

    >>> uniforms(2, 7) == uniforms(3, 7)[:2] != uniforms(2, 7, 0)
    True
    """
    source = Random("/".join(map(hex, (whole(seed, "seed"), *path))))
    return tuple(starmap(source.random, repeat((), size)))


def trial_seed(seed: int, trial: int) -> int:
    """Return the seed of one trial of a simulation."""
    return int(uniforms(1, seed, trial)[0] * 2**53)
