"""Gurobi as a back end, and the state of its licence."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache
from typing import Any, NamedTuple

import gurobipy
import numpy as np
from gurobipy import GRB

from core.arrays import Floats, Ints
from core.errors import SolverError
from core.milp.engine import TOLERANCE, Answer, Ending, Mailbox
from core.milp.model import Columns, Rows

SIZE_LIMIT = 2000
"""The most variables, and the most rows, that the licence bundled with gurobipy allows."""

_ENDINGS = {
    GRB.OPTIMAL: Ending.OPTIMAL,
    GRB.INFEASIBLE: Ending.INFEASIBLE,
    GRB.UNBOUNDED: Ending.UNBOUNDED,
    GRB.INF_OR_UNBD: Ending.INFEASIBLE_OR_UNBOUNDED,
    GRB.TIME_LIMIT: Ending.STOPPED,
    GRB.INTERRUPTED: Ending.STOPPED,
}
_WAY_OUT = "Choose the HiGHS back end (--backend highs), which needs no licence."


class Licence(NamedTuple):
    full: bool
    state: str


def version() -> str:
    return ".".join(map(str, gurobipy.gurobi.version()))


@cache
def licence() -> Licence:
    """Gurobi tells a size-limited licence from a full one only by refusing to solve."""
    try:
        with _environment() as environment, gurobipy.Model(env=environment) as model:
            model.addMVar(SIZE_LIMIT + 1)
            model.optimize()
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            return Licence(False, f"size-limited licence, up to {SIZE_LIMIT:,} variables and rows")
        return Licence(False, f"no usable licence ({error})")
    return Licence(True, "full licence")


def _environment() -> gurobipy.Env:
    # Given at the start, these also silence the licence banner.
    return gurobipy.Env(params={"OutputFlag": 0, "LogToConsole": 0})


class Engine:
    """Each has an environment of its own, since threads may not share one."""

    def __init__(self) -> None:
        try:
            self._environment = _environment()
            self._model: Any = gurobipy.Model(env=self._environment)
        except gurobipy.GurobiError as error:
            raise SolverError(f"Gurobi has no usable licence ({error}). {_WAY_OUT}") from error
        self._row_count = 0
        self._sources: list[Ints] = []  # Our row behind each of Gurobi's; a range becomes two.

    def extend(self, columns: Columns, rows: Rows) -> None:
        model, equal = self._model, rows.lower == rows.upper
        kinds = np.where(columns.integer, GRB.INTEGER, GRB.CONTINUOUS)
        with self._explained():
            model.addMVar(len(kinds), lb=columns.lower, ub=columns.upper, obj=columns.cost, vtype=kinds)
            model.update()
            for sense, side, chosen in (
                (GRB.EQUAL, rows.upper, equal),
                (GRB.LESS_EQUAL, rows.upper, ~equal & (rows.upper < np.inf)),
                (GRB.GREATER_EQUAL, rows.lower, ~equal & (rows.lower > -np.inf)),
            ):
                numbers = np.flatnonzero(chosen)
                self._sources.append(self._row_count + numbers)
                if len(numbers):
                    model.addMConstr(rows.matrix[numbers], None, sense, side[numbers])
            model.update()
        self._row_count += len(equal)

    def run(self, mailbox: Mailbox, integer: bool, start: Floats | None) -> Answer:
        model, limits = self._model, mailbox.limits
        variables, best = model.getVars(), np.inf

        def listen(_: object, where: int) -> None:
            nonlocal best
            if where == GRB.Callback.MIPSOL:
                # Gurobi also announces solutions that are no better than its incumbent.
                if (objective := model.cbGet(GRB.Callback.MIPSOL_OBJ)) < best:
                    best = objective
                    mailbox.post_solution(np.array(model.cbGetSolution(variables)))
            elif where == GRB.Callback.MIP:
                mailbox.post_bound(_bound(model.cbGet(GRB.Callback.MIP_OBJBND)))
            elif where == GRB.Callback.MESSAGE and mailbox.logging:
                mailbox.post_log(model.cbGet(GRB.Callback.MSG_STRING))
            if mailbox.must_stop():
                model.terminate()

        with self._explained():
            for name, value in {
                "OutputFlag": int(mailbox.logging),
                "TimeLimit": limits.remaining,
                "Threads": limits.threads,
                "Seed": limits.seed % GRB.MAXINT,
                "MIPGap": 0.0,
                "MIPGapAbs": TOLERANCE,
                "FeasibilityTol": TOLERANCE,
                "IntFeasTol": TOLERANCE,
            }.items():
                model.setParam(name, value)
            if integer and start is not None:
                model.setAttr("Start", variables, start.tolist())
            model.optimize(listen)
            return self._answer(integer)

    def interrupt(self) -> None:
        self._model.terminate()

    def close(self) -> None:
        with closing(self._environment):
            self._model.close()

    def _answer(self, integer: bool) -> Answer:
        model = self._model
        if model.Status not in _ENDINGS:
            raise SolverError(f"Gurobi failed on the model (status {model.Status}).")
        ending = _ENDINGS[model.Status]
        if integer and ending in (Ending.OPTIMAL, Ending.STOPPED):
            values = np.array(model.getAttr("X")) if model.SolCount else None
            return Answer(ending, values, _bound(getattr(model, "ObjBound", -np.inf)))
        if ending is not Ending.OPTIMAL:
            return Answer(ending)
        duals = np.zeros(self._row_count)
        np.add.at(duals, np.concatenate(self._sources), model.getAttr("Pi"))
        return Answer(ending, np.array(model.getAttr("X")), duals=duals)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except gurobipy.GurobiError as error:
            if error.errno != GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise SolverError(f"Gurobi failed on the model ({error}). {_WAY_OUT}") from error
            raise SolverError(
                f"Gurobi's size-limited licence allows {SIZE_LIMIT:,} variables and as many rows, but this "
                f"model has {self._model.NumVars:,} variables and {self._model.NumConstrs:,} rows. {_WAY_OUT}"
            ) from error


def _bound(value: float) -> float:
    """Gurobi writes "no bound" as a large finite number."""
    return -np.inf if abs(value) >= GRB.INFINITY else value
