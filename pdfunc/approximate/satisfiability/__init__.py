"""Weighted MaxSAT, to within 3/4 of a proved upper bound."""
