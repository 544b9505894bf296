"""Edits to a solved problem, and the k best matchings."""
