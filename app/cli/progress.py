"""A run's progress on standard error: one live line in a terminal, plain lines in a pipe."""

import time
from collections.abc import Callable
from typing import Self

from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from app.cli.output import err, plain, say
from app.events import RunEvent, Solving
from core.solving import Bounded, Extended, Front, Improved, Phase, relative_gap
from core.wording import counted, elapsed, percent

LINE_EVERY = 1.0


class ProgressView:
    def __init__(self, objective_text: Callable[[float], str]) -> None:
        self._objective_text = objective_text
        self._phase = "Starting"
        self._best: float | None = None
        self._bound: float | None = None
        self.front = Front()
        self._started: float | None = None
        self._stopping = False
        self._printed, self._printed_at = "", -LINE_EVERY
        self._spinner = Spinner("dots" if err.encoding.startswith("utf") else "line")
        self._live = None
        if err.is_interactive:
            self._live = Live(console=err, transient=True, auto_refresh=False, redirect_stdout=False)

    def __enter__(self) -> Self:
        if self._live:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._live.stop()

    def note(self, event: RunEvent) -> None:
        if isinstance(event, Solving):
            self._started, self._phase = time.monotonic(), "Solving"
        elif isinstance(event, Phase):
            self._phase = event.name
            if not self._live:
                say(f"{elapsed(event.seconds):>8}  {event.name}", console=err)
        elif isinstance(event, Improved):
            self._best = event.objective
        elif isinstance(event, Bounded):
            self._bound = event.bound
        elif isinstance(event, Extended):
            self.front.add(event.point)

    def stopping(self) -> None:
        self._stopping = True

    def refresh(self) -> None:
        clock = 0.0 if self._started is None else time.monotonic() - self._started
        figures = self._figures()
        if self._live:
            parts = ["Stopping" if self._stopping else self._phase, figures, elapsed(clock) if clock else ""]
            self._spinner.update(text=Text(plain("   ".join(filter(None, parts)))))
            self._live.update(self._spinner, refresh=True)
        elif figures != self._printed and clock - self._printed_at >= LINE_EVERY:
            self._printed, self._printed_at = figures, clock
            say(f"{elapsed(clock):>8}  {figures}", console=err)

    def _figures(self) -> str:
        if self.front:
            return f"{counted(len(self.front), 'point')} on the front"
        values = {"best": self._best, "bound": self._bound}
        parts = [
            f"{name} {self._objective_text(value)}" for name, value in values.items() if value is not None
        ]
        if (gap := relative_gap(self._best, self._bound)) is not None:
            parts.append(f"gap {percent(gap)}")
        return "   ".join(parts)
