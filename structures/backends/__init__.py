"""The four built-in backends. Algorithms give the same results on each."""

from structures.backends.built_in import LIST_MODEL, PYRSISTENT, RED_BLACK, SORTED_CONTAINERS

__all__ = ["LIST_MODEL", "PYRSISTENT", "RED_BLACK", "SORTED_CONTAINERS"]
