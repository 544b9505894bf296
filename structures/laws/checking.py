"""The entry point of the law suite."""

from functools import partial

from structures.laws.histories import MAPS, QUEUES, SETS, replay
from structures.protocols import Backend


def check_backend(backend: Backend, *, examples: int = 100) -> None:
    """Search for a broken law, and raise AssertionError with its name and a shrunk example.

    Each protocol is tried on `examples` histories from an empty structure, and on a few from a
    large one. The search is seeded. It needs Hypothesis: install `pdfunc[laws]`.

    >>> from structures.backends import RED_BLACK
    >>> check_backend(RED_BLACK, examples=5)
    """
    if isinstance(backend, type):
        raise TypeError(
            f"check_backend needs an instance: pass {backend.__name__}(), not the class"
        )
    if examples < 1:
        raise ValueError(f"examples must be at least 1, not {examples}")
    try:
        from structures.laws import generating
    except ModuleNotFoundError as error:
        raise ImportError("check_backend needs Hypothesis: pip install 'pdfunc[laws]'") from error

    searches = (
        (partial(replay, backend, MAPS), (generating.VALUES,)),
        (partial(replay, backend, SETS), ((0,),)),
        (partial(replay, backend, QUEUES), ((0, 1, 2), generating.NUMBERS, generating.PAIRS)),
    )
    for run, pools in searches:
        failure = generating.smallest_failure(
            run, generating.small_histories(*pools), examples
        ) or generating.smallest_failure(run, generating.large_histories(), examples // 10 + 5)
        if failure is not None:
            raise AssertionError(str(failure)) from failure.__cause__
