"""Linked lists, for a log that a loop adds to in O(1) and reads once. No result holds one."""

from typing import TypeAlias, TypeVar

Item = TypeVar("Item")

Chain: TypeAlias = tuple[Item, "Chain[Item]"] | None


def unchain(chain: Chain[Item]) -> list[Item]:
    """Return the items, the earliest first.

    >>> unchain(("b", ("a", None)))
    ['a', 'b']
    """
    # Iteration inside a structure: a long chain would pass the recursion limit.
    items: list[Item] = []
    while chain is not None:
        item, chain = chain
        items.append(item)
    return items[::-1]
