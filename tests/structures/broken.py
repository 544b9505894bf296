"""Backends with one deliberate fault each, and the law that each breaks."""

from attrs import frozen


class DictMap:
    def __init__(self, held=()):
        self.held = dict(held)

    def get(self, key, default=None):
        return self.held.get(key, default)

    def set(self, key, value):
        return type(self)(self.held | {key: value})

    def discard(self, key):
        return type(self)(item for item in self.held.items() if item[0] != key)

    def items(self):
        return self.held.items()

    def __len__(self):
        return len(self.held)


class TupleSet:
    def __init__(self, held=()):
        self.held = tuple(held)

    def add(self, key):
        return self if key in self.held else type(self)((*self.held, key))

    def discard(self, key):
        return type(self)(held for held in self.held if held != key)

    def __contains__(self, key):
        return key in self.held

    def __iter__(self):
        return iter(self.held)

    def __len__(self):
        return len(self.held)


class DictQueue(DictMap):
    insert = decrease_key = DictMap.set

    def least(self):
        return min(self.held, key=lambda key: (self.held[key], key))

    def extract_min(self):
        if not self.held:
            return None
        key = self.least()
        return key, self.held[key], self.discard(key)


@frozen
class Plain:
    empty_map: type = DictMap
    empty_set: type = TupleSet
    empty_queue: type = DictQueue


BROKEN = {}


def breaks(law):
    def register(faulty):
        kinds = ((DictQueue, "empty_queue"), (DictMap, "empty_map"), (TupleSet, "empty_set"))
        field = next(field for base, field in kinds if issubclass(faulty, base))
        BROKEN[faulty.__name__] = (Plain(**{field: faulty}), law)
        return faulty

    return register


@breaks("updates_keep_the_old_map")
class SetsInPlace(DictMap):
    def set(self, key, value):
        self.held[key] = value
        return self


@breaks("old_versions_never_change")
class ClobbersGrandparent(DictMap):
    parent = None

    def set(self, key, value):
        if self.parent is not None:
            self.parent.held.pop(key, None)
        child = super().set(key, value)
        child.parent = self
        return child


@breaks("starts_empty")
class BornWithAKey(DictMap):
    def __init__(self, held=((0, 0),)):
        super().__init__(held)


@breaks("get_finds_each_item")
class LosesFalseValues(DictMap):
    def get(self, key, default=None):
        return self.held.get(key) or default


@breaks("absent_key_gets_the_default")
class IgnoresDefault(DictMap):
    def get(self, key, default=None):
        return self.held.get(key)


@breaks("map_lists_each_key_once")
class ListsTwice(DictMap):
    def items(self):
        return [*self.held.items()] * 2


@breaks("map_len_counts_keys")
class DoesNotCountNone(DictMap):
    def __len__(self):
        return sum(value is not None for value in self.held.values())


@breaks("set_replaces_an_equal_value")
class KeepsEqualValue(DictMap):
    def set(self, key, value):
        return self if self.held.get(key, object()) == value else super().set(key, value)


@breaks("map_discard_removes_only_its_key")
class ConfusesEqualHashes(DictMap):
    def discard(self, key):
        return type(self)(item for item in self.held.items() if hash(item[0]) != hash(key))


@breaks("set_changes_only_its_key")
class FillsUp(DictMap):
    def set(self, key, value):
        return self if len(self) >= 128 and key not in self.held else super().set(key, value)


@breaks("updates_keep_the_old_set")
class DiscardsInPlace(TupleSet):
    def discard(self, key):
        self.held = super().discard(key).held
        return self


@breaks("set_lists_each_key_once")
class AddsTwice(TupleSet):
    def add(self, key):
        return type(self)((*self.held, key))


@breaks("set_len_counts_keys")
class CountsToThree(TupleSet):
    def __len__(self):
        return min(3, len(self.held))


@breaks("membership_agrees_with_iteration")
class SearchesOnlyIntegers(TupleSet):
    def __contains__(self, key):
        return isinstance(key, int) and key in self.held


@breaks("add_adds_only_its_key")
class SkipsZero(TupleSet):
    def add(self, key):
        return super().add(key) if key else self


@breaks("set_discard_removes_only_its_key")
class DiscardsTheTail(TupleSet):
    def discard(self, key):
        return type(self)(self.held[: self.held.index(key)]) if key in self.held else self


@breaks("updates_keep_the_old_queue")
class ExtractsInPlace(DictQueue):
    def discard(self, key):
        del self.held[key]
        return self


@breaks("queue_lists_each_key_once")
class QueueListsTwice(DictQueue):
    items = ListsTwice.items


@breaks("queue_len_counts_keys")
class CountsPriorities(DictQueue):
    def __len__(self):
        return len(set(self.held.values()))


@breaks("insert_adds_only_its_key")
class RoundsPriorities(DictQueue):
    def insert(self, key, priority):
        rounds = not isinstance(priority, tuple) and priority < 10**300
        return self.set(key, float(priority) if rounds else priority)


@breaks("decrease_key_changes_only_its_key")
class IgnoresDecrease(DictQueue):
    def decrease_key(self, key, priority):
        return self


@breaks("only_an_empty_queue_has_no_minimum")
class KeepsTheLast(DictQueue):
    def extract_min(self):
        return super().extract_min() if len(self) > 1 else None


@breaks("extract_min_takes_the_least_priority")
class TakesTheLeastKey(DictQueue):
    def least(self):
        return min(self.held)


@breaks("ties_go_to_the_smaller_key")
class TiesGoToTheOldest(DictQueue):
    def least(self):
        return min(self.held, key=self.held.get)


@breaks("extract_min_removes_only_its_key")
class ExtractsAllTies(DictQueue):
    def discard(self, key):
        return type(self)(item for item in self.held.items() if item[1] != self.held[key])


@breaks("draining_sorts_the_queue")
class DisorderedByExtraction(DictQueue):
    extracted = False

    def discard(self, key):
        rest = super().discard(key)
        rest.extracted = True
        return rest

    def least(self):
        return max(self.held) if self.extracted else super().least()
