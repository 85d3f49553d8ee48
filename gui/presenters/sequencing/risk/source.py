"""The worst case that several pages of the Risk tab start from."""

from collections.abc import Callable

from core.lazy import Lazy
from gui.shell.state import State
from robust.sequencing.model import Plan, Sequencing, WorstCase

_PRICE = Lazy("robust.sequencing.sweep:priced_plan")


class WorstCaseSource:
    """A plan's worst case. Plans that were chosen without one are priced once, in a worker."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._priced: tuple[Plan, WorstCase] | None = None

    def ask(
        self,
        instance: Sequencing,
        plan: Plan,
        done: Callable[[WorstCase], object],
        failed: Callable[[str], object],
        key: object,
    ) -> None:
        def keep(priced: Plan) -> None:
            assert priced.worst_case
            self._priced = plan, priced.worst_case
            done(priced.worst_case)

        if plan.worst_case:
            done(plan.worst_case)
        elif self._priced and self._priced[0] is plan:
            done(self._priced[1])
        else:
            self._state.analyse(_PRICE, instance, plan.order, done=keep, failed=failed, key=key)
