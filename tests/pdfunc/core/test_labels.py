import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pdfunc.core.labels import FrozenMap, LabelMap
from structures.backends import RED_BLACK

LABELS = [-1, -2, "a", None, (1, "b")]  # −1 and −2 have the same hash.


@given(st.lists(st.tuples(st.sampled_from(LABELS), st.none() | st.integers())))
def test_a_label_map_agrees_with_a_dict(updates):
    ours, model = LabelMap.of(RED_BLACK), {}
    for label, value in updates:
        ours = ours.discard(label) if value is None else ours.set(label, value)
        model = {key: v for key, v in (model | {label: value}).items() if v is not None}
    ours = pickle.loads(pickle.dumps(ours))
    assert dict(ours.items()) == model and len(ours) == len(model)
    assert [(k in ours, ours.get(k)) for k in LABELS] == [
        (k in model, model.get(k)) for k in LABELS
    ]


def test_a_frozen_map_is_a_value():
    source = {"a": 1}
    frozen = FrozenMap(source)
    source["a"] = 2
    assert frozen == {"a": 1} and hash(frozen) == hash(pickle.loads(pickle.dumps(frozen)))
    with pytest.raises(TypeError):
        frozen["a"] = 3
