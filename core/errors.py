"""The failures that reach a user as a message rather than a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass

Path = tuple[str | int, ...]


class BallastError(Exception):
    """A failure whose text is written for the user."""


@dataclass(frozen=True)
class Mistake:
    """One fault in some input. `path` leads to it in the document and `place` says where in words."""

    cause: str
    path: Path = ()
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(BallastError):
    """Bad input or usage, with every mistake found and the file or option it came from."""

    SHOWN = 10

    def __init__(self, mistakes: str | Iterable[Mistake], source: str = "") -> None:
        self.mistakes = (Mistake(mistakes),) if isinstance(mistakes, str) else tuple(mistakes)
        self.source = source
        super().__init__(self.mistakes, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        lines = [f"{prefix}{mistake}" for mistake in self.mistakes[: self.SHOWN]]
        if len(self.mistakes) > self.SHOWN:
            lines.append(f"{prefix}and {len(self.mistakes) - self.SHOWN} more mistakes")
        return "\n".join(lines)


class SolverError(BallastError):
    """A method or its back end refused the model or failed on it."""


class WorkerLostError(SolverError):
    """The worker process died, which may have nothing to do with its task."""


class CheckError(BallastError):
    """A solution did not survive the independent check."""


class NoSolutionError(BallastError):
    """The input is well formed, but what it asks for cannot be done."""


class WorkspaceError(BallastError):
    """The workspace cannot be read or written."""
