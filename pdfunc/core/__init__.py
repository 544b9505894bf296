"""What every algorithm stands on. The loop combinators are public, for parts of your own."""

from pdfunc.core.loop import Continue, Done, fold, iterate, loop

__all__ = ["Continue", "Done", "fold", "iterate", "loop"]
