"""The laws of `PriorityQueue`. Each holds for every queue, and any key and priority.

No law calls `insert` with a present key, or `decrease_key` with an absent key or a greater
priority: what a queue does then is its own affair.
"""

from structures.protocols import K, Key, P, Priority, PriorityQueue


def contents(queue: PriorityQueue[K, P]) -> dict[K, P]:
    """What a queue means: the dict from its keys to their priorities."""
    return dict(queue.items())


def updates_keep_the_old_queue(
    queue: PriorityQueue[K, Priority], key: K, priority: Priority
) -> bool:
    """None of `insert`, `decrease_key` and `extract_min` changes the queue it is called on."""
    before = contents(queue)
    if key in before:
        queue.decrease_key(key, min(priority, before[key]))
    else:
        queue.insert(key, priority)
    after_update = contents(queue)
    queue.extract_min()
    return before == after_update == contents(queue)


def queue_lists_each_key_once(queue: PriorityQueue[K, P]) -> bool:
    """`items` never repeats a key."""
    return len(list(queue.items())) == len(contents(queue))


def queue_len_counts_keys(queue: PriorityQueue[K, P]) -> bool:
    """`len` is the number of keys."""
    return len(queue) == len(contents(queue))


def insert_adds_only_its_key(queue: PriorityQueue[K, P], key: K, priority: P) -> bool:
    """After `insert` the key has exactly that priority, and every other key is as it was."""
    before = contents(queue)
    return key in before or contents(queue.insert(key, priority)) == before | {key: priority}


def decrease_key_changes_only_its_key(
    queue: PriorityQueue[K, Priority], key: K, priority: Priority
) -> bool:
    """After `decrease_key` the key has exactly that priority, and every other key is as it was."""
    before = contents(queue)
    if key not in before or before[key] < priority:
        return True
    return contents(queue.decrease_key(key, priority)) == before | {key: priority}


def only_an_empty_queue_has_no_minimum(queue: PriorityQueue[K, P]) -> bool:
    """`extract_min` returns None if the queue is empty, and only then."""
    return (queue.extract_min() is None) == (not contents(queue))


def extract_min_takes_the_least_priority(queue: PriorityQueue[K, Priority]) -> bool:
    """`extract_min` returns a key of the queue with its priority, and no priority is less."""
    before, least = contents(queue), queue.extract_min()
    return least is None or before.get(least[0]) == least[1] == min(before.values())


def ties_go_to_the_smaller_key(queue: PriorityQueue[Key, P]) -> bool:
    """Of the keys with the least priority, `extract_min` returns the smallest."""
    before, least = contents(queue), queue.extract_min()
    return least is None or least[0] == min(key for key in before if before[key] == least[1])


def extract_min_removes_only_its_key(queue: PriorityQueue[K, P]) -> bool:
    """The rest that `extract_min` returns lacks that key, and every other key is as it was."""
    before, least = contents(queue), queue.extract_min()
    if least is None:
        return True
    return contents(least[2]) == {key: before[key] for key in before if key != least[0]}


def draining_sorts_the_queue(queue: PriorityQueue[Key, Priority]) -> bool:
    """Repeating `extract_min` yields every item once, by priority and then by key."""
    for priority, key in sorted((priority, key) for key, priority in queue.items()):
        least = queue.extract_min()
        if least is None or (least[0], least[1]) != (key, priority):
            return False
        queue = least[2]
    return queue.extract_min() is None


LAWS = (
    updates_keep_the_old_queue,
    queue_lists_each_key_once,
    queue_len_counts_keys,
    insert_adds_only_its_key,
    decrease_key_changes_only_its_key,
    only_an_empty_queue_has_no_minimum,
    extract_min_takes_the_least_priority,
    ties_go_to_the_smaller_key,
    extract_min_removes_only_its_key,
    draining_sorts_the_queue,
)
