"""Files and other libraries' values, in and out."""

from pdfunc.io.adapters import (
    from_edge_frame,
    from_frame,
    from_networkx,
    to_dict,
    to_frame,
    to_indices,
)
from pdfunc.io.bids import read_adwords
from pdfunc.io.covers import read_set_cover, read_vertex_cover
from pdfunc.io.formulas import read_formula
from pdfunc.io.graphs import read_graph
from pdfunc.io.networks import read_network
from pdfunc.io.options import ReadOptions
from pdfunc.io.solutions import read_solution, solution_from_json, solution_to_json, write_solution
from pdfunc.io.terminals import read_steiner
from pdfunc.io.text import Assumption

__all__ = [
    "Assumption",
    "ReadOptions",
    "from_edge_frame",
    "from_frame",
    "from_networkx",
    "read_adwords",
    "read_formula",
    "read_graph",
    "read_network",
    "read_set_cover",
    "read_solution",
    "read_steiner",
    "read_vertex_cover",
    "solution_from_json",
    "solution_to_json",
    "to_dict",
    "to_frame",
    "to_indices",
    "write_solution",
]
