import gzip
import pickle
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path

import pytest

from pdfunc import approximate, check, flow, online
from tests.stored import values

FILES = sorted(Path(__file__).parent.glob("*.pickle.gz"))


def test_this_release_has_its_file():
    assert f"{version('pdfunc')}.pickle.gz" in [file.name for file in FILES]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_stored_values_open_whole_and_go_on_working(file):
    old, new = pickle.loads(gzip.decompress(file.read_bytes())), values.values()
    for name, value in old.items():
        assert type(value) is type(new[name]) and repr(value), name
    for name in ("graph", "array graph", "solvers", "program", "ranking", "adwords", "trees"):
        assert old[name] == new[name], name
    assert check(old["graph"], old["solution"]) and check(old["graph"], old["step"].resume())
    assert check(old["priced"].net_graph, old["priced"].net_solution)
    assert old["dynamic"].forced == (("a", 0),) and old["dynamic"].remove_left("c").weight == 4
    assert old["infeasible"].vertices == (0, 1, 2) and len(old["not optimal"].better) == 2
    assert len(old["ranking"].arrive("r", ["a", "b"]).pairs) == 2
    assert online.check_adwords(values.BUDGETS, values.QUERIES, old["adwords run"])
    assert old["distribution"].expectation(len) == Fraction(2)
    assert flow.check_flow({"s": 1, "t": -1}, values.ARCS, old["flow"])
    assert flow.check_flow({"s": 3, "t": -3}, values.ARCS, old["cut"])
    assert approximate.check_steiner_tree([(1, 2, 3), (2, 3, 4)], [1, 3], old["tree"])
    for name in ("RED_BLACK", "PYRSISTENT", "SORTED_CONTAINERS", "LIST_MODEL"):
        backend, table, members, queue = old[name]
        assert backend is new[name][0]
        assert (table.get(1), list(members), queue.extract_min()[:2]) == (2, [1], (1, 2))
