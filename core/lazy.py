"""References to functions that are imported on first call, which keeps solvers out of the window."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any


@dataclass(frozen=True)
class Lazy:
    """A picklable stand-in for the function named `package.module:function`."""

    target: str

    def load(self) -> Any:
        module, name = self.target.split(":")
        return getattr(import_module(module), name)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.load()(*args, **kwargs)
