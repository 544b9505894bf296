"""Files and other libraries' values, in and out."""

from pdfunc.io.options import ReadOptions
from pdfunc.io.text import Assumption

__all__ = [
    "Assumption",
    "ReadOptions",
]
