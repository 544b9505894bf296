"""A persistent map in key order."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from functools import reduce
from reprlib import repr as brief
from typing import TypeVar, final, overload

from structures import sized
from structures.mapping import OrderedMapping
from structures.order import (
    COMPARISON_ERRORS,
    ascending,
    incomparable,
    require_ordered,
    unrelated,
)
from structures.ordered import OrderedCollection
from structures.protocols import Default, Key, V
from structures.search import find, nodes
from structures.sized import Sized, SizedNode, W, insert
from structures.tree import build

Total = TypeVar("Total")


class _Missing(Enum):
    """No default was given. None cannot say so, since it is a value like any other."""

    MISSING = auto()


@final
class RedBlackMap(OrderedCollection[Key, V, tuple[Key, V]], OrderedMapping[Key, V]):
    """A persistent map in key order, built as a dict is. O(n log n), or O(n) from sorted input.

    It equals any mapping with the same items, and is hashable if they are.

    >>> prices = RedBlackMap({"pear": 4, "fig": 9})
    >>> prices.set("kiwi", 2)
    RedBlackMap({'fig': 9, 'kiwi': 2, 'pear': 4})
    >>> prices == {"fig": 9, "pear": 4}
    True
    """

    __slots__ = ()

    # A mapping with tuple keys is also an iterable of pairs, so a union would be misread.
    @overload
    def __init__(self, mapping_or_pairs: Mapping[Key, V]) -> None: ...
    @overload
    def __init__(self, mapping_or_pairs: Iterable[tuple[Key, V]] = ()) -> None: ...
    def __init__(self, mapping_or_pairs: Mapping[Key, V] | Iterable[tuple[Key, V]] = ()) -> None:
        self._root = _tree_of(mapping_or_pairs)

    def _entry(self, node: SizedNode[Key, V]) -> tuple[Key, V]:
        return node[2], node[3]

    def _pairs(self, *, reverse: bool = False) -> Iterator[tuple[Key, V]]:
        return ((node[2], node[3]) for node in nodes(self._root, reverse=reverse))

    def __getitem__(self, key: Key) -> V:
        node = find(self._root, key)
        if node is None:
            raise KeyError(key)
        return node[3]

    @overload
    def get(self, key: Key) -> V | None: ...
    @overload
    def get(self, key: Key, default: V) -> V: ...
    @overload
    def get(self, key: Key, default: Default) -> V | Default: ...
    def get(self, key: Key, default: object = None) -> object:
        """Return the key's value, or `default` if the key is absent. O(log n).

        >>> RedBlackMap({1: "a"}).get(2, "none")
        'none'
        """
        # This is `find` in line: calling it would add a fifth to the solvers' commonest operation.
        node = self._root
        try:
            while node is not None:
                here = node[2]
                if key < here:
                    node = node[1]
                elif here < key:
                    node = node[4]
                elif key == here:
                    return node[3]
                else:
                    raise unrelated(key, here)
        except COMPARISON_ERRORS as error:
            raise incomparable(f"the key {brief(key)}", error) from None
        return default

    def set(self, key: Key, value: V) -> "RedBlackMap[Key, V]":
        """Give a key a value. O(log n).

        >>> RedBlackMap({1: "a"}).set(1, "b").set(0, "c")
        RedBlackMap({0: 'c', 1: 'b'})
        """
        if type(key) is not int:
            require_ordered(key)
        try:
            return self._with(insert(self._root, key, value))
        except COMPARISON_ERRORS as error:
            raise incomparable(f"the key {brief(key)}", error) from None

    def update_with(
        self, key: Key, function: Callable[[V], V], *, default: V | _Missing = _Missing.MISSING
    ) -> "RedBlackMap[Key, V]":
        """Apply a function to a key's value. An absent key starts from `default`. O(log n).

        Without a default, an absent key raises KeyError.

        >>> RedBlackMap({"a": 1}).update_with("b", lambda count: count + 1, default=0)
        RedBlackMap({'a': 1, 'b': 1})
        """
        held = self[key] if default is _Missing.MISSING else self.get(key, default)
        return self.set(key, function(held))

    def union(
        self, other: Mapping[Key, V], *, combine: Callable[[V, V], V] = lambda _, theirs: theirs
    ) -> "RedBlackMap[Key, V]":
        """Merge two maps; also `|`. O(m log(n/m + 1)) for sizes m ≤ n.

        A key in both gets `combine(ours, theirs)`: by default theirs, as with a dict.

        >>> RedBlackMap({1: 10, 2: 20}).union({2: 5, 3: 7}, combine=min)
        RedBlackMap({1: 10, 2: 5, 3: 7})
        """
        return self._with(sized.union(self._root, _tree_of(other), combine))

    def intersection(
        self, other: Mapping[Key, W], *, combine: Callable[[V, W], V] = lambda ours, _: ours
    ) -> "RedBlackMap[Key, V]":
        """Keep the keys that another map has too; also `&`. O(m log(n/m + 1)).

        Each gets `combine(ours, theirs)`: by default ours.

        >>> RedBlackMap({1: 10, 2: 20}).intersection({2: 5, 3: 7})
        RedBlackMap({2: 20})
        """
        return self._with(sized.intersection(self._root, _tree_of(other), combine))

    def difference(self, other: Mapping[Key, W]) -> "RedBlackMap[Key, V]":
        """Drop the keys that another map has; also `-`. O(m log(n/m + 1)).

        >>> RedBlackMap({1: 10, 2: 20}).difference({2: 5, 3: 7})
        RedBlackMap({1: 10})
        """
        return self._with(sized.difference(self._root, _tree_of(other)))

    def filter(self, predicate: Callable[[Key, V], object]) -> "RedBlackMap[Key, V]":
        """Keep the items for which `predicate(key, value)` holds. O(n).

        >>> RedBlackMap({1: 10, 2: 20}).filter(lambda key, value: value > 15)
        RedBlackMap({2: 20})
        """
        return self._with(sized.keep(self._root, predicate))

    def map_values(self, function: Callable[[V], W]) -> "RedBlackMap[Key, W]":
        """Apply a function to every value. O(n).

        >>> RedBlackMap({1: 10, 2: 20}).map_values(str)
        RedBlackMap({1: '10', 2: '20'})
        """
        return RedBlackMap[Key, W]()._with(sized.map_values(self._root, function))

    def fold(
        self, function: Callable[[Total, Key, V], Total], initial: Total, *, reverse: bool = False
    ) -> Total:
        """Fold `function(total, key, value)` over the items in key order, or against it. O(n).

        >>> RedBlackMap({1: "a", 2: "b"}).fold(lambda text, key, value: text + key * value, "")
        'abb'
        """
        ordered = nodes(self._root, reverse=reverse)
        return reduce(lambda total, node: function(total, node[2], node[3]), ordered, initial)

    def __or__(self, other: Mapping[Key, V]) -> "RedBlackMap[Key, V]":
        return self.union(other) if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other: Mapping[Key, V]) -> "RedBlackMap[Key, V]":
        return RedBlackMap(other).union(self) if isinstance(other, Mapping) else NotImplemented

    def __and__(self, other: Mapping[Key, W]) -> "RedBlackMap[Key, V]":
        return self.intersection(other) if isinstance(other, Mapping) else NotImplemented

    def __sub__(self, other: Mapping[Key, W]) -> "RedBlackMap[Key, V]":
        return self.difference(other) if isinstance(other, Mapping) else NotImplemented


def _tree_of(source: Mapping[Key, V] | Iterable[tuple[Key, V]]) -> Sized[Key, V]:
    if isinstance(source, RedBlackMap):
        return source._root
    return build(sized.make, ascending(source))
