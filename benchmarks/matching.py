"""The three solvers beside SciPy, lapx, OR-Tools, munkres and NetworkX."""

from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.figure import Figure

from benchmarks import inputs
from benchmarks.inputs import Job, dense, edges_of, from_edges, from_matrix, sparse
from benchmarks.measure import DOCS, duration, memory, seconds, table, verdict
from pdfunc import BipartiteGraph, Reference, Solver, Transient, Tuned, certify, check, solve
from pdfunc.core.arrays import Array


def _cases() -> Iterator[tuple[str, str, str, Job, Job, float | None]]:
    """Yield the solver, the input, the peer, the two jobs and the target."""
    small, tuned, transient = dense(100), Tuned(), Transient()
    general = inputs.networkx(edges_of(small))
    yield "Reference", "dense 100", "NetworkX", from_matrix(Reference(), small.tolist()), general, 1
    yield "Tuned", "dense 100", "NetworkX", from_matrix(tuned, small.tolist()), general, 1 / 30
    edges = sparse(500)
    yield (
        "Tuned",
        "sparse 500",
        "NetworkX",
        from_edges(tuned, edges),
        inputs.networkx(edges),
        1 / 20,
    )
    against_scipy: list[tuple[Solver, str, Array | list[list[int]], float | None]] = [
        (tuned, "dense 1,000, as lists", dense(1000).tolist(), 20),
        (transient, "dense 1,000", dense(1000), 1.25),
        (transient, "dense 3,000", dense(3000), 0.8),
        (transient, "dense 3,000, floats in [0, 1)", inputs.floats(3000), 1.25),
        (transient, "distances in the plane, 1,000", inputs.distances(1000), 3.5),
        (transient, "w = i·j, 500", inputs.products(500), 10),
        (transient, "10 × 10", dense(10), None),
        (transient, "dense 100", small, None),
        (transient, "10 × 100,000", dense(10, 100_000), None),
        (tuned, "10 × 10", dense(10), None),
        (tuned, "10 × 100,000", dense(10, 100_000), None),
        (tuned, "distances in the plane, 1,000", inputs.distances(1000), None),
        (tuned, "w = i·j, 500", inputs.products(500), None),
    ]
    for using, name, matrix, target in against_scipy:
        jobs = from_matrix(using, matrix), inputs.scipy_dense(matrix)
        yield type(using).__name__, name, "SciPy", *jobs, target
    for size, most in ((10_000, 4), (100_000, 0.5)):
        edges = sparse(size)
        jobs = from_edges(transient, edges), inputs.scipy_sparse(edges)
        yield "Transient", f"sparse {size:,}", "SciPy sparse", *jobs, most
    yield "Transient", "sparse 100,000", "OR-Tools", jobs[0], inputs.or_tools_solve(edges), None
    large = dense(1000)
    for peer, job in [
        ("lapx", inputs.lapx(large)),
        ("OR-Tools", inputs.or_tools_solve(edges_of(large))),
        ("munkres", inputs.munkres_solve(large)),
    ]:
        yield "Transient", "dense 1,000", peer, from_matrix(transient, large), job, None


def _times() -> str:
    rows, losses = [], []
    for solver, name, peer, ours, theirs, target in _cases():
        mine, other = seconds(ours, theirs, repeats=7, patience=6)
        judged = "" if target is None else f"{target:.3g}, {verdict(mine / other, target)}"
        rows.append(
            (
                f"`{solver}`",
                name,
                peer,
                duration(mine),
                duration(other),
                f"{mine / other:.3g}",
                judged,
            )
        )
        losses += [f"`{solver}` to {peer} on {name}"] if mine > other else []
    header = ("solver", "input", "peer", "ours", "peer's", "ratio", "target")
    return f"{table(header, rows)}\n\nLosses: {'; '.join(losses) or 'none'}."


def _proofs() -> str:
    rows = []
    for name, matrix in (
        ("dense 1,000", dense(1000)),
        ("distances, 1,000", inputs.distances(1000)),
    ):
        graph = BipartiteGraph.from_matrix(matrix)
        solution = solve(graph, using=Transient())
        fastest, default, checking, certifying = seconds(
            partial(solve, graph, using=Transient()),
            partial(solve, graph),
            partial(check, graph, solution),
            partial(certify, graph, solution.pairs),
            patience=3,
        )
        ratios = checking / fastest, certifying / default, certifying / fastest
        rows.append((name, *(f"{ratio:.2f}" for ratio in ratios)))
    header = (
        "input",
        "`check` / `Transient`",
        "`certify` / default `solve`",
        "`certify` / `Transient`",
    )
    return table(header, rows)


def _memory() -> str:
    rows = []
    for size in (300, 3000):
        matrix = dense(size)
        times = memory(from_matrix(Transient(), matrix))[1] / matrix.nbytes
        rows.append(
            (
                "`Transient`",
                f"dense {size:,}",
                f"{times:.2f} × the array",
                f"4, {verdict(times, 4)}",
            )
        )
    for using, size in (
        (Transient(), 2000),
        (Transient(), 20_000),
        (Tuned(), 300),
        (Tuned(), 3000),
    ):
        edges = sparse(size)
        each = memory(from_edges(using, edges))[1] / len(edges)
        rows.append(
            (f"`{type(using).__name__}`", f"sparse {size:,}", f"{each:.0f} bytes an edge", "level")
        )
    return table(("solver", "input", "peak extra memory", "target"), rows)


def _plot() -> str:
    solvers: dict[str, tuple[Callable[[int], Job], int]] = {
        "Reference": (lambda n: from_matrix(Reference(), dense(n)), 100),
        "Tuned": (lambda n: from_matrix(Tuned(), dense(n)), 3000),
        "Transient": (lambda n: from_matrix(Transient(), dense(n)), 3000),
        "SciPy": (lambda n: inputs.scipy_dense(dense(n)), 3000),
        "lapx": (lambda n: inputs.lapx(dense(n)), 3000),
        "OR-Tools": (lambda n: inputs.or_tools_solve(edges_of(dense(n))), 1000),
        "munkres": (lambda n: inputs.munkres_solve(dense(n)), 1000),
        "NetworkX": (lambda n: inputs.networkx(edges_of(dense(n))), 100),
    }
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for at, (name, (job, largest)) in enumerate(solvers.items()):
        sizes = [size for size in (10, 30, 100, 300, 1000, 3000) if size <= largest]
        times = seconds(*map(job, sizes), patience=2)
        axes.loglog(
            sizes, times, "o-" if at < 3 else ".--", label=name, linewidth=2.2 if at < 3 else 1
        )
    axes.set(xlabel="n, for a dense n × n array of integers", ylabel="seconds")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(DOCS / "images" / "performance.png", dpi=100)
    return "![Time against size, on logarithmic axes](images/performance.png)"


def report() -> str:
    """Return this benchmark's section of the performance page, and draw its plot."""
    return "\n\n".join(
        [
            "## Matching",
            "Our time runs from the raw input (an array, lists, or a list of edges) to a certified "
            "`Solution` for `MIN_WEIGHT_MAX_CARD`. The ratio is ours over the peer's. Weights are "
            "random integers below 10⁶ unless said, and a sparse graph has ten edges for each left "
            "vertex. SciPy's dense solver gets the same input as we do; the sparse peers and "
            "NetworkX get theirs ready built.",
            _times(),
            _plot(),
            "### Proofs",
            "Each figure is a ratio of times on a graph that is already built.",
            _proofs(),
            "### Memory",
            "The peak that `tracemalloc` sees from the raw input to the `Solution`.",
            _memory(),
        ]
    )


if __name__ == "__main__":
    print(report())
