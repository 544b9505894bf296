"""A lawful backend that iterates in a different order each time, to expose code that relies on one.

It offers the protocols' members and no others, and takes the slow path through `structures.bulk`.
"""

import random

from attrs import frozen

from structures import Map, PriorityQueue, Set
from structures.backends import RED_BLACK

_SHUFFLER = random.Random(0)


def _shuffled(things):
    listed = list(things)
    _SHUFFLER.shuffle(listed)
    return iter(listed)


@frozen
class ScrambledMap:
    _inner: Map

    def get(self, key, default=None):
        return self._inner.get(key, default)

    def set(self, key, value):
        return ScrambledMap(self._inner.set(key, value))

    def discard(self, key):
        return ScrambledMap(self._inner.discard(key))

    def items(self):
        return _shuffled(self._inner.items())

    def __len__(self):
        return len(self._inner)


@frozen
class ScrambledSet:
    _inner: Set

    def add(self, key):
        return ScrambledSet(self._inner.add(key))

    def discard(self, key):
        return ScrambledSet(self._inner.discard(key))

    def __contains__(self, key):
        return key in self._inner

    def __iter__(self):
        return _shuffled(self._inner)

    def __len__(self):
        return len(self._inner)


@frozen
class ScrambledQueue:
    _inner: PriorityQueue

    def insert(self, key, priority):
        return ScrambledQueue(self._inner.insert(key, priority))

    def decrease_key(self, key, priority):
        return ScrambledQueue(self._inner.decrease_key(key, priority))

    def extract_min(self):
        least = self._inner.extract_min()
        return least and (least[0], least[1], ScrambledQueue(least[2]))

    def items(self):
        return _shuffled(self._inner.items())

    def __len__(self):
        return len(self._inner)


@frozen(repr=False)
class Scrambled:
    def empty_map(self):
        return ScrambledMap(RED_BLACK.empty_map())

    def empty_set(self):
        return ScrambledSet(RED_BLACK.empty_set())

    def empty_queue(self):
        return ScrambledQueue(RED_BLACK.empty_queue())

    def __repr__(self):
        return "SCRAMBLED"


SCRAMBLED = Scrambled()
