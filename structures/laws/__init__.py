"""The laws of the protocols, and a search for a case in which a backend breaks one.

The specification is in `maps`, `sets` and `queues`; `histories` adds the laws that span versions.
"""

from structures.laws.checking import check_backend

__all__ = ["check_backend"]
