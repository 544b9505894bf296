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
}
