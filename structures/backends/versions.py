"""Baker's version trees, which make a mutable table persistent.

All versions share one table, and it holds the content of whichever was used last: the *owner*.
Each other version is an undo record, "as that version, but with this item at this key". To use
one, replay the records on its path to the owner and turn each around. That is *rerooting*.
"""

from collections.abc import Callable
from threading import Lock
from typing import Generic, Protocol, TypeVar

from structures.protocols import K, V

Result = TypeVar("Result")


class Table(Protocol[K, V]):
    """A mutable table whose every change can be undone."""

    def swap(self, key: K, item: tuple[K, V] | None, /) -> tuple[K, V] | None:
        """Put an item, or nothing, at a key, and return what was there."""
        ...


class Version(Generic[K, V]):
    """One content of a shared table. Its methods are safe to call from any thread."""

    __slots__ = ("_lock", "_table", "_undo")

    def __init__(self, table: Table[K, V], lock: "Lock | None" = None) -> None:
        self._table = table
        self._lock = lock or Lock()
        self._undo: tuple[K, tuple[K, V] | None, Version[K, V]] | None = None

    def read(self, query: Callable[[], Result]) -> Result:
        """Run a query while the table holds this version. The result must not be a live view."""
        with self._lock:
            if self._undo is not None:
                self._reroot()
            return query()

    def write(
        self, key: K, item: tuple[K, V] | None, check: Callable[[], None] | None = None
    ) -> "Version[K, V]":
        """Return the version with an item, or nothing, at a key, unless `check` raises."""
        successor = Version(self._table, self._lock)
        with self._lock:
            if self._undo is not None:
                self._reroot()
            if check is not None:
                check()
            self._undo = (key, self._table.swap(key, item), successor)
        return successor

    def _reroot(self) -> None:
        """Become the owner. O(log n) for each record on the way, in constant stack."""
        path = []
        version = self
        while version._undo is not None:
            path.append((version, version._undo))
            version = version._undo[2]
        for version, (key, item, owner) in reversed(path):
            owner._undo = (key, self._table.swap(key, item), version)
            version._undo = None
