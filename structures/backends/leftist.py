"""The queue of the pyrsistent backend: a leftist heap with lazy deletion."""

from collections.abc import Iterable
from typing import Generic, TypeAlias, final

from pyrsistent import pmap
from pyrsistent.typing import PMap

from structures.content import ByItems
from structures.order import COMPARISON_ERRORS, compare, require_ordered
from structures.protocols import Key, Priority
from structures.queue_errors import already_queued, not_a_decrease, unordered_entry


class _Node(Generic[Key, Priority]):
    """A leftist heap: no entry is less than its parent's, and the right spine is the shortest."""

    __slots__ = ("entry", "left", "right", "spine")

    def __init__(
        self,
        entry: tuple[Priority, Key],
        one: "_Heap[Key, Priority]",
        other: "_Heap[Key, Priority]",
    ) -> None:
        swap = one is None or (other is not None and one.spine < other.spine)
        self.entry = entry
        self.left: _Heap[Key, Priority] = other if swap else one
        self.right: _Heap[Key, Priority] = one if swap else other
        self.spine: int = 1 if self.right is None else self.right.spine + 1


_Heap: TypeAlias = _Node[Key, Priority] | None


def _merge(one: _Heap[Key, Priority], other: _Heap[Key, Priority]) -> _Heap[Key, Priority]:
    """Merge two heaps along their right spines. O(log n)."""
    if one is None or other is None:
        return other if one is None else one
    top, rest = (other, one) if other.entry < one.entry else (one, other)
    return _Node(top.entry, top.left, _merge(top.right, rest))


@final
class LeftistQueue(ByItems, Generic[Key, Priority]):
    """A leftist heap of (priority, key), with a map of each key's live entry.

    `decrease_key` leaves the old entry in the heap, stale. It is dropped when it reaches the top,
    or when stale entries outnumber live ones. So every operation is O(log n) amortised.

    >>> LeftistQueue([(1, 5), (2, 7)]).decrease_key(2, 4).extract_min()
    (2, 4, LeftistQueue({1: 5}))
    """

    __slots__ = ("_heap", "_live", "_stale")
    _heap: _Heap[Key, Priority]
    _live: "PMap[Key, tuple[Priority, Key]]"
    _stale: int

    def __init__(self, pairs: Iterable[tuple[Key, Priority]] = ()) -> None:
        live = {key: (priority, key) for key, priority in pairs}
        self._heap, self._live, self._stale = None, pmap(live), 0
        # A descending chain of left children is a leftist heap.
        for entry in sorted(live.values(), reverse=True):
            self._heap = _Node(entry, self._heap, None)

    def _with(
        self, heap: _Heap[Key, Priority], live: "PMap[Key, tuple[Priority, Key]]", stale: int
    ) -> "LeftistQueue[Key, Priority]":
        if stale > len(live):
            return LeftistQueue((key, priority) for priority, key in live.values())
        result = object.__new__(type(self))
        result._heap, result._live, result._stale = heap, live, stale
        return result

    def _push(self, key: Key, priority: Priority, stale: int) -> "LeftistQueue[Key, Priority]":
        require_ordered(key)
        require_ordered(priority, "priority")
        entry = (priority, key)
        try:
            heap = _merge(self._heap, _Node(entry, None, None))
        except COMPARISON_ERRORS as error:
            raise unordered_entry(key, priority, error) from None
        return self._with(heap, self._live.set(key, entry), stale)

    def insert(self, key: Key, priority: Priority) -> "LeftistQueue[Key, Priority]":
        if key in self._live:
            raise already_queued(key)
        return self._push(key, priority, self._stale)

    def decrease_key(self, key: Key, priority: Priority) -> "LeftistQueue[Key, Priority]":
        old, _ = self._live[key]
        if compare(old, priority) < 0:
            raise not_a_decrease(key, old, priority)
        return self._push(key, priority, self._stale + 1)

    def extract_min(self) -> "tuple[Key, Priority, LeftistQueue[Key, Priority]] | None":
        heap, stale = self._heap, self._stale
        while heap is not None:
            entry, heap = heap.entry, _merge(heap.left, heap.right)
            priority, key = entry
            if self._live.get(key) is entry:
                return key, priority, self._with(heap, self._live.remove(key), stale)
            stale -= 1
        return None

    def items(self) -> tuple[tuple[Key, Priority], ...]:
        return tuple((key, entry[0]) for key, entry in self._live.items())

    def __len__(self) -> int:
        return len(self._live)
