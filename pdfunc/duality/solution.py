"""A matching together with the proof that it is optimal."""

from collections.abc import Mapping
from html import escape
from typing import Generic

from attrs import frozen

from pdfunc.core.display import count, digits, few, show
from pdfunc.core.exact import Exact, Weight
from pdfunc.core.graph import Left, Right
from pdfunc.core.labels import FrozenMap
from pdfunc.core.objective import Objective

_TABLE_ROWS = 50


@frozen(repr=False)
class Certificate(Generic[Left, Right]):
    """A dual solution, in the user's labels and units. `check` states what it must satisfy.

    The cover is empty unless the objective asks for maximum cardinality.
    """

    left: Mapping[Left, Exact]
    right: Mapping[Right, Exact]
    offset: Exact = 0
    cover_left: tuple[Left, ...] = ()
    cover_right: tuple[Right, ...] = ()

    def __attrs_post_init__(self) -> None:
        # A converter would hide the label types from type checkers.
        object.__setattr__(self, "left", FrozenMap(self.left))
        object.__setattr__(self, "right", FrozenMap(self.right))

    def __repr__(self) -> str:
        size, offset = len(self.cover_left) + len(self.cover_right), show(self.offset)
        cover = f", a cover of {size}" if size else ""
        return f"<Certificate: left {self.left}, right {self.right}, offset {offset}{cover}>"


@frozen(repr=False)
class Solution(Generic[Left, Right]):
    """An optimal matching, in the order of the left vertices.

    `weight` has the type of the graph's weights and is exact; for floats it is the correctly
    rounded sum.
    """

    pairs: tuple[tuple[Left, Right], ...]
    weight: Weight
    unmatched_left: tuple[Left, ...]
    unmatched_right: tuple[Right, ...]
    objective: Objective
    certificate: Certificate[Left, Right]

    def __repr__(self) -> str:
        pairs = f": {few(self.pairs, 3)}" if self.pairs else ""
        return f"<Solution: {self._summary()}{pairs}>"

    def _summary(self) -> str:
        pairs = count(len(self.pairs), "pair")
        return f"{self.objective.value}, weight {show(self.weight)}, {pairs}"

    def _repr_html_(self) -> str:
        """Return the table that notebooks show."""
        left, right = self.certificate.left, self.certificate.right
        rows = [
            *((a, b, digits(left[a]), digits(right[b])) for a, b in self.pairs[:_TABLE_ROWS]),
            *((a, "—", digits(left[a]), "") for a in self.unmatched_left[:_TABLE_ROWS]),
            *(("—", b, "", digits(right[b])) for b in self.unmatched_right[:_TABLE_ROWS]),
        ][:_TABLE_ROWS]
        hidden = len(left) + len(right) - len(self.pairs) - len(rows)
        cells = ("".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows)
        # The classes keep MathJax from reading a label between dollar signs as a formula.
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{escape(self._summary())}</caption>"
            "<tr><th>left</th><th>right</th><th>left potential</th><th>right potential</th></tr>"
            + "".join(f"<tr>{row}</tr>" for row in cells)
            + (f'<tr><td colspan="4">and {hidden:,} more</td></tr>' if hidden else "")
            + "</table>"
        )
