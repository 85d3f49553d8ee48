"""A front of sprint plans as the plots take it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from core.arrays import Floats
from core.solving import Point
from core.sprints.model import Sprints
from core.sprints.summary import TITLES, meanings, objective_text
from gui.plots.parallel import Dimension


def values_of(front: Sequence[Point]) -> Floats:
    return np.array([point.objectives for point in front], dtype=np.float64)


def dimensions(instance: Sprints) -> list[Dimension]:
    return [
        Dimension(title.replace(" ", "\n"), partial(objective_text, instance), f"{title}: {meaning}.")
        for title, meaning in zip(TITLES, meanings(instance), strict=True)
    ]
