"""Building a whole map or set at once, on any backend."""

from collections.abc import Iterable
from functools import reduce

from structures.backends.built_in import BuiltIn
from structures.protocols import Backend, Key, Map, Set, V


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
    return reduce(lambda built, pair: built.set(*pair), pairs, empty)


def set_of(backend: Backend, keys: Iterable[Key]) -> Set[Key]:
    """Return the backend's set of these keys, at the same cost as `map_of`.

    >>> from structures.backends import RED_BLACK
    >>> set_of(RED_BLACK, range(3))
    RedBlackSet({0, 1, 2})
    """
    if isinstance(backend, BuiltIn):
        return backend.set_of(keys)
    empty: Set[Key] = backend.empty_set()
    return reduce(lambda built, key: built.add(key), keys, empty)
