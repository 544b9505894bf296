"""Linear programs, certificates and their checkers. Nothing here imports a solver."""

from pdfunc.duality.linear import Form, LinearProgram, complementary_slackness, weak_duality
from pdfunc.duality.matchings import (
    Vertex,
    as_vectors,
    cardinality_program,
    incidence_matrix,
    leaving_edges,
    matching_vector,
    max_weight_program,
    neighbourhood,
    perfect_program,
    potential_vector,
    slack,
    tight_subgraph,
    vertex_weighted_program,
)

__all__ = [
    "Form",
    "LinearProgram",
    "Vertex",
    "as_vectors",
    "cardinality_program",
    "complementary_slackness",
    "incidence_matrix",
    "leaving_edges",
    "matching_vector",
    "max_weight_program",
    "neighbourhood",
    "perfect_program",
    "potential_vector",
    "slack",
    "tight_subgraph",
    "vertex_weighted_program",
    "weak_duality",
]
