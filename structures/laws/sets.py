"""The laws of `Set`. Each holds for every set that a backend can build, and any key."""

from structures.protocols import K, Set


def contents(members: Set[K]) -> frozenset[K]:
    """What a set means: the keys that it yields."""
    return frozenset(iter(members))


def updates_keep_the_old_set(members: Set[K], key: K) -> bool:
    """Neither `add` nor `discard` changes the set on which it is called."""
    before = contents(members)
    members.add(key)
    after_add = contents(members)
    members.discard(key)
    return before == after_add == contents(members)


def set_lists_each_key_once(members: Set[K]) -> bool:
    """Iteration never repeats a key."""
    return sum(1 for _ in members) == len(contents(members))


def set_len_counts_keys(members: Set[K]) -> bool:
    """`len` is the number of keys."""
    return len(members) == len(contents(members))


def membership_agrees_with_iteration(members: Set[K], key: K) -> bool:
    """`in` holds for the keys that iteration yields, and for no other."""
    listed = contents(members)
    return all(member in members for member in listed) and (key in members) == (key in listed)


def add_adds_only_its_key(members: Set[K], key: K) -> bool:
    """After `add` the key is present, and every other key is as it was."""
    return contents(members.add(key)) == contents(members) | {key}


def set_discard_removes_only_its_key(members: Set[K], key: K) -> bool:
    """After `discard` the key is absent, and every other key is as it was."""
    return contents(members.discard(key)) == contents(members) - {key}


LAWS = (
    updates_keep_the_old_set,
    set_lists_each_key_once,
    set_len_counts_keys,
    membership_agrees_with_iteration,
    add_adds_only_its_key,
    set_discard_removes_only_its_key,
)
