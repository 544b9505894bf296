"""What every online state shares: a log of its decisions, and an identity that is its content."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import TYPE_CHECKING, Generic, TypeVar

from attrs import frozen

from pdfunc.core.display import show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.graph import Right
from pdfunc.core.labels import LabelMap, hashable
from structures import Backend

Entry = TypeVar("Entry")

# At the start nothing has arrived to infer the online labels' type from, so it needs a default.
if TYPE_CHECKING:
    import typing_extensions  # pyright: ignore[reportMissingModuleSource]  # Only its stubs.

    Online = typing_extensions.TypeVar("Online", bound=Hashable, default=Hashable)
else:
    Online = TypeVar("Online", bound=Hashable)


@frozen(eq=False, repr=False)
class Log(Generic[Right, Entry]):
    """One entry for each arrival, found by its label or read in the order of arrival."""

    numbered: LabelMap[Right, tuple[int, Entry]]

    @staticmethod
    def of(
        backend: Backend, history: tuple[tuple[Online, Entry], ...] = ()
    ) -> "Log[Online, Entry]":
        """Invert `history`. O(n log n)."""
        entries = ((label, (at, entry)) for at, (label, entry) in enumerate(history))
        return Log(LabelMap.of(backend, entries))

    def add(self, label: Right, entry: Entry) -> "Log[Right, Entry]":
        """Record an arrival, and refuse a repeated one. O(log n)."""
        longer = self.numbered.set(hashable(label, "arrival"), (len(self), entry))
        if len(longer) == len(self):
            raise InvalidInput(
                f"arrival {len(self)}: {show(label)} has arrived before; "
                "give each arrival a label of its own, such as its number"
            )
        return Log(longer)

    def entry(self, label: Right) -> Entry:
        """Return what was recorded for an arrival. O(log n)."""
        found = self.numbered.get(hashable(label, "arrival"))
        if found is None:
            raise InvalidInput(f"{show(label)} has not arrived")
        return found[1]

    def history(self) -> tuple[tuple[Right, Entry], ...]:
        """Return each label with its entry, in the order of arrival. O(n log n)."""
        ordered = sorted(self.numbered.items(), key=lambda item: item[1][0])
        return tuple((label, entry) for label, (_, entry) in ordered)

    @property
    def backend(self) -> Backend:
        return self.numbered.backend

    def __len__(self) -> int:
        return len(self.numbered)


class State(ABC):
    """Two states are equal if they hold the same content, whatever their backends."""

    __slots__ = ()

    @abstractmethod
    def _content(self) -> tuple[object, ...]:
        """Return flat, plain data from which the state can be rebuilt. Pickles hold this."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())
