"""Building or updating a map or set with many entries at once, on any backend."""

from collections.abc import Iterable
from functools import reduce

from structures.backends.built_in import BuiltIn
from structures.protocols import Backend, K, Key, Map, Set, V


def set_all(entries: Map[K, V], pairs: Iterable[tuple[K, V]]) -> Map[K, V]:
    """Return the map with each of these pairs set, in order."""
    return reduce(lambda built, pair: built.set(*pair), pairs, entries)


def add_all(members: Set[K], keys: Iterable[K]) -> Set[K]:
    """Return the set with each of these keys added."""
    return reduce(lambda built, key: built.add(key), keys, members)


def map_of(backend: Backend, pairs: Iterable[tuple[Key, V]]) -> Map[Key, V]:
    """Return the backend's map of these pairs, in which a key's last value wins.

    O(n) for sorted keys on a built-in backend, and n calls of `set` on any other.

    >>> from structures.backends import RED_BLACK
    >>> map_of(RED_BLACK, enumerate("ab"))
    RedBlackMap({0: 'a', 1: 'b'})
    """
    if isinstance(backend, BuiltIn):
        return backend.map_of(pairs)
    empty: Map[Key, V] = backend.empty_map()
    return set_all(empty, pairs)


def set_of(backend: Backend, keys: Iterable[Key]) -> Set[Key]:
    """Return the backend's set of these keys, at the same cost as `map_of`.

    >>> from structures.backends import RED_BLACK
    >>> set_of(RED_BLACK, range(3))
    RedBlackSet({0, 1, 2})
    """
    if isinstance(backend, BuiltIn):
        return backend.set_of(keys)
    empty: Set[Key] = backend.empty_set()
    return add_all(empty, keys)
