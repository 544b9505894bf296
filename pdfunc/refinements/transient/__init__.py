"""The refinement onto private mutable arrays. No caller can observe the mutation."""

from pdfunc.refinements.transient.solver import Transient

__all__ = ["Transient"]
