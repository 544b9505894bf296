"""What every online state shares: an identity that is its content."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import TYPE_CHECKING, TypeVar

# At the start nothing has arrived to infer the online labels' type from, so it needs a default.
if TYPE_CHECKING:
    import typing_extensions  # pyright: ignore[reportMissingModuleSource]  # Only its stubs.

    Online = typing_extensions.TypeVar("Online", bound=Hashable, default=Hashable)
else:
    Online = TypeVar("Online", bound=Hashable)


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
