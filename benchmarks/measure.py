"""Timing, memory and table helpers that every benchmark shares."""

import gc
import os
import platform
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"


def seconds(*jobs: Callable[[], object], repeats: int = 5, patience: float = 10.0) -> list[float]:
    """Return each job's least processor time. Jobs take turns, so that they share any noise.

    A job is not repeated once it has used `patience` seconds. A quick one is called again and
    again for 20 ms and averaged, or cold caches would be all that is measured.
    """
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(repeats):
        for job, taken in zip(jobs, times, strict=True):
            if sum(taken) < patience:
                gc.collect()
                start, calls, used = time.process_time(), 0, 0.0
                while used < 0.02:
                    for _ in range(calls + 1):
                        job()
                    calls, used = 2 * calls + 1, time.process_time() - start
                taken.append(used / calls)
    return [min(taken) for taken in times]


def memory(job: Callable[[], object]) -> tuple[int, int]:
    """Return the bytes that the job's result keeps alive, and the peak while it ran."""
    gc.collect()
    tracemalloc.start()
    result = job()
    gc.collect()
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return kept, peak


def duration(time_taken: float) -> str:
    """Format seconds with three significant digits."""
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if time_taken >= size * 0.9995:
            return f"{time_taken / size:.3g} {unit}"
    return f"{time_taken * 1e9:.3g} ns"


def verdict(figure: float, target: float) -> str:
    """Say whether a figure is within its target."""
    return "met" if figure <= target else "**missed**"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Format a Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def hardware() -> str:
    """Describe the processor and the interpreter."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return (
        f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, {platform.python_implementation()} {platform.python_version()}"
    )
