"""Check that a saved solution is optimal for a graph. No solver is run.

SOLUTION is the output of `pdfunc solve FILE --json`. Read FILE with the same flags as then.
"""

from argparse import ArgumentParser, Namespace

from pdfunc.cli import arguments as shared
from pdfunc.cli.matchings import outcome, problem, proof
from pdfunc.cli.output import facts, print_json, status
from pdfunc.duality.checker import check
from pdfunc.io.graphs import FORMATS, read_graph
from pdfunc.io.solutions import VERSION, read_solution


def configure(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", metavar="FILE", help="the graph, or - for standard input")
    parser.add_argument("solution", metavar="SOLUTION", help="the JSON, or - for standard input")
    shared.add_output(parser, csv=False)
    shared.add_reading(parser, FORMATS)


def run(arguments: Namespace) -> int:
    """Read both files, check and print."""
    shared.one_standard_input(arguments.file, arguments.solution)
    options = shared.read_options(arguments)
    graph = read_graph(arguments.file, format=arguments.format, options=options)
    solution = read_solution(arguments.solution)
    verdict = check(graph, solution)
    if arguments.json:
        print_json({"version": VERSION, "ok": verdict.ok, "violations": verdict.violations})
    elif verdict:
        print(facts(problem(graph, solution.objective) | outcome(solution) | proof(solution)))
    else:
        print(facts(problem(graph, solution.objective) | {"Certificate": "REFUSED"}))
    return status(verdict)
