"""The offline algorithms."""
