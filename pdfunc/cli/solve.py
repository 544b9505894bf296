"""Find an optimal matching in a bipartite graph, and check its proof.

FILE is a matrix or an edge list (CSV), an OR-Library file or a DIMACS .asn file.
"""

from argparse import ArgumentParser, Namespace

from pdfunc.cli import arguments as shared
from pdfunc.cli.matchings import COLUMNS, outcome, problem, proof, weighted
from pdfunc.cli.output import aligned, facts, print_csv, print_json, progress_bar, status
from pdfunc.core.objective import Objective
from pdfunc.duality.checker import check
from pdfunc.io.graphs import FORMATS, read_graph
from pdfunc.io.solutions import solution_document
from pdfunc.solving import solve


def configure(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    names = [objective.value for objective in Objective]
    add("file", metavar="FILE", help="the graph, or - for standard input")
    add("--objective", type=shared.name, choices=names, default="min-max-card", metavar="NAME")
    add("--using", type=shared.name, choices=["reference"], metavar="NAME")
    shared.add_output(parser)
    shared.add_reading(parser, FORMATS)


def run(arguments: Namespace) -> int:
    """Solve, check and print."""
    options = shared.read_options(arguments)
    graph = read_graph(arguments.file, format=arguments.format, options=options)
    with progress_bar("solving") as progress:
        solution = solve(graph, arguments.objective, progress=progress)
    if not (verdict := check(graph, solution)):
        return status(verdict)
    if arguments.json:
        print_json(solution_document(solution))
    elif arguments.csv:
        print_csv(COLUMNS, weighted(graph, solution.pairs))
    else:
        print(aligned(COLUMNS, weighted(graph, solution.pairs)), end="\n\n")
        print(facts(problem(graph, solution.objective) | outcome(solution) | proof(solution)))
    return 0
