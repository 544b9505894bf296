"""Red-black trees whose summary is their size: insertion, rank, index and the set algebra.

The algebra is that of Blelloch, Ferizovic and Sun, "Just Join for Parallel Ordered Sets": split one
tree at the other's root, recur, and join. For sizes m ≤ n it costs O(m log(n/m + 1)).
"""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from structures.order import compare, unrelated
from structures.protocols import K, Key, V
from structures.tree import Node, balance_left, balance_right, concatenate, join, split

W = TypeVar("W")

SizedNode: TypeAlias = Node[K, V, int]
Sized: TypeAlias = Node[K, V, int] | None


def make(height: int, left: Sized[K, V], key: K, value: V, right: Sized[K, V]) -> SizedNode[K, V]:
    """Make a node that knows its size."""
    size = 1 + (0 if left is None else left[5]) + (0 if right is None else right[5])
    return height, left, key, value, right, size


def size_of(tree: Sized[K, V]) -> int:
    """Return the number of keys. O(1)."""
    return 0 if tree is None else tree[5]


def insert(tree: Sized[Key, V], key: Key, value: V) -> SizedNode[Key, V]:
    """Give a key a value. Return the same tree if it has that very value already. O(log n)."""
    if tree is None:
        return 1, None, key, value, None, 1
    # This is the solvers' hottest path: a node with a black child is built without calling `make`.
    height, left, here, held, right, size = tree
    if key < here:
        child = insert(left, key, value)
        if child is left:
            return tree
        if left is None or child[0] == height:
            return balance_left(make, height, child, here, held, right)
        return height, child, here, held, right, size + child[5] - left[5]
    if here < key:
        child = insert(right, key, value)
        if child is right:
            return tree
        if right is None or child[0] == height:
            return balance_right(make, height, left, here, held, child)
        return height, left, here, held, child, size + child[5] - right[5]
    if key != here:
        raise unrelated(key, here)
    return tree if value is held else (height, left, here, value, right, size)


def rank(tree: Sized[Key, V], key: Key) -> int:
    """Count the smaller keys. O(log n)."""
    if tree is None:
        return 0
    _, left, here, _, right, _ = tree
    return rank(left, key) if compare(key, here) <= 0 else size_of(left) + 1 + rank(right, key)


def select(tree: Sized[K, V], index: int) -> Sized[K, V]:
    """Return the node that has `index` smaller keys, if any. O(log n)."""
    if tree is None:
        return None
    beyond = index - size_of(tree[1])
    if beyond == 0:
        return tree
    return select(tree[1], index) if beyond < 0 else select(tree[4], beyond - 1)


def union(
    first: Sized[Key, V], second: Sized[Key, V], combine: Callable[[V, V], V]
) -> Sized[Key, V]:
    """Keep the keys of either tree, combining the values of a key that is in both."""
    if first is None or second is None:
        return second if first is None else first
    _, left, key, value, right, _ = first
    below, found, above = split(make, second, key)
    lower = union(left, below, combine)
    combined = value if found is None else combine(value, found[3])
    return _rejoin(first, lower, combined, union(right, above, combine))


def intersection(
    first: Sized[Key, V], second: Sized[Key, W], combine: Callable[[V, W], V]
) -> Sized[Key, V]:
    """Keep the keys that are in both trees, combining their values."""
    if first is None or second is None:
        return None
    _, left, key, value, right, _ = first
    below, found, above = split(make, second, key)
    lower = intersection(left, below, combine)
    if found is None:
        return concatenate(make, lower, intersection(right, above, combine))
    return _rejoin(first, lower, combine(value, found[3]), intersection(right, above, combine))


def difference(first: Sized[Key, V], second: Sized[Key, W]) -> Sized[Key, V]:
    """Keep the keys of the first tree that are not in the second."""
    if first is None or second is None:
        return first
    _, left, key, value, right, _ = first
    below, found, above = split(make, second, key)
    lower, upper = difference(left, below), difference(right, above)
    return _rejoin(first, lower, value, upper) if found is None else concatenate(make, lower, upper)


def keep(tree: Sized[K, V], wanted: Callable[[K, V], object]) -> Sized[K, V]:
    """Keep the items that satisfy a predicate, which is asked in key order. O(n)."""
    if tree is None:
        return None
    _, left, key, value, right, _ = tree
    lower, kept, upper = keep(left, wanted), wanted(key, value), keep(right, wanted)
    return _rejoin(tree, lower, value, upper) if kept else concatenate(make, lower, upper)


def map_values(tree: Sized[K, V], function: Callable[[V], W]) -> Sized[K, W]:
    """Apply a function to each value, in key order, keeping the shape. O(n)."""
    if tree is None:
        return None
    height, left, key, value, right, size = tree
    lower = map_values(left, function)
    return height, lower, key, function(value), map_values(right, function), size


def _rejoin(node: SizedNode[K, V], left: Sized[K, V], value: V, right: Sized[K, V]) -> Sized[K, V]:
    """Join around the node's key, sharing the node itself if nothing has changed."""
    if left is node[1] and value is node[3] and right is node[4]:
        return node
    return join(make, left, node[2], value, right)
