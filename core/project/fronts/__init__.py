"""Makespan against cost: the plans that cannot be made shorter without costing more."""
