"""The finite probability monad, with exact probabilities. It stands for the paper's Giry monad."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import accumulate, islice
from typing import TypeVar, final

from pdfunc.core.display import count, show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Weight, number
from pdfunc.core.labels import entries, hashable, listed
from pdfunc.online.seeds import uniforms

Outcome = TypeVar("Outcome", bound=Hashable)
Other = TypeVar("Other", bound=Hashable)


@final
class Distribution(Mapping[Outcome, Fraction]):
    """A read-only mapping from hashable outcomes to positive Fractions that sum to 1.

    >>> die = Distribution.uniform(range(1, 7))
    >>> total = die.bind(lambda first: die.map(lambda second: first + second))
    >>> total[7], total.probability(lambda pips: pips > 10), total.expectation()
    (Fraction(1, 6), Fraction(1, 12), Fraction(7, 1))
    """

    __slots__ = ("_chances",)

    def __init__(self, chances: Mapping[Outcome, Weight]) -> None:
        given = [
            (outcome, _chance(outcome, chance)) for outcome, chance in entries(chances, "chances")
        ]
        if (total := sum(chance for _, chance in given)) != 1:
            raise InvalidInput(
                f"the probabilities sum to {show(total)}, not exactly 1; floats seldom do, "
                "so give Fractions or Decimals"
            )
        self._chances: Mapping[Outcome, Fraction] = _merged(
            pair for pair in given if pair[1]
        )._chances

    @staticmethod
    def pure(outcome: Other) -> "Distribution[Other]":
        """Return the distribution in which this outcome is certain. O(1)."""
        return _merged([(outcome, Fraction(1))])

    @staticmethod
    def uniform(outcomes: Iterable[Other]) -> "Distribution[Other]":
        """Return the distribution of a fair choice. A repeated outcome counts each time. O(n)."""
        # As for `random.choice`, text is a choice among its characters.
        given = listed(iter(outcomes) if isinstance(outcomes, Iterable) else outcomes, "outcomes")
        if not given:
            raise InvalidInput("outcomes: there must be at least one to choose from")
        times = Counter(hashable(outcome, "outcome") for outcome in given)
        return _merged((outcome, Fraction(seen, len(given))) for outcome, seen in times.items())

    def map(self, function: Callable[[Outcome], Other]) -> "Distribution[Other]":
        """Return the distribution of `function(outcome)`. O(n)."""
        return _merged((function(outcome), chance) for outcome, chance in self._chances.items())

    def bind(self, then: "Callable[[Outcome], Distribution[Other]]") -> "Distribution[Other]":
        """Draw an outcome, and then draw from `then(outcome)`. Linear in all their outcomes."""
        return _merged(
            (second, chance * conditional)
            for first, chance in self._chances.items()
            for second, conditional in _as_distribution(then(first))._chances.items()
        )

    def expectation(self, measure: Callable[[Outcome], Weight] | None = None) -> Fraction:
        """Return the exact mean of `measure(outcome)`, or of the outcomes themselves. O(n)."""

        def measured(outcome: Outcome) -> Weight:
            value = outcome if measure is None else measure(outcome)
            return number(value, lambda: f"the measure of {show(outcome)}")

        terms = (chance * Fraction(value) for value, chance in self.map(measured).items())
        return sum(terms, Fraction(0))

    def probability(self, event: Callable[[Outcome], object] | Outcome) -> Fraction:
        """Return the chance that a predicate holds, in O(n), or of one outcome, in O(1)."""
        if callable(event):
            return self.expectation(lambda outcome: 1 if event(outcome) else 0)
        return self._chances.get(hashable(event, "outcome"), Fraction(0))

    def sample(self, *, seed: int) -> Outcome:
        """Return the outcome that a seed draws, given the order of the outcomes. O(n)."""
        (draw,) = uniforms(1, seed)
        return tuple(self)[bisect_right(tuple(accumulate(self.values())), Fraction(draw))]

    def __getitem__(self, outcome: Outcome) -> Fraction:
        return self._chances[outcome]

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self._chances)

    def __len__(self) -> int:
        return len(self._chances)

    def __hash__(self) -> int:
        return hash(frozenset(self._chances.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return Distribution, (self._chances,)

    def __repr__(self) -> str:
        first = ", ".join(
            f"{show(outcome)}: {_short(self[outcome])}" for outcome in islice(self, 2)
        )
        return (
            f"<Distribution: {count(len(self), 'outcome')}, {{{first}{', ...' * (len(self) > 2)}}}>"
        )


def _short(chance: Fraction) -> str:
    return str(chance) if chance.denominator < 10**12 else f"{float(chance):.6g}"


def _chance(outcome: object, given: Weight) -> Fraction:
    chance = Fraction(number(given, lambda: f"the probability of {show(outcome)}"))
    if chance < 0:
        raise InvalidInput(f"the probability of {show(outcome)}: {show(given)} is negative")
    return chance


def _as_distribution(given: Distribution[Other]) -> Distribution[Other]:
    if not isinstance(given, Distribution):
        raise InvalidInput(f"bind: expected a Distribution, not {show(given)}; map takes outcomes")
    return given


def _merged(chances: Iterable[tuple[Other, Fraction]]) -> Distribution[Other]:
    """Add up the chances of equal outcomes. They must be positive, and sum to 1."""
    # Bulk construction: no one sees the table until it is complete.
    table: dict[Other, Fraction] = {}
    for outcome, chance in chances:
        known = table.get(hashable(outcome, "outcome"))
        table[outcome] = chance if known is None else known + chance
    built: Distribution[Other] = Distribution.__new__(Distribution)
    built._chances = table
    return built
