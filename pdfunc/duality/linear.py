"""Exact sparse linear programs, weak duality and complementary slackness.

Variables and constraints have any hashable names. A vector maps names to numbers, and an absent
name stands for 0. The dual's variables are the primal's constraints.
"""

from collections.abc import Hashable, Iterator, Mapping
from enum import Enum
from itertools import groupby
from typing import Generic, TypeVar

from attrs import frozen

from pdfunc.core.display import count, show
from pdfunc.core.errors import InvalidInput
from pdfunc.core.exact import Exact, Weight, exact, number
from pdfunc.core.labels import FrozenMap, Label, entries
from pdfunc.duality.verdict import Verdict

Variable = TypeVar("Variable", bound=Hashable)
Constraint = TypeVar("Constraint", bound=Hashable)


class Form(Enum):
    """The paper's forms. The first two are each other's duals, and so are the last two."""

    MAX_AT_MOST = "max cx with Ax ≤ b, x ≥ 0"
    MIN_AT_LEAST = "min cx with Ax ≥ b, x ≥ 0"
    MIN_EQUAL = "min cx with Ax = b, x ≥ 0"
    MAX_FREE = "max cx with Ax ≤ b"

    @property
    def maximises(self) -> bool:
        """Whether a greater value is better."""
        return self in (Form.MAX_AT_MOST, Form.MAX_FREE)

    @property
    def dual(self) -> "Form":
        """The form of the dual program."""
        return list(Form)[list(Form).index(self) ^ 1]


def _vector(
    values: Mapping[Label, Weight], what: str, known: Mapping[Label, object] | None = None
) -> FrozenMap[Label, Exact]:
    given = entries(values, what)
    for name, _ in given:
        if known is not None and name not in known:
            raise InvalidInput(f"{what}: {show(name)} is not a variable of the program")
    return FrozenMap(
        {name: exact(number(value, f"{what}, at {show(name)}")) for name, value in given}
    )


def _dot(one: Mapping[Label, Exact], other: Mapping[Label, Exact]) -> Exact:
    return sum(value * other.get(name, 0) for name, value in one.items())


@frozen(repr=False)
class LinearProgram(Generic[Variable, Constraint]):
    """A program in one of the paper's forms: c is `objective`, A is `matrix`, b is `bounds`.

    >>> program = LinearProgram.of(
    ...     Form.MAX_AT_MOST, {"x": 3, "y": 2}, {"wood": {"x": 2, "y": 1}}, {"wood": 4}
    ... )
    >>> program.value({"y": 4}), program.dual().value({"wood": 2})
    (8, 8)
    """

    form: Form
    objective: Mapping[Variable, Exact]
    matrix: Mapping[Constraint, Mapping[Variable, Exact]]
    bounds: Mapping[Constraint, Exact]

    @staticmethod
    def of(
        form: Form,
        objective: Mapping[Variable, Weight],
        matrix: Mapping[Constraint, Mapping[Variable, Weight]],
        bounds: Mapping[Constraint, Weight],
    ) -> "LinearProgram[Variable, Constraint]":
        """Validate a program. `objective` names every variable, and `bounds` every constraint."""
        if not isinstance(form, Form):
            raise InvalidInput(f"form: {show(form)} is not a Form")
        prices, limits = _vector(objective, "the objective"), _vector(bounds, "the bounds")
        for name, _ in entries(matrix, "the matrix"):
            if name not in limits:
                raise InvalidInput(f"the matrix: row {show(name)} has no bound")
        rows = {name: _vector(matrix.get(name, {}), f"row {show(name)}", prices) for name in limits}
        return LinearProgram(form, prices, FrozenMap(rows), limits)

    def dual(self) -> "LinearProgram[Constraint, Variable]":
        """Return the dual program, whose own dual is this one. O(entries · log entries)."""
        position = {variable: at for at, variable in enumerate(self.objective)}
        cells = sorted(
            (
                (variable, name, a)
                for name, row in self.matrix.items()
                for variable, a in row.items()
            ),
            key=lambda cell: position[cell[0]],
        )
        columns = {
            variable: FrozenMap((name, a) for _, name, a in group)
            for variable, group in groupby(cells, lambda cell: cell[0])
        }
        transposed = FrozenMap({name: columns.get(name, FrozenMap()) for name in self.objective})
        return LinearProgram(self.form.dual, self.bounds, transposed, self.objective)

    def value(self, vector: Mapping[Variable, Weight]) -> Exact:
        """Return cx."""
        return _dot(_vector(vector, "the vector", self.objective), self.objective)

    def times(self, vector: Mapping[Variable, Weight]) -> Mapping[Constraint, Exact]:
        """Return Ax."""
        values = _vector(vector, "the vector", self.objective)
        return FrozenMap({name: _dot(row, values) for name, row in self.matrix.items()})

    def feasible(self, vector: Mapping[Variable, Weight]) -> Verdict:
        """Check every constraint, and the signs of the variables."""
        return Verdict.of(self._violations(vector))

    def _violations(self, vector: Mapping[Variable, Weight]) -> Iterator[str]:
        for name, total in self.times(vector).items():
            bound = self.bounds[name]
            if total > bound and self.form is not Form.MIN_AT_LEAST:
                yield f"constraint {show(name)}: {show(total)} exceeds {show(bound)}"
            if total < bound and not self.form.maximises:
                yield f"constraint {show(name)}: {show(total)} falls short of {show(bound)}"
        if self.form is not Form.MAX_FREE:
            yield from (f"variable {show(name)} is negative" for name in vector if vector[name] < 0)

    def __repr__(self) -> str:
        sizes = count(len(self.objective), "variable"), count(len(self.bounds), "constraint")
        return f"<LinearProgram: {self.form.value}; {sizes[0]}, {sizes[1]}>"


def weak_duality(
    program: LinearProgram[Variable, Constraint],
    primal: Mapping[Variable, Weight],
    dual: Mapping[Constraint, Weight],
) -> Exact:
    """Return the gap between a feasible primal and a feasible dual. It is never negative.

    So neither is further than this from its optimum. An infeasible vector is `InvalidInput`.
    """
    other = program.dual()
    for name, verdict in (("primal", program.feasible(primal)), ("dual", other.feasible(dual))):
        if not verdict:
            raise InvalidInput(f"the {name} vector is not feasible: {verdict.violations[0]}")
    gap = other.value(dual) - program.value(primal)
    return gap if program.form.maximises else -gap


def complementary_slackness(
    program: LinearProgram[Variable, Constraint],
    primal: Mapping[Variable, Weight],
    dual: Mapping[Constraint, Weight],
    delta: Weight = 0,
) -> Verdict:
    """Check that ((1 − δ)Ax − b)·y = 0 and (1 − δ)(Aᵀy − c)·x = 0, which give (1 − δ)cx = by.

    If (1 − δ)x and y are also feasible, then both are optimal.
    """
    factor, other = 1 - exact(number(delta, "delta")), program.dual()
    ax, aty = program.times(primal), other.times(dual)
    x, y = _vector(primal, "the vector"), _vector(dual, "the vector")
    products = {
        "((1 − δ)Ax − b)·y": factor * _dot(y, ax) - _dot(y, program.bounds),
        "(1 − δ)(Aᵀy − c)·x": factor * (_dot(x, aty) - _dot(x, program.objective)),
    }
    return Verdict.of(
        f"{name} is {show(value)}, not 0" for name, value in products.items() if value
    )
