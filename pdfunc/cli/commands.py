"""The commands. To add one, write its module and give it a line here.

The command `set-cover` is the module `pdfunc.cli.set_cover`, imported only when it is run. The
module's docstring is its help, and it has two functions:

    def configure(parser: ArgumentParser) -> None    # Add the arguments; see `arguments`.
    def run(arguments: Namespace) -> int             # Print the result; see `output`.

`run` returns 0, or 1 if a check failed. It lets pdfunc's errors rise: `running.main` prints them
and sets the exit status.
"""

COMMANDS = {
    "solve": "find an optimal matching, and check its proof",
    "check": "check a saved solution against its file",
    "ranking": "match arrivals online with RANKING",
    "adwords": "allocate queries to bidders with budgets, online",
    "flow": "find a minimum-cost flow, and check its proof",
    "assign": "assign many to one, within capacities",
    "set-cover": "choose cheap sets that hold every element, with a lower bound",
    "vertex-cover": "choose cheap vertices that touch every edge, to within twice the optimum",
    "steiner": "connect terminals cheaply, to within twice the optimum",
    "max-sat": "satisfy weighted clauses, to within 3/4 of the optimum",
    "load-balancing": "spread jobs over machines, to within twice the optimum",
}
