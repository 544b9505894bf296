"""`python -m pdfunc`."""

import sys

from pdfunc.cli import main

if __name__ == "__main__":
    sys.exit(main())
