"""What a kind of problem gives the shell."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.wording import currency
from gui.shell.runs import Run
from gui.shell.state import State
from gui.widgets.basics import Page


@dataclass(frozen=True)
class Tab:
    """`question` is what the tab answers. The one marked `first` is in front at the start.

    Give `make` as a `Lazy`, so that the tab's imports do not delay the window.
    """

    title: str
    make: Callable[[State], QWidget]
    question: str = ""
    first: bool = False


class View(Page):
    """A tab that refreshes after `signals`, but only once it can be seen.

    The tabs of other kinds are never visible, so `refresh` always finds an instance of its own kind.
    """

    def __init__(self, state: State, *signals: SignalInstance) -> None:
        super().__init__()
        self.state = state
        self._stale = True
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh_if_seen)
        for signal in signals:
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = True
        self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._soon.start()

    def _refresh_if_seen(self) -> None:
        if self._stale and self.isVisible() and self.state.instance:
            self._stale = False
            self.refresh()


class Controls(QWidget):
    """The plain controls at the top of the solve panel. This base has none."""

    def show_instance(self, instance: Any) -> None:
        """Take the instance's own values."""

    def show_edit(self, before: Any, after: Any) -> None:
        """The same instance has been edited. Settings that the edit did not touch should stay."""
        self.show_instance(after)

    def overrides(self) -> dict[str, Any]:
        """The values that replace the instance's for the next run."""
        return {}


@dataclass(frozen=True)
class Presenter:
    """`icon` is a Material Design name.

    `objective(run)` names what was minimised, with its unit.
    `unit(instance)` is that unit alone, and `uncertain(instance)` says whether Γ can matter.
    `describe(overrides)` tells a run from its neighbours in a few characters.
    `starter()` is the document that New begins with.
    `front_goal` is what a front offers, in the words of the solve panel.
    """

    icon: str
    tabs: tuple[Tab, ...]
    controls: Callable[[], Controls] = Controls
    objective: Callable[[Run], str] = lambda run: "Objective"
    unit: Callable[[Any], str] = lambda instance: currency(instance.timeline)
    uncertain: Callable[[Any], bool] = lambda instance: True
    describe: Callable[[Mapping[str, Any]], str] = lambda overrides: ""
    starter: Callable[[], dict[str, Any]] | None = None
    front_goal: str = "The trade-offs"
