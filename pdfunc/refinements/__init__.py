"""One contract and three implementations, each a refinement of the one before."""
