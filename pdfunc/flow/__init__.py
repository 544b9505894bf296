"""Minimum-cost flow, and assignment with capacities on top of it."""

from pdfunc.flow.checker import check_flow
from pdfunc.flow.results import Flow, Unbounded, ViolatedCut
from pdfunc.flow.solving import min_cost_flow

__all__ = ["Flow", "Unbounded", "ViolatedCut", "check_flow", "min_cost_flow"]
