"""The solutions that no other beats in every objective."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np


class Point(NamedTuple):
    """`proved` says that no solution at all dominates this one."""

    objectives: tuple[float, ...]
    solution: Any
    proved: bool = False


class Front:
    """Objectives are minimised, and count as equal where they differ only by rounding."""

    def __init__(self) -> None:
        self._points: list[Point] = []
        self._values = np.empty((0, 0))  # [objective, point]: comparing long rows is several times quicker

    def __len__(self) -> int:
        return len(self._points)

    @property
    def points(self) -> tuple[Point, ...]:
        """Sorted by their objectives."""
        return tuple(sorted(self._points, key=lambda point: point.objectives))

    def _compared(self, objectives: Sequence[float]) -> tuple[Any, Any]:
        """Which points are at least as good as these objectives, and which are at least as bad."""
        values = np.asarray(objectives, dtype=np.float64)[:, None]
        known, margin = self._values.reshape(len(values), -1), 1e-10 * (1 + np.abs(values))
        return (known <= values + margin).all(axis=0), (known >= values - margin).all(axis=0)

    def wants(self, objectives: Sequence[float]) -> bool:
        return not self._compared(objectives)[0].any()

    def add(self, point: Point) -> bool:
        """Keep a point unless one as good is known, and say whether it was kept. A proof replaces its equal."""
        better, worse = self._compared(point.objectives)
        if any(
            not (point.proved and worse[i] and not self._points[i].proved) for i in np.flatnonzero(better)
        ):
            return False
        gone = np.flatnonzero(worse)
        for index in gone[::-1].tolist():
            del self._points[index]
        self._points.append(point)
        kept = np.delete(self._values.reshape(len(point.objectives), -1), gone, axis=1)
        self._values = np.column_stack([kept, point.objectives])
        return True
