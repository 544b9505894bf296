"""What every checker returns."""

from collections.abc import Iterable
from itertools import islice

from attrs import frozen

MAX_VIOLATIONS = 100


@frozen(repr=False)
class Verdict:
    """The conditions that a proof breaks, in words. It is true when there are none."""

    violations: tuple[str, ...] = ()

    @staticmethod
    def of(violations: Iterable[str]) -> "Verdict":
        """Keep the first `MAX_VIOLATIONS`, and look for no more."""
        return Verdict(tuple(islice(violations, MAX_VIOLATIONS)))

    @property
    def ok(self) -> bool:
        """Whether the proof holds."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        more = f" (and {len(self.violations) - 1} more)" if len(self.violations) > 1 else ""
        return "<Verdict: ok>" if self.ok else f"<Verdict: {self.violations[0]}{more}>"
