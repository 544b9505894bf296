"""Weighted set cover, and vertex cover as the case of two sets to an element."""
