"""Linear and mixed-integer models for Gurobi or HiGHS, neither of which is imported until it is used."""

from core.milp.backends import describe_backends
from core.milp.memory import require_memory
from core.milp.model import Model, Terms
from core.milp.solver import Listeners, Outcome, Solver, solve

__all__ = ["Listeners", "Model", "Outcome", "Solver", "Terms", "describe_backends", "require_memory", "solve"]
