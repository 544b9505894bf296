"""What-if edits beside solving again with SciPy, and the k best beside munkres."""

import random
from collections.abc import Sequence
from functools import partial
from itertools import islice

import munkres

from benchmarks.inputs import dense, scipy_dense
from benchmarks.measure import duration, memory, seconds, table, verdict
from pdfunc import BipartiteGraph, DynamicMatching, k_best

SIZE = 1000


def _versions(count: int) -> Sequence[DynamicMatching[int, int]]:
    """Return versions that each set a random weight in a random earlier one."""
    chance = random.Random(0)
    versions = [DynamicMatching.start(BipartiteGraph.from_matrix(dense(SIZE)))]
    while len(versions) < count:
        edit = chance.randrange(SIZE), chance.randrange(SIZE), chance.randrange(10**6)
        versions.append(chance.choice(versions).set_weight(*edit))
    return versions


def report() -> str:
    """Return this benchmark's section of the performance page."""
    matrix, (base,) = dense(SIZE), _versions(1)
    pairs = random.Random(0).sample(base.solution.pairs, 40)
    small = dense(50).tolist()
    again, harmless, removals, leaving, ours, theirs = seconds(
        scipy_dense(matrix),
        lambda: [base.set_weight(a, (b + 1) % SIZE, 10**6).weight for a, b in pairs],
        lambda: [base.remove_edge(a, b).weight for a, b in pairs],
        lambda: [base.remove_right(b).weight for _, b in pairs[:5]],
        lambda: list(islice(k_best(BipartiteGraph.from_matrix(small)), 100)),
        partial(munkres.k_best, small, 100),
    )
    rows = [
        (
            name,
            duration(mine),
            duration(peer),
            f"{mine / peer:.3g}",
            f"{most:g}, {verdict(mine / peer, most)}" if most else "",
        )
        for name, mine, peer, most in [
            ("an edit that leaves the proof valid", harmless / len(pairs), again, 0.01),
            ("removing a matched edge, on average", removals / len(pairs), again, 1),
            ("removing a vertex, which leaves another unmatched", leaving / 5, again, 0),
            ("the 100 best of a 50 × 50", ours, theirs, 0.5),
        ]
    ]
    one, many = (memory(partial(_versions, count))[0] for count in (1, 1000))
    return "\n\n".join(
        [
            "## Edits and alternatives",
            "Edits are to a dense 1,000 × 1,000 array under `MIN_WEIGHT_MAX_CARD`, and `.weight` "
            "is read after each. Their peer is one SciPy solve; that of `k_best` is munkres's.",
            table(("task", "ours", "peer's", "ratio", "target"), rows),
            f"One version, with its graph, holds {one / 1e6:.1f} MB. A thousand versions after "
            f"random edits hold {many / one:.2f} times that (target 2, {verdict(many / one, 2)}).",
        ]
    )


if __name__ == "__main__":
    print(report())
