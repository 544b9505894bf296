"""The combinators that run pure steps. Python has no tail calls, so recursion ends here."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Generic, TypeAlias, TypeVar

from attrs import frozen

State = TypeVar("State")
Result = TypeVar("Result")
Item = TypeVar("Item")
Value_co = TypeVar("Value_co", covariant=True)

Progress: TypeAlias = Callable[[int, int], object]
"""Called with the work done so far and the work in all."""


@frozen
class Continue(Generic[Value_co]):
    """Go round again with this state."""

    state: Value_co


@frozen
class Done(Generic[Value_co]):
    """Stop with this result."""

    result: Value_co


def loop(step: Callable[[State], Continue[State] | Done[Result]], state: State) -> Result:
    """Apply `step` until it is done, in constant stack.

    >>> loop(lambda n: Done(n) if n % 2 else Continue(n // 2), 40)
    5
    """
    while isinstance(outcome := step(state), Continue):
        state = outcome.state
    return outcome.result


def iterate(
    step: Callable[[State], Continue[State] | Done[Result]], state: State
) -> Iterator[State]:
    """Yield, lazily, every state that `loop` passes through, from the first to the last.

    >>> list(iterate(lambda n: Done(n) if n % 2 else Continue(n // 2), 40))
    [40, 20, 10, 5]
    """
    yield state
    while isinstance(outcome := step(state), Continue):
        state = outcome.state
        yield state


def fold(step: Callable[[State, Item], State], state: State, items: Iterable[Item]) -> State:
    """Thread a state through the items, from the left.

    >>> fold(lambda number, digit: 10 * number + digit, 0, [3, 0, 5])
    305
    """
    return reduce(step, items, state)


def observed(
    step: Callable[[State], Result], observe: Callable[[State], object] | None
) -> Callable[[State], Result]:
    """Return `step`, showing each state to `observe` first: to check it, or to report progress.

    Without an observer this is `step` itself, so an option that is off costs nothing.
    """
    if observe is None:
        return step

    def watched(state: State) -> Result:
        observe(state)
        return step(state)

    return watched
