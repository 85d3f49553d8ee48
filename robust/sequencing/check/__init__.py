"""Confirms a plan from the instance alone. It shares no code with the solvers, so as not to share a fault."""

from robust.sequencing.check.claims import check

__all__ = ["check"]
