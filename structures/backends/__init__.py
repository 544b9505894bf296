"""The four built-in backends. Algorithms give the same results on each."""

from structures.backends.built_in import RED_BLACK

__all__ = ["RED_BLACK"]
