"""Edge lists: two ends and perhaps a weight on each row."""

from collections.abc import Sequence

from attrs import frozen

from pdfunc.core.exact import Weight
from pdfunc.io.records import Column, records
from pdfunc.io.rows import Row
from pdfunc.io.table import Table

START = Column("left", ("source", "src", "from", "tail", "origin", "row", "u", "i"))
END = Column("right", ("target", "dst", "to", "head", "destination", "column", "col", "v", "j"))
WEIGHT = Column(
    "weight",
    (
        *("cost", "costs", "w", "value", "score", "price", "profit", "benefit", "utility"),
        *("distance", "length", "time", "duration", "hours", "minutes", "km"),
    ),
    numeric=True,
    optional=True,
    sparse=True,
)


@frozen
class EdgeList:
    """Edges as parallel sequences. `rows[i].error(...)` names the line of edge i.

    A weight is None where its cell is empty, and 1 if the file has no such column. The ends are
    texts; `rows.as_labels` makes ints of numbered ones.
    """

    starts: Sequence[str]
    ends: Sequence[str]
    weights: Sequence[Weight | None]
    rows: Sequence[Row]


def edge_list(table: Table, *, infinite: bool = False) -> EdgeList:
    r"""Read a table as edges, with or without a header. Repeated edges are left to the caller.

    >>> from pdfunc.io.table import Text, parse_table
    >>> edges = edge_list(parse_table(Text("f", "cost;from;to\n2,5;a;b\n")))
    >>> edges.starts, edges.ends, edges.weights
    (['a'], ['b'], [Decimal('2.5')])
    """
    found = records(table, (START, END, WEIGHT))
    weights: Sequence[Weight | None] = [1] * len(found.rows)
    if WEIGHT.name in found:
        at = found.positions[WEIGHT.name]
        if short := next((row for row in found.rows if len(row) <= at), None):
            raise short.error("the weight is missing; an empty cell, if meant, needs its separator")
        weights = [weight for (weight,) in found.numbers(WEIGHT.name, infinite=infinite)]
    return EdgeList(found.texts(START.name), found.texts(END.name), weights, found.rows)
