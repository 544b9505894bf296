"""Linear programs, certificates and their checkers."""
