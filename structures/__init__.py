"""Persistent data structures, and the protocols through which algorithms use them."""

from structures.order import Incomparable
from structures.priority_search_tree import PrioritySearchTree
from structures.protocols import Backend, Map, Ordered, PriorityQueue, Set
from structures.red_black_map import RedBlackMap
from structures.red_black_set import RedBlackSet

__all__ = [
    "Backend",
    "Incomparable",
    "Map",
    "Ordered",
    "PriorityQueue",
    "PrioritySearchTree",
    "RedBlackMap",
    "RedBlackSet",
    "Set",
]
