"""An order made by hand from a run's, or from the listed one, and priced in the worker at every step."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from core.lazy import Lazy
from gui.shell.state import State
from robust.sequencing.model import Plan, Sequencing

Order = tuple[str, ...]
_PRICE = Lazy("robust.sequencing.analysis:price_order")
_WARM_UP = Lazy("robust.sequencing.analysis:warm_up")


class Step(NamedTuple):
    """A step has no plan only while no order so far could run, so that such an order can be mended."""

    order: Order
    plan: Plan | None


class Draft(QObject):
    """Each run keeps its own steps, so that looking at another run loses nothing."""

    changed = Signal()

    def __init__(self, state: State, parent: QObject) -> None:
        super().__init__(parent)
        self.pending: Order | None = None
        self.refusal = ""
        self.keeping = False
        self._state = state
        self._subject: object = None
        self._steps: dict[object, list[Step]] = {}
        self._priced: Plan | None = None
        self._warm = False
        state.plan_changed.connect(self._follow)
        state.failed.connect(self._stop_keeping)
        self._follow()

    @property
    def instance(self) -> Sequencing | None:
        instance = self._state.run.instance if self._state.run else self._state.instance
        return instance if isinstance(instance, Sequencing) else None

    @property
    def steps(self) -> list[Step]:
        return self._steps.get(self._subject, [])

    @property
    def plan(self) -> Plan | None:
        """The plan on show, whether made by hand or the run's."""
        return (self.steps[-1].plan if self.steps else None) or self._runs_plan

    @property
    def order(self) -> Order:
        if plan := self.plan:
            return plan.order
        return (
            self.steps[-1].order
            if self.steps
            else tuple(job.name for job in self.instance.jobs)
            if self.instance
            else ()
        )

    @property
    def baseline(self) -> Plan | None:
        """The run's plan, once its worst case is known."""
        own = self._runs_plan
        return self._priced if own and self._priced and self._priced.order == own.order else own

    @property
    def _runs_plan(self) -> Plan | None:
        return self._state.run.solution if self._state.run else None

    def warm_up(self) -> None:
        if self.instance and not self._warm:
            self._warm = True
            whole = self.instance.uncertainty.discrete
            # A failure will show itself, in its place, when an order is priced.
            self._state.analyse(_WARM_UP, whole, done=_ignore, failed=_ignore, key=(self, "warm"))

    def move(self, name: str, position: int) -> None:
        order = [other for other in self.order if other != name]
        order.insert(position, name)
        self.try_order(tuple(order))

    def nudge(self, name: str, places: int) -> None:
        """Builds on an order that is still being priced, so that no key press is lost."""
        order = list(self.pending or self.order)
        if name in order and 0 <= (here := order.index(name)) + places < len(order):
            order.insert(here + places, order.pop(here))
            self.try_order(tuple(order))

    def try_order(self, order: Order) -> None:
        self.pending = order
        self._state.analyse(
            _PRICE, self.instance, order, done=self._accept, failed=partial(self._refuse, order), key=self
        )
        self.changed.emit()

    def step_back(self) -> None:
        self._settle(self.steps if self.pending else self.steps[:-1])

    def discard(self) -> None:
        self._settle([])

    def keep(self) -> None:
        plan, run = self.steps[-1].plan, self._state.run
        assert plan and plan.worst_case
        self.keeping = True
        self.changed.emit()
        self._state.keep(plan, plan.worst_case.guarantee, run.record.settings.overrides if run else {})

    def _stop_keeping(self) -> None:
        self.keeping = False
        self.changed.emit()

    def _accept(self, plan: Plan) -> None:
        self._settle([*self.steps, Step(plan.order, plan)])
        if (baseline := self.baseline) and baseline.worst_case is None:
            key = (self, "baseline")
            self._state.analyse(_PRICE, self.instance, baseline.order, done=self._take_baseline, key=key)

    def _refuse(self, order: Order, cause: str) -> None:
        self._settle(self.steps if self.plan else [*self.steps, Step(order, None)], cause)

    def _take_baseline(self, plan: Plan) -> None:
        self._priced = plan
        self.changed.emit()

    def _settle(self, steps: list[Step], refusal: str = "") -> None:
        self._state.cancel(self)
        self._steps[self._subject], self.pending, self.refusal = steps, None, refusal
        self._stop_keeping()

    def _follow(self) -> None:
        record, run = self._state.record, self._state.run
        subject = run.record.id if run else record and record.revision
        if subject == self._subject:
            return
        if run and self.steps and run.solution == self.steps[-1].plan:
            del self._steps[self._subject]  # It has been kept, and is this run now.
        self._subject, self._priced, self._warm = subject, None, False
        self._state.cancel((self, "baseline"))
        self._settle(self.steps)


def _ignore(_: object) -> None:
    pass
