"""The errors. Each holds its evidence, which survives pickling."""

from collections.abc import Hashable
from typing import Literal, TypeAlias

Side: TypeAlias = Literal["left", "right"]


class Error(ValueError):
    """The base of every error that pdfunc raises."""


class InvalidInput(Error):
    """The input is malformed. The message names the place and the cause."""


class TooLarge(Error):
    """A stated limit was passed. The message names it, and what to use instead."""


class NumberTooLarge(InvalidInput, TooLarge):
    """A number has too many digits to compute with: bad input, and past a limit."""


class Infeasible(Error):
    """The problem has no solution.

    For a matching, `vertices` lie on one `side` and outnumber their `neighbours` (Hall). For
    other problems `side` is None, and `vertices` names what cannot be served.
    """

    def __init__(
        self,
        message: str,
        *,
        side: Side | None = None,
        vertices: tuple[Hashable, ...] = (),
        neighbours: tuple[Hashable, ...] = (),
    ) -> None:
        super().__init__(message)
        self.side = side
        self.vertices = vertices
        self.neighbours = neighbours


class NotOptimal(Error):
    """The pairs are a matching, but `better` is a better one."""

    def __init__(self, message: str, *, better: tuple[tuple[Hashable, Hashable], ...] = ()) -> None:
        super().__init__(message)
        self.better = better


class InvariantViolated(Error):
    """An algorithm, or a part swapped into it, broke `invariant` at `step`."""

    def __init__(self, message: str, *, invariant: str = "", step: int = 0) -> None:
        super().__init__(message)
        self.invariant = invariant
        self.step = step
