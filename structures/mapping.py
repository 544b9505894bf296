"""What the map and the queue have in common: to the rest of Python each is a read-only dict."""

from abc import abstractmethod
from collections.abc import ItemsView, Iterator, KeysView, Mapping, ValuesView
from typing import Generic

from structures.content import show_items
from structures.order import Incomparable
from structures.protocols import K, V


class OrderedMapping(Mapping[K, V]):
    """A mapping in key order. It equals any mapping with the same items, and pickles as those."""

    __slots__ = ()

    @abstractmethod
    def _pairs(self, *, reverse: bool = False) -> Iterator[tuple[K, V]]: ...

    def __iter__(self) -> Iterator[K]:
        return (key for key, _ in self._pairs())

    def __reversed__(self) -> Iterator[K]:
        return (key for key, _ in self._pairs(reverse=True))

    def keys(self) -> "_Keys[K, V]":
        """Return a reversible view of the keys, in order. O(n) to iterate."""
        return _Keys(self)

    def values(self) -> "_Values[K, V]":
        """Return a reversible view of the values, in key order. O(n) to iterate."""
        return _Values(self)

    def items(self) -> "_Items[K, V]":
        """Return a reversible view of the items, in key order. O(n) to iterate."""
        return _Items(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        if len(self) != len(other):
            return False
        if isinstance(other, OrderedMapping):
            return self is other or list(self._pairs()) == list(other._pairs())
        try:
            return all(map(self.items().__contains__, other.items()))
        except Incomparable:
            return False

    def __hash__(self) -> int:
        return hash(frozenset(self._pairs()))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (tuple(self._pairs()),)

    def __repr__(self) -> str:
        return show_items(type(self).__name__, self._pairs(), len(self))


# The standard views cannot be reversed, and look each key up again, at O(n log n) in all.
class _Keys(KeysView[K], Generic[K, V]):
    __slots__ = ()
    _mapping: OrderedMapping[K, V]

    def __reversed__(self) -> Iterator[K]:
        return reversed(self._mapping)


class _Values(ValuesView[V], Generic[K, V]):
    __slots__ = ()
    _mapping: OrderedMapping[K, V]

    def __iter__(self) -> Iterator[V]:
        return (value for _, value in self._mapping._pairs())

    def __reversed__(self) -> Iterator[V]:
        return (value for _, value in self._mapping._pairs(reverse=True))


class _Items(ItemsView[K, V]):
    __slots__ = ()
    _mapping: OrderedMapping[K, V]

    def __iter__(self) -> Iterator[tuple[K, V]]:
        return self._mapping._pairs()

    def __reversed__(self) -> Iterator[tuple[K, V]]:
        return self._mapping._pairs(reverse=True)
