"""HiGHS as a back end."""

from typing import Any

import highspy
import numpy as np

from core.arrays import Floats
from core.errors import SolverError
from core.milp.engine import TOLERANCE, Answer, Ending, Mailbox
from core.milp.model import Columns, Rows

_PROBING = 1 << 15
_DEVEX = 1
_STATUS = highspy.HighsModelStatus
_ENDINGS = {
    _STATUS.kOptimal: Ending.OPTIMAL,
    _STATUS.kInfeasible: Ending.INFEASIBLE,
    _STATUS.kUnbounded: Ending.UNBOUNDED,
    _STATUS.kUnboundedOrInfeasible: Ending.INFEASIBLE_OR_UNBOUNDED,
    _STATUS.kTimeLimit: Ending.STOPPED,
    _STATUS.kInterrupt: Ending.STOPPED,
}


def version() -> str:
    return highspy.Highs().version()


class Engine:
    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._set(output_flag=False, log_to_console=False)
        self._set(mip_rel_gap=0.0, mip_abs_gap=TOLERANCE, mip_feasibility_tolerance=TOLERANCE)

    def extend(self, columns: Columns, rows: Rows) -> None:
        highs, matrix, none = self._highs, rows.matrix, np.zeros(0, np.int32)
        if highs.getNumRow():  # New rows would make it recompute every steepest-edge weight.
            self._set(simplex_dual_edge_weight_strategy=_DEVEX)
        whole = (highs.getNumCol() + np.flatnonzero(columns.integer)).astype(np.int32)
        _accepted(highs.addCols(len(columns.cost), *columns[:3], 0, none, none, np.zeros(0)))
        if len(whole):
            _accepted(highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8)))
        entries = matrix.nnz, matrix.indptr, matrix.indices, matrix.data
        _accepted(highs.addRows(len(rows.lower), rows.lower, rows.upper, *entries))

    def run(self, mailbox: Mailbox, integer: bool, start: Floats | None) -> Answer:
        highs, limits = self._highs, mailbox.limits
        # An LP's time limit counts the earlier runs of the same model too.
        spent = 0.0 if integer else highs.getRunTime()
        self._set(time_limit=spent + limits.remaining, output_flag=mailbox.logging)
        self._set(threads=limits.threads, random_seed=limits.seed % (2**31 - 1))
        self._set(presolve_rule_off=0 if mailbox.probing else _PROBING)
        if integer and start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        self._listen(mailbox, integer)
        try:
            highs.run()
        finally:
            highs.clearCallbacks()
            # The pool belongs to this thread, and on Windows a thread that ends with a live pool hangs.
            highspy.Highs.resetGlobalScheduler(True)
        return self._answer(integer)

    def interrupt(self) -> None:
        # Presolve makes no callbacks, but it does watch the clock.
        self._highs.setOptionValue("time_limit", 0.0)

    def close(self) -> None:
        self._highs.clear()

    def _set(self, **options: float) -> None:
        for name, value in options.items():
            if self._highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
                raise SolverError(f"HiGHS does not accept {value} for {name}.")

    def _listen(self, mailbox: Mailbox, integer: bool) -> None:
        def poll(event: Any) -> None:
            event.interrupt(mailbox.must_stop())

        highs = self._highs
        for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
            callback.subscribe(poll)
        if integer:
            highs.cbMipInterrupt.subscribe(lambda event: mailbox.post_bound(event.data_out.mip_dual_bound))
            highs.cbMipImprovingSolution.subscribe(
                lambda event: mailbox.post_solution(np.array(event.data_out.mip_solution))
            )
        if mailbox.logging:
            highs.cbLogging.subscribe(lambda event: mailbox.post_log(event.message))

    def _answer(self, integer: bool) -> Answer:
        highs = self._highs
        status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
        if status not in _ENDINGS:
            raise SolverError(f"HiGHS failed on the model ({highs.modelStatusToString(status)}).")
        ending = _ENDINGS[status]
        if not integer:
            if ending is not Ending.OPTIMAL:
                return Answer(ending)
            return Answer(ending, np.array(solution.col_value), duals=np.array(solution.row_dual))
        found = ending is Ending.OPTIMAL or info.primal_solution_status == highspy.kSolutionStatusFeasible
        bound = info.mip_dual_bound if info.valid else -np.inf
        return Answer(ending, np.array(solution.col_value) if found else None, bound)


def _accepted(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model: its numbers are too large. Try a larger unit of cost.")
