"""Printing an answer that comes with a lower bound."""

import math
from argparse import Namespace
from collections.abc import Mapping, Sequence
from fractions import Fraction

from pdfunc.cli.output import aligned, facts, print_csv, print_json
from pdfunc.core.exact import Weight


def how_near(name: str, value: Weight, lower_bound: Weight) -> str:
    """Say what a checked lower bound proves of a value."""
    excess = Fraction(value) / Fraction(lower_bound) - 1 if value else 0
    near = f"at most {math.ceil(excess * 1000) / 10}% above the optimum"
    return f"checked exactly; the {name} is {near if excess else 'optimal'}"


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
        proof = how_near("cost", cost, lower_bound)
        print(aligned(header, rows), end="\n\n")
        print(facts({**summary, "Cost": cost, "Lower bound": lower_bound, "Certificate": proof}))
