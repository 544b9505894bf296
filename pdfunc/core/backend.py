"""The check on a `backend` argument."""

from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput
from structures import Backend


def as_backend(backend: Backend) -> Backend:
    """Return the backend, or raise `InvalidInput` if it lacks a method of the protocol."""
    for method in ("empty_map", "empty_set", "empty_queue"):
        if not callable(getattr(backend, method, None)):
            raise InvalidInput(
                f"backend: {show(backend)} has no method {method}; "
                "pass one from structures.backends, or your own"
            )
    return backend
