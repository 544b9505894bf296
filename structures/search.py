"""Reading a search tree: lookup, neighbours and traversal. Nothing here builds a node."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from reprlib import repr as brief

from structures.order import COMPARISON_ERRORS, compare, incomparable, unrelated
from structures.protocols import K, Key, V
from structures.tree import Node, S, Tree


def find(tree: Tree[Key, V, S], key: Key) -> Tree[Key, V, S]:
    """Return the key's node, if any. O(log n)."""
    # Recursion through `compare` takes three times as long.
    try:
        while tree is not None:
            here = tree[2]
            if key < here:
                tree = tree[1]
            elif here < key:
                tree = tree[4]
            elif key == here:
                return tree
            else:
                raise unrelated(key, here)
    except COMPARISON_ERRORS as error:
        raise incomparable(f"the key {brief(key)}", error) from None
    return None


def nearest(tree: Tree[Key, V, S], key: Key, side: int, inclusive: bool) -> Tree[Key, V, S]:
    """Return the closest node below (side −1) or above (side 1) a key, if any. O(log n)."""
    if tree is None:
        return None
    lies = compare(tree[2], key)
    if lies == 0 and inclusive:
        return tree
    if lies == side:
        return nearest(tree[4] if side < 0 else tree[1], key, side, inclusive) or tree
    return nearest(tree[1] if side < 0 else tree[4], key, side, inclusive)


def nodes(tree: Tree[K, V, S], *, reverse: bool = False) -> Iterator[Node[K, V, S]]:
    """Yield the nodes in key order. O(log n) for the first, O(n) for all."""
    return _resume([], tree, reverse)


def nodes_between(
    tree: Tree[Key, V, S],
    low: Key | None,
    high: Key | None,
    inclusive: tuple[bool, bool],
    reverse: bool,
) -> Iterator[Node[Key, V, S]]:
    """Yield the nodes in a range of keys, where None is no bound. O(log n + those yielded)."""

    def above_low(node: Node[Key, V, S]) -> bool:
        return low is None or compare(node[2], low) >= (0 if inclusive[0] else 1)

    def below_high(node: Node[Key, V, S]) -> bool:
        return high is None or compare(high, node[2]) >= (0 if inclusive[1] else 1)

    started, unfinished = (below_high, above_low) if reverse else (above_low, below_high)
    pending = []
    while tree is not None:
        earlier, later = (tree[4], tree[1]) if reverse else (tree[1], tree[4])
        if started(tree):
            pending.append(tree)
            tree = earlier
        else:
            tree = later
    return takewhile(unfinished, _resume(pending, None, reverse))


def _resume(
    pending: list[Node[K, V, S]], tree: Tree[K, V, S], reverse: bool
) -> Iterator[Node[K, V, S]]:
    """Yield the tree's nodes, then each pending ancestor and the subtree that follows it."""
    while True:
        while tree is not None:
            pending.append(tree)
            tree = tree[4] if reverse else tree[1]
        if not pending:
            return
        node = pending.pop()
        yield node
        tree = node[1] if reverse else node[4]
