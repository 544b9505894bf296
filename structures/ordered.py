"""What the red-black map and set have in common: every query that rests on the order of keys."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from operator import index as as_index
from reprlib import repr as brief
from typing import Generic, Self, TypeVar, cast

from structures import sized
from structures.invariants import is_red_black, sizes_are_cached
from structures.order import COMPARISON_ERRORS, incomparable, require_ordered
from structures.protocols import Key, V
from structures.search import find, nearest, nodes, nodes_between
from structures.sized import Sized, SizedNode
from structures.tree import delete, split

Entry = TypeVar("Entry")


class OrderedCollection(ABC, Generic[Key, V, Entry]):
    """A tree of entries in key order. A map's entry is a (key, value), and a set's is a key."""

    __slots__ = ("_root",)
    _root: Sized[Key, V]

    @abstractmethod
    def _entry(self, node: SizedNode[Key, V]) -> Entry: ...

    def _with(self, root: Sized[Key, V]) -> Self:
        if root is self._root:
            return self
        result = object.__new__(type(self))
        result._root = root
        return result

    def __len__(self) -> int:
        return 0 if self._root is None else self._root[5]

    def __iter__(self) -> Iterator[Key]:
        return (node[2] for node in nodes(self._root))

    def __reversed__(self) -> Iterator[Key]:
        return (node[2] for node in nodes(self._root, reverse=True))

    def __contains__(self, key: object) -> bool:
        # `in` takes any object; `find` refuses one that is not a key.
        return find(self._root, cast(Key, key)) is not None

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (tuple(map(self._entry, nodes(self._root))),)

    def discard(self, key: Key) -> Self:
        """Remove a key, if it is present. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 2]).discard(1).discard(7)
        RedBlackSet({2})
        """
        try:
            return self._with(delete(sized.make, self._root, key))
        except COMPARISON_ERRORS as error:
            raise incomparable(f"the key {brief(key)}", error) from None

    def remove(self, key: Key) -> Self:
        """Remove a key, or raise KeyError. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 2]).remove(7)
        Traceback (most recent call last):
        KeyError: 7
        """
        rest = self.discard(key)
        if rest is self:
            raise KeyError(key)
        return rest

    def between(
        self,
        low: Key | None = None,
        high: Key | None = None,
        *,
        inclusive: tuple[bool, bool] = (True, True),
        reverse: bool = False,
    ) -> Iterator[Entry]:
        """Iterate lazily over a range of keys, where None is no bound. O(log n + those taken).

        >>> from structures import RedBlackSet
        >>> list(RedBlackSet(range(9)).between(2, 5, inclusive=(True, False), reverse=True))
        [4, 3, 2]
        """
        for bound in (low, high):
            if bound is not None:
                require_ordered(bound)
        return map(self._entry, nodes_between(self._root, low, high, inclusive, reverse))

    def min(self) -> Entry | None:
        """Return the entry of the least key, or None if there is none. O(log n).

        >>> from structures import RedBlackMap
        >>> RedBlackMap({1: "a", 3: "c"}).min()
        (1, 'a')
        """
        return next(self.between(), None)

    def max(self) -> Entry | None:
        """Return the entry of the greatest key, or None if there is none. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 3]).max()
        3
        """
        return next(self.between(reverse=True), None)

    def floor(self, key: Key) -> Entry | None:
        """Return the entry of the greatest key ≤ this one, or None. O(log n).

        >>> from structures import RedBlackMap
        >>> RedBlackMap({1: "a", 3: "c"}).floor(2)
        (1, 'a')
        """
        return self._nearest(key, -1, inclusive=True)

    def ceiling(self, key: Key) -> Entry | None:
        """Return the entry of the least key ≥ this one, or None. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 3]).ceiling(3)
        3
        """
        return self._nearest(key, 1, inclusive=True)

    def lower(self, key: Key) -> Entry | None:
        """Return the entry of the greatest key < this one, or None. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 3]).lower(3)
        1
        """
        return self._nearest(key, -1, inclusive=False)

    def higher(self, key: Key) -> Entry | None:
        """Return the entry of the least key > this one, or None. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 3]).higher(3) is None
        True
        """
        return self._nearest(key, 1, inclusive=False)

    def _nearest(self, key: Key, side: int, *, inclusive: bool) -> Entry | None:
        require_ordered(key)
        node = nearest(self._root, key, side, inclusive)
        return None if node is None else self._entry(node)

    def rank(self, key: Key) -> int:
        """Count the keys less than this one, which need not be present. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([10, 20, 30]).rank(25)
        2
        """
        return sized.rank(self._root, key)

    def at(self, index: int) -> Entry:
        """Return the entry at a position in key order, counted as in a list. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([10, 20, 30]).at(-1)
        30
        """
        node = sized.select(self._root, as_index(index) + (len(self) if index < 0 else 0))
        if node is None:
            raise IndexError(f"index {index} is out of range for {len(self)} keys")
        return self._entry(node)

    def split(self, key: Key) -> tuple[Self, Entry | None, Self]:
        """Return what lies below a key, its entry or None, and what lies above it. O(log n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet([1, 2, 3, 4]).split(2)
        (RedBlackSet({1}), 2, RedBlackSet({3, 4}))
        """
        below, found, above = split(sized.make, self._root, key)
        return self._with(below), None if found is None else self._entry(found), self._with(above)

    def is_valid(self) -> bool:
        """Check every invariant of the tree (see `structures.invariants`). O(n).

        >>> from structures import RedBlackSet
        >>> RedBlackSet(range(100)).discard(50).is_valid()
        True
        """
        return is_red_black(self._root) and sizes_are_cached(self._root)
