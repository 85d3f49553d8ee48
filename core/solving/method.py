"""A way of solving one kind of problem."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from core.instances import Record
from core.lazy import Lazy
from core.solving.limits import Limits
from core.solving.progress import Progress
from core.solving.result import Result


class Options(Record):
    """A method's or generator's settings. Each field's title and description label it for the user."""


@dataclass(frozen=True)
class Method:
    """`solve(instance, options, limits, progress)` does the work.

    `prepare(instance, options)` runs first, outside the time limit, to import and compile what `solve` needs.
    """

    name: str
    summary: str
    solve: Callable[[Any, Any, Limits, Progress[Any]], Result[Any]]
    options: type[Options] = Options
    prepare: Callable[[Any, Any], None] | None = None

    @classmethod
    def in_module(cls, module: str, name: str, summary: str, options: type[Options] = Options) -> "Method":
        """One whose `solve` and `prepare` are in a module that is imported only when they are called."""
        return cls(name, summary, Lazy(f"{module}:solve"), options, Lazy(f"{module}:prepare"))

    def run(self, instance: Any, limits: Limits | None = None, **options: Any) -> Result[Any]:
        """Solve in this process, with nobody listening. The clock starts once the method is prepared."""
        parsed = self.options.parse(options, "options")
        if self.prepare:
            self.prepare(instance, parsed)
        limits = replace(limits or Limits(), started=time.monotonic())
        return self.solve(instance, parsed, limits, Progress(limits))
