"""Load balancing on unrelated machines, to within twice a proved lower bound."""
