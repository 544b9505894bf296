import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pdfunc import InvalidInput
from pdfunc.online import Distribution

outcomes = st.integers(0, 3)
samples = st.lists(outcomes, min_size=1, max_size=5)
distributions = samples.map(Distribution.uniform)
kernels = st.tuples(*[distributions] * 4).map(lambda table: table.__getitem__)


@given(outcomes, distributions, kernels, kernels)
def test_monad_laws(outcome, drawn, first, second):
    assert Distribution.pure(outcome).bind(first) == first(outcome)
    assert drawn.bind(Distribution.pure) == drawn
    assert drawn.bind(first).bind(second) == drawn.bind(lambda x: first(x).bind(second))
    assert drawn.map(bool) == drawn.bind(lambda x: Distribution.pure(bool(x)))


@given(samples, kernels)
def test_expectation_and_probability(sample, kernel):
    drawn = Distribution.uniform(sample)
    assert drawn.expectation() == Fraction(sum(sample), len(sample))
    assert drawn.probability(lambda x: x == 2) == Fraction(sample.count(2), len(sample))
    assert drawn.probability(2) == drawn.get(2, 0)
    assert sum(drawn.bind(kernel).values()) == 1
    assert drawn.bind(kernel).expectation() == drawn.expectation(lambda x: kernel(x).expectation())
    assert {pickle.loads(pickle.dumps(drawn))} == {drawn}


def test_given_chances_are_exact_and_sampled_in_proportion():
    coin = Distribution({"heads": Decimal("0.2"), "edge": 0, "tails": Fraction(4, 5)})
    assert dict(coin) == {"heads": Fraction(1, 5), "tails": Fraction(4, 5)}
    assert 160 < Counter(coin.sample(seed=seed) for seed in range(1000))["heads"] < 240
    assert repr(coin) == "<Distribution: 2 outcomes, {'heads': 1/5, 'tails': 4/5}>"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Distribution.uniform([]), "at least one"),
        (lambda: Distribution.uniform(3), "expected a collection"),
        (lambda: Distribution.pure([]), "not hashable"),
        (lambda: Distribution({1: 0.1, 2: 0.9}), "not exactly 1"),
        (lambda: Distribution({1: 2, 2: -1}), "negative"),
        (lambda: Distribution.pure(1).bind(str), "expected a Distribution"),
        (lambda: Distribution.uniform("HT").expectation(), "text, not a number"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InvalidInput, match=message):
        call()
