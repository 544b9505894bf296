"""The `pdfunc` command."""

from pdfunc.cli.running import main

__all__ = ["main"]
