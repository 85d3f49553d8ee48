"""What the mode predictor knows of a problem before the search, and its trained weights."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import pairwise

import numpy as np

from core.arrays import Floats
from core.project.gans.kernels.predicting import Predictor
from core.project.problem import Problem

WIDTHS = (8, 32, 32, 3)
WEIGHTS = "mode_predictor.json"


@cache
def trained_layers() -> tuple[Floats, ...]:
    return tuple(map(np.array, json.loads((files("resources") / WEIGHTS).read_bytes())["layers"]))


def blank_layers() -> list[Floats]:
    return [np.zeros((outputs, inputs + 1)) for inputs, outputs in pairwise(WIDTHS)]


def new_predictor(problem: Problem, layers: Sequence[Floats]) -> Predictor:
    first, duration = problem.first_mode[:-1], problem.duration
    power, slots, price = np.zeros(len(duration)), 1, np.zeros(0)
    if problem.windows:
        resource, slots, _ = problem.windows[0]
        power, price = problem.use[:, resource], np.array(problem.price[resource])
    shares = [problem.use[:, r] / max(problem.capacity[r].max(), 1e-9) for r in problem.limited]
    share = np.column_stack(shares or [np.zeros(len(duration))])
    longest, most_energy = np.maximum.reduceat(duration, first), np.maximum.reduceat(power * duration, first)
    traits = [
        duration / np.maximum(longest, 1)[problem.owner],
        power * duration / np.maximum(most_energy, 1e-9)[problem.owner],
        share.max(axis=1),
    ]
    constants = [
        longest - np.minimum.reduceat(duration, first),
        np.ptp(np.maximum.reduceat(share, first), axis=1),
        np.maximum.reduceat(power * np.minimum(duration, slots), first),
        most_energy,
    ]
    return Predictor(
        traits=np.column_stack(traits),
        constants=np.column_stack(constants),
        mean_share=np.add.reduceat(share, first) / np.diff(problem.first_mode)[:, None],
        price=price,
        first=layers[0],
        second=layers[1],
        third=layers[2],
        features=np.full((problem.activities, WIDTHS[0]), np.nan),
        signals=np.zeros((len(layers), max(WIDTHS))),
    )
