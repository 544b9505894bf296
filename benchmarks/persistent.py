"""The persistent structures against their peers, and the Hungarian method on each backend."""

import gc
import heapq
import random
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import Any, Generic, Protocol, TypeVar

import immutables
import pyrsistent
import rpds
from attrs import frozen
from pyrsistent.typing import PMap
from sortedcontainers import SortedDict

from benchmarks.measure import duration, memory, seconds, table, verdict
from pdfunc import BipartiteGraph, Objective, Reference, Solver, Tuned, solve
from structures import Backend, PriorityQueue, RedBlackMap
from structures.backends import LIST_MODEL, PYRSISTENT, RED_BLACK, SORTED_CONTAINERS

SIZE = 100_000
VERSIONS = 1_000
COPIES = 10
BACKENDS = (RED_BLACK, PYRSISTENT, SORTED_CONTAINERS, LIST_MODEL)


class Readable(Protocol):
    def get(self, key: int, /) -> int | None: ...


M = TypeVar("M", bound=Readable)


@frozen
class Peer(Generic[M]):
    """A map to start from, its way to make a changed version, and how many of those to time."""

    name: str
    start: M
    put: Callable[[M, int, int], M]
    updates: int = SIZE

    def write(self, keys: Sequence[int]) -> M:
        current, put = self.start, self.put
        for key in keys[: self.updates]:
            current = put(current, key, 1)
        return current

    def bytes_per_version(self, full: M, keys: Sequence[int]) -> float:
        chosen = keys[: min(self.updates, VERSIONS)]
        versions = accumulate(chosen, lambda old, key: self.put(old, key, 1), initial=full)
        return memory(lambda: list(versions))[0] / len(chosen)


def read(query: Callable[[int], object], keys: Sequence[int]) -> None:
    for key in keys:
        query(key)


def without_collector(job: Callable[[], object]) -> None:
    gc.disable()
    try:
        job()
    finally:
        gc.enable()


def copy_and_set(old: SortedDict[int, int], key: int, value: int) -> SortedDict[int, int]:
    new = old.copy()
    new[key] = value
    return new


def maps(present: Sequence[int], absent: Sequence[int]) -> str:
    """Compare single updates, lookups and the memory of kept versions."""
    ours: RedBlackMap[int, int] = RedBlackMap()
    hashed: PMap[int, int] = pyrsistent.pmap()
    copied = SortedDict((key, 0) for key in present)
    # Each peer has its own type of map, which only its own methods see.
    peers: tuple[Peer[Any], ...] = (
        Peer("`RedBlackMap`", ours, type(ours).set),
        Peer("pyrsistent `PMap`", hashed, type(hashed).set),
        Peer("rpds `HashTrieMap`", rpds.HashTrieMap(), rpds.HashTrieMap.insert),
        Peer("immutables `Map`", immutables.Map(), immutables.Map.set),
        Peer("`SortedDict`, copied", copied, copy_and_set, COPIES),
    )
    jobs = [partial(peer.write, present) for peer in peers]
    totals = seconds(*jobs, repeats=3)
    writes = [total / peer.updates for total, peer in zip(totals, peers, strict=True)]
    uncollected = seconds(*(partial(without_collector, job) for job in jobs[:2]), repeats=3)
    filled = [job() for job in jobs]
    totals = seconds(*(partial(read, full.get, present) for full in filled), repeats=15)
    reads = [total / SIZE for total in totals]
    sizes = [
        peer.bytes_per_version(full, absent) / 1000
        for peer, full in zip(peers, filled, strict=True)
    ]
    rows = [
        (
            peer.name,
            *(duration(write), f"{write / writes[1]:,.2f}"),
            *(duration(lookup), f"{lookup / reads[1]:,.2f}"),
            f"{size:,.1f}",
        )
        for peer, write, lookup, size in zip(peers, writes, reads, sizes, strict=True)
    ]
    targets = [
        ("`set`, × `PMap`", writes[0] / writes[1], 0.8),
        ("`get`, × `PMap`", reads[0] / reads[1], 2),
        ("kB a version", sizes[0], 5),
    ]
    losses = "; ".join(
        f"at `{operation}` to {peer.name} ({times[0] / time:.1f}× its time)"
        for operation, times in (("set", writes), ("get", reads))
        for peer, time in zip(peers, times, strict=True)
        if time < times[0]
    )
    return "\n\n".join(
        [
            f"`set` fills an empty map with {SIZE:,} random integer keys, one at a time, and `get` "
            f"finds each once. Memory is that of {VERSIONS:,} further versions, all kept. The "
            f"copied `SortedDict` starts full and makes {COPIES} updates. rpds allocates outside "
            "Python's heap, where this measure of memory cannot see.",
            table(("map", "`set`", "× `PMap`", "`get`", "× `PMap`", "kB a version"), rows),
            table(
                ("`RedBlackMap`", "measured", "at most", "target"),
                [(name, f"{got:.2f}", most, verdict(got, most)) for name, got, most in targets],
            ),
            f"`RedBlackMap` loses {losses or 'to no peer'}. The hash maps keep no order. Much of "
            "`PMap`'s time goes to the cycle collector: with that off, as under `timeit`, "
            f"our `set` takes {uncollected[0] / uncollected[1]:.2f}× its time.",
        ]
    )


def ordered(present: Sequence[int], absent: Sequence[int]) -> str:
    """Time two more queries, beside the usual mutable sorted map."""
    items = [(key, 0) for key in present]
    ours, theirs = RedBlackMap(items), SortedDict(items)
    queries: dict[str, tuple[Callable[[int], object], ...]] = {
        "`in`": (ours.__contains__, theirs.__contains__),
        "`floor`": (ours.floor, lambda key: next(theirs.irange(None, key, reverse=True), None)),
    }
    rows = []
    for name, pair in queries.items():
        own, other = seconds(*(partial(read, query, absent) for query in pair))
        rows.append((name, duration(own / SIZE), duration(other / SIZE), f"{own / other:.2f}"))
    return table(("query for an absent key", "`RedBlackMap`", "`SortedDict`", "ratio"), rows)


def union(present: Sequence[int], absent: Sequence[int]) -> str:
    """Show that a small union does not walk the large map."""
    large, small = (RedBlackMap(dict.fromkeys(keys, 0)) for keys in (present, absent[:100]))
    one_way, other_way, walk = seconds(
        lambda: large | small, lambda: small | large, lambda: sum(1 for _ in large)
    )
    merged = max(one_way, other_way)
    return (
        f"A union of 100 keys with those {SIZE:,} takes {duration(merged)} in the slower order, "
        f"which is {merged / walk:.2f}× the time of one walk over the large map."
    )


def queues(priorities: Sequence[int]) -> str:
    """Time each backend's queue beside the standard library's mutable heap."""

    def through(backend: Backend) -> None:
        queue: PriorityQueue[int, int] = backend.empty_queue()
        for key, priority in enumerate(priorities):
            queue = queue.insert(key, priority)
        for key, priority in enumerate(priorities):
            queue = queue.decrease_key(key, priority // 2)
        while (least := queue.extract_min()) is not None:
            queue = least[2]

    def through_heapq() -> None:
        heap: list[tuple[int, int]] = []
        for divisor in (1, 2):
            for key, priority in enumerate(priorities):
                heapq.heappush(heap, (priority // divisor, key))
        while heap:
            heapq.heappop(heap)

    times = seconds(*(partial(through, backend) for backend in BACKENDS[:3]), through_heapq)
    names = [*(f"`{backend}`" for backend in BACKENDS[:3]), "`heapq` (not persistent)"]
    rows = [
        (name, duration(time / len(priorities)), f"{time / times[-1]:.1f}")
        for name, time in zip(names, times, strict=True)
    ]
    return (
        f"Each of {len(priorities):,} keys is inserted, decreased once and extracted.\n\n"
        + table(("queue", "time a key", "× `heapq`"), rows)
    )


def hungarian(generator: random.Random) -> str:
    """Time the same problems on every backend, and confirm that the pairs are the same."""
    columns = []
    problems: tuple[tuple[Callable[[Backend], Solver], int], ...] = ((Reference, 60), (Tuned, 200))
    for solver, size in problems:
        graph = BipartiteGraph.from_matrix(
            [[generator.randrange(1000) for _ in range(size)] for _ in range(size)]
        )
        jobs = [partial(solve, graph, Objective.MIN_PERFECT, solver(each)) for each in BACKENDS]
        if len({job().pairs for job in jobs}) != 1:
            raise AssertionError("the backends disagree")
        times = seconds(*jobs, repeats=3, patience=3)
        title = f"`{type(solver(RED_BLACK)).__name__}`, {size} × {size}"
        columns.append([title, *(f"{duration(time)} ({time / times[0]:.2f}×)" for time in times)])
    header, *rows = zip(["backend", *(f"`{each}`" for each in BACKENDS)], *columns, strict=True)
    return (
        "A least perfect matching on uniform integer costs. All backends gave the same pairs.\n\n"
        + table(header, rows)
    )


def report() -> str:
    """Return the section on structures and backends."""
    generator = random.Random(0)
    keys = generator.sample(range(10**9), 2 * SIZE)
    present, absent = keys[:SIZE], keys[SIZE:]
    return "\n\n".join(
        [
            "## Persistent structures",
            "From `python -m benchmarks.persistent`. Times are the least processor time of "
            "several runs.",
            "### Maps",
            maps(present, absent),
            ordered(present, absent),
            union(present, absent),
            "### Queues",
            queues(present[:10_000]),
            "### The Hungarian method on each backend",
            hungarian(generator),
        ]
    )


if __name__ == "__main__":
    print(report())
