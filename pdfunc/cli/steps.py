"""How `solve --trace` shows a step of the Hungarian method."""

from collections.abc import Hashable, Mapping, Sequence

from pdfunc.cli.output import facts, listing
from pdfunc.core.exact import Exact
from pdfunc.io.json_values import dump_label
from pdfunc.io.solutions import matching_document
from pdfunc.io.writing import cell_text, number_text
from pdfunc.refinements.tracing import Step


def step_text(step: Step[Hashable, Hashable]) -> str:
    """Describe a state: in full for the top loop, and with its forest for the search."""
    dual = {
        "  left potentials": _potentials(step.left),
        "  right potentials": _potentials(step.right),
        **({"  offset": step.offset} if step.offset else {}),
    }
    values = f"dual value {number_text(step.dual_value)}"
    if step.phase == "top":
        title = f"Iteration {step.iteration}: weight {number_text(step.weight)}, {values}"
        return f"{title}\n{facts({'  matching': _edges(step.pairs), **dual})}"
    forest = {"  roots": listing(step.roots), "  forest": _edges(step.forest)}
    return f"Search: {values}\n{facts(forest | dual)}"


def _edges(edges: Sequence[tuple[Hashable, Hashable]]) -> str:
    return listing([f"({cell_text(a)}, {cell_text(b)})" for a, b in edges])


def _potentials(potentials: Mapping[Hashable, Exact]) -> str:
    return listing([f"{cell_text(label)} = {number_text(p)}" for label, p in potentials.items()])


def step_document(step: Step[Hashable, Hashable]) -> dict[str, object]:
    """Return the JSON object of a state, with nothing cut short."""
    return {
        "phase": step.phase,
        "iteration": step.iteration,
        **matching_document(step.pairs, step.weight),
        "dual_value": step.dual_value,
        "left": [[dump_label(label), potential] for label, potential in step.left.items()],
        "right": [[dump_label(label), potential] for label, potential in step.right.items()],
        "offset": step.offset,
        "roots": list(map(dump_label, step.roots)),
        "forest": [[dump_label(a), dump_label(b)] for a, b in step.forest],
    }
