"""Robust sequencing: commit to an order of jobs on one machine before costs are known."""
