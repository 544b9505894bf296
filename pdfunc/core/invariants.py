"""Checking named invariants while an algorithm runs."""

from collections.abc import Callable, Iterable
from typing import ParamSpec

from pdfunc.core.errors import InvariantViolated

Arguments = ParamSpec("Arguments")


def require(
    invariants: Iterable[Callable[Arguments, bool]],
    step: int,
    /,
    *arguments: Arguments.args,
    **keywords: Arguments.kwargs,
) -> None:
    """Raise `InvariantViolated` for the first predicate that fails.

    The message has the predicate's name and the first line of its docstring.
    """
    for holds in invariants:
        if not holds(*arguments, **keywords):
            name, statement = holds.__name__, (holds.__doc__ or "").partition("\n")[0]
            raise InvariantViolated(
                f"{name} fails at step {step}. {statement}".strip(), invariant=name, step=step
            )
