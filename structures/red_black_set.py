"""A persistent set in key order."""

from collections.abc import Callable, Iterable, Set
from functools import reduce
from reprlib import repr as brief
from typing import TypeVar, final, overload

from structures import sized
from structures.content import show
from structures.order import (
    COMPARISON_ERRORS,
    Incomparable,
    ascending,
    incomparable,
    require_ordered,
)
from structures.ordered import OrderedCollection
from structures.protocols import Key
from structures.sized import Sized, SizedNode
from structures.tree import build

Total = TypeVar("Total")


@final
class RedBlackSet(OrderedCollection[Key, None, Key], Set[Key]):
    """A persistent set in key order. O(n log n) to build, or O(n) from sorted input.

    It equals any set with the same keys, and hashes as the frozenset of them does.

    >>> primes = RedBlackSet([5, 2, 3])
    >>> primes.add(7) - {2}
    RedBlackSet({3, 5, 7})
    >>> primes == {2, 3, 5}
    True
    """

    __slots__ = ()

    # Without the first overload pyright reads the default as a set of Never.
    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(self, iterable: Iterable[Key]) -> None: ...
    def __init__(self, iterable: Iterable[Key] = ()) -> None:
        self._root = _tree_of(iterable)

    def _entry(self, node: SizedNode[Key, None]) -> Key:
        return node[2]

    def add(self, key: Key) -> "RedBlackSet[Key]":
        """Add a key, if it is absent. O(log n).

        >>> RedBlackSet([2]).add(1).add(2)
        RedBlackSet({1, 2})
        """
        if type(key) is not int:
            require_ordered(key)
        try:
            return self._with(sized.insert(self._root, key, None))
        except COMPARISON_ERRORS as error:
            raise incomparable(f"the key {brief(key)}", error) from None

    def union(self, other: Iterable[Key]) -> "RedBlackSet[Key]":
        """Return the keys in either; also `|`. O(m log(n/m + 1)) for sizes m ≤ n.

        >>> RedBlackSet([1, 2]).union([2, 3])
        RedBlackSet({1, 2, 3})
        """
        return self._with(sized.union(self._root, _tree_of(other), _no_value))

    def intersection(self, other: Iterable[Key]) -> "RedBlackSet[Key]":
        """Return the keys in both; also `&`. O(m log(n/m + 1)).

        >>> RedBlackSet([1, 2]).intersection([2, 3])
        RedBlackSet({2})
        """
        return self._with(sized.intersection(self._root, _tree_of(other), _no_value))

    def difference(self, other: Iterable[Key]) -> "RedBlackSet[Key]":
        """Return the keys that the other lacks; also `-`. O(m log(n/m + 1)).

        >>> RedBlackSet([1, 2]).difference([2, 3])
        RedBlackSet({1})
        """
        return self._with(sized.difference(self._root, _tree_of(other)))

    def symmetric_difference(self, other: Iterable[Key]) -> "RedBlackSet[Key]":
        """Return the keys in exactly one; also `^`. O(m log(n/m + 1)).

        >>> RedBlackSet([1, 2]).symmetric_difference([2, 3])
        RedBlackSet({1, 3})
        """
        theirs = RedBlackSet(other)
        return self.difference(theirs).union(theirs.difference(self))

    def filter(self, predicate: Callable[[Key], object]) -> "RedBlackSet[Key]":
        """Keep the keys for which the predicate holds. O(n).

        >>> RedBlackSet(range(5)).filter(lambda key: key % 2)
        RedBlackSet({1, 3})
        """
        return self._with(sized.keep(self._root, lambda key, _: predicate(key)))

    def fold(
        self, function: Callable[[Total, Key], Total], initial: Total, *, reverse: bool = False
    ) -> Total:
        """Fold `function(total, key)` over the keys in order, or against it. O(n).

        >>> RedBlackSet("abc").fold(lambda text, key: text + key, "", reverse=True)
        'cba'
        """
        return reduce(function, reversed(self) if reverse else self, initial)

    # The abstract Set lets `|` and `^` mix in keys of any type, which an ordered set cannot hold.
    def __or__(self, other: Set[Key]) -> "RedBlackSet[Key]":  # type: ignore[override]
        return self.union(other) if isinstance(other, Set) else NotImplemented

    def __xor__(self, other: Set[Key]) -> "RedBlackSet[Key]":  # type: ignore[override]
        return self.symmetric_difference(other) if isinstance(other, Set) else NotImplemented

    def __and__(self, other: Set[Key]) -> "RedBlackSet[Key]":
        return self.intersection(other) if isinstance(other, Set) else NotImplemented

    def __sub__(self, other: Set[Key]) -> "RedBlackSet[Key]":
        return self.difference(other) if isinstance(other, Set) else NotImplemented

    def __rsub__(self, other: Set[Key]) -> "RedBlackSet[Key]":
        return RedBlackSet(other).difference(self) if isinstance(other, Set) else NotImplemented

    __ror__ = __or__
    __rxor__ = __xor__  # type: ignore[assignment]  # As for `^`.
    __rand__ = __and__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Set):
            return NotImplemented
        if len(self) != len(other):
            return False
        if isinstance(other, RedBlackSet):
            return self._root is other._root or list(self) == list(other)
        try:
            return all(key in self for key in other)
        except Incomparable:
            return False

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return show("RedBlackSet", map(repr, self), len(self))


def _tree_of(keys: Iterable[Key]) -> Sized[Key, None]:
    if isinstance(keys, RedBlackSet):
        return keys._root
    return build(sized.make, ascending((key, None) for key in keys))


def _no_value(ours: None, theirs: None) -> None:
    return None
