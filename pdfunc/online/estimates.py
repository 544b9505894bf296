"""The mean of bounded samples, with a confidence interval."""

import math
from collections.abc import Sequence
from statistics import NormalDist

from attrs import frozen

from pdfunc.core.display import count, show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Weight, number

FEW_TRIALS = 30


@frozen(repr=False)
class Estimate:
    """A sample `mean`. The true one lies between `low` and `high`, with this `confidence`.

    The interval is the normal approximation. Under 30 trials it is Hoeffding's, which assumes
    nothing of the distribution and is much wider.
    """

    mean: float
    low: float
    high: float
    confidence: float
    trials: int

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.mean:.4f}, {100 * self.confidence:g}% interval "
            f"{self.low:.4f} to {self.high:.4f}, {count(self.trials, 'trial')}>"
        )


@frozen(repr=False)
class RatioEstimate(Estimate):
    """A competitive ratio. `ratios` holds each trial's value over the exact `optimum`."""

    optimum: Weight
    ratios: tuple[float, ...]


def as_confidence(confidence: float) -> float:
    """Return a confidence level, or raise `InvalidInput`."""
    level = number(confidence, "confidence")
    if not (0 < level < 1 and float(level) < 1):
        raise InvalidInput(f"confidence: {show(confidence)} is outside (0, 1); 95% is 0.95")
    return float(level)


def interval(
    samples: Sequence[float], confidence: float, ceiling: float
) -> tuple[float, float, float]:
    """Return the mean of samples from [0, ceiling], and the ends of its interval. O(samples).

    >>> [round(end, 3) for end in interval([0.0, 1.0] * 50, 0.95, 1.0)]
    [0.5, 0.402, 0.598]
    """
    size, tail = len(samples), (1 - confidence) / 2
    mean = min(max(math.fsum(samples) / size, min(samples)), max(samples))  # Despite rounding.
    if size < FEW_TRIALS:
        margin = ceiling * math.sqrt(-math.log(tail) / (2 * size))
    else:
        variance = math.fsum((sample - mean) ** 2 for sample in samples) / (size - 1)
        margin = -NormalDist().inv_cdf(tail) * math.sqrt(variance / size)
    return mean, max(0.0, mean - margin), max(mean, min(ceiling, mean + margin))
