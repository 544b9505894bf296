"""Printing an answer that comes with a lower bound."""

import math
from argparse import Namespace
from collections.abc import Mapping, Sequence
from fractions import Fraction

from pdfunc.cli.output import aligned, facts, print_csv, print_json
from pdfunc.core.exact import Weight


def print_bounded(
    arguments: Namespace,
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    *,
    cost: Weight,
    lower_bound: Weight,
    summary: Mapping[str, object],
    document: Mapping[str, object],
) -> None:
    """Print the JSON `document`, or the rows as CSV, or the rows and the `summary`."""
    if arguments.json:
        print_json({"version": 1, "cost": cost, "lower_bound": lower_bound, **document})
    elif arguments.csv:
        print_csv(header, rows)
    else:
        excess = Fraction(cost) / Fraction(lower_bound) - 1 if cost else 0
        near = f"at most {math.ceil(excess * 1000) / 10}% above the optimum"
        proof = f"checked exactly; the cost is {near if excess else 'optimal'}"
        print(aligned(header, rows), end="\n\n")
        print(facts({**summary, "Cost": cost, "Lower bound": lower_bound, "Certificate": proof}))
