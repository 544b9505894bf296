"""The locales: what each algorithm assumes of its parts.

Vertices are integers, and no integer is on both sides. Costs are exact, and are minimised.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeAlias

from attrs import frozen

from pdfunc.offline.instance import Instance, Matching, Path, Potential
from structures import Backend


@frozen
class DualUnbounded:
    """No perfect matching exists: `vertices`, all on one side, outnumber their neighbours."""

    vertices: tuple[int, ...]


@frozen
class LeftsMatched:
    """Every left vertex is matched."""


@frozen
class NextIteration:
    """An augmenting path, as its vertices from one end to the other, tight under `potential`."""

    path: Path
    potential: Potential


Outcome: TypeAlias = DualUnbounded | LeftsMatched | NextIteration


class PathSearch(Protocol):
    """Given a tight matching and a feasible potential, return an outcome that meets P1 to P3."""

    def __call__(self, instance: Instance, matching: Matching, potential: Potential, /) -> Outcome:
        """Search from the unmatched left vertices."""


class Forest(Protocol):
    """A persistent alternating forest. Roots are even, and each odd vertex has one child."""

    def roots(self) -> Iterable[int]:
        """Return the roots."""

    def evens(self) -> Iterable[int]:
        """Return the vertices at an even depth, in any order."""

    def odds(self) -> Iterable[int]:
        """Return the vertices at an odd depth, in any order."""

    def extend(self, even: int, odd: int, partner: int) -> "Forest":
        """Hang `odd` under `even`, and its `partner` under that. Both must be new."""

    def path_to_root(self, even: int) -> Path:
        """Return the vertices from `even` up to its root."""


Planter: TypeAlias = Callable[[Backend, Sequence[int]], Forest]
"""Makes the forest that has these roots and no edges."""


@frozen
class Witness:
    """Vertices of non-zero potential, all on one side, that outnumber their tight neighbours."""

    vertices: tuple[int, ...]


class MatchingOrWitness(Protocol):
    """Algorithm 1's subprocedure."""

    def __call__(self, instance: Instance, potential: Potential, /) -> Matching | Witness:
        """Return tight edges that match every vertex of non-zero potential, or a witness."""
