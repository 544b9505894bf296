"""The laws of `Map`. Each holds for every map that a backend can build, and any key and value."""

from structures.protocols import K, Map, V


def contents(table: Map[K, V]) -> dict[K, V]:
    """What a map means: the dict of its items."""
    return dict(table.items())


def updates_keep_the_old_map(table: Map[K, V], key: K, value: V) -> bool:
    """Neither `set` nor `discard` changes the map on which it is called."""
    before = contents(table)
    table.set(key, value)
    after_set = contents(table)
    table.discard(key)
    return before == after_set == contents(table)


def map_lists_each_key_once(table: Map[K, V]) -> bool:
    """`items` never repeats a key."""
    return len(list(table.items())) == len(contents(table))


def map_len_counts_keys(table: Map[K, V]) -> bool:
    """`len` is the number of keys."""
    return len(table) == len(contents(table))


def get_finds_each_item(table: Map[K, V]) -> bool:
    """`get` returns a present key's value, even None or a false one, whatever the default."""
    return all(
        table.get(key) == value and table.get(key, object()) == value
        for key, value in contents(table).items()
    )


def absent_key_gets_the_default(table: Map[K, V], key: K) -> bool:
    """`get` of an absent key returns the default, which is None unless given."""
    default = object()
    return key in contents(table) or (table.get(key) is None and table.get(key, default) is default)


def set_changes_only_its_key(table: Map[K, V], key: K, value: V) -> bool:
    """After `set` the key has the value, and every other key is as it was."""
    return contents(table.set(key, value)) == contents(table) | {key: value}


def set_replaces_an_equal_value(table: Map[K, V], key: K, value: V) -> bool:
    """`set` stores its value even over an equal one: 1, 1.0 and True are different values."""
    return type(contents(table.set(key, value))[key]) is type(value)


def map_discard_removes_only_its_key(table: Map[K, V], key: K) -> bool:
    """After `discard` the key is absent, and every other key is as it was."""
    others = {other: value for other, value in contents(table).items() if other != key}
    return contents(table.discard(key)) == others


LAWS = (
    updates_keep_the_old_map,
    map_lists_each_key_once,
    map_len_counts_keys,
    get_finds_each_item,
    absent_key_gets_the_default,
    set_changes_only_its_key,
    set_replaces_an_equal_value,
    map_discard_removes_only_its_key,
)
