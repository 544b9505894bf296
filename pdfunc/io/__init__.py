"""Files and other libraries' values, in and out."""

from pdfunc.io.graphs import read_graph
from pdfunc.io.options import ReadOptions
from pdfunc.io.solutions import read_solution, solution_from_json, solution_to_json, write_solution
from pdfunc.io.text import Assumption

__all__ = [
    "Assumption",
    "ReadOptions",
    "read_graph",
    "read_solution",
    "solution_from_json",
    "solution_to_json",
    "write_solution",
]
