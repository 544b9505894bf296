"""The named invariants of the trees. Each `is_valid` is a conjunction of these."""

from itertools import pairwise

from structures.protocols import K, Key, Priority, V
from structures.search import nodes
from structures.tree import S, Tree, height_of


def keys_ascend(tree: Tree[Key, V, S]) -> bool:
    """From left to right, each key is less than the next."""
    return all(first[2] < second[2] for first, second in pairwise(nodes(tree)))


def black_heights_agree(tree: Tree[K, V, S]) -> bool:
    """Each child is red (level with its parent) or black (one below), and empty trees are black.

    So all paths from a node down to an empty tree meet equally many black nodes.
    """
    return all(
        height - height_of(child) in ((1,) if child is None else (0, 1))
        for height, left, _, _, right, _ in nodes(tree)
        for child in (left, right)
    )


def no_red_has_red_child(tree: Tree[K, V, S]) -> bool:
    """No grandchild is level with its grandparent."""
    return all(
        height_of(child[1]) < height and height_of(child[4]) < height
        for height, left, _, _, right, _ in nodes(tree)
        for child in (left, right)
        if child is not None
    )


def is_red_black(tree: Tree[Key, V, S]) -> bool:
    """The tree is a search tree, and no path is over twice as long as another."""
    return keys_ascend(tree) and black_heights_agree(tree) and no_red_has_red_child(tree)


def sizes_are_cached(tree: Tree[K, V, int]) -> bool:
    """Each node's summary is the number of nodes in its subtree."""
    return all(
        size == 1 + sum(child[5] for child in (left, right) if child is not None)
        for _, left, _, _, right, size in nodes(tree)
    )


def entries_name_their_keys(tree: Tree[K, tuple[Priority, K], S]) -> bool:
    """Each node's value is a (priority, key) with the node's own key."""
    return all(entry[1] == key for _, _, key, entry, _, _ in nodes(tree))


def minima_are_cached(tree: Tree[K, Priority, Priority]) -> bool:
    """Each node's summary is the least value in its subtree."""
    return all(
        least == min([entry, *(child[5] for child in (left, right) if child is not None)])
        for _, left, _, entry, right, least in nodes(tree)
    )
