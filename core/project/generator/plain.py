"""Networks, modes and capacities with the parameters of Kolisch, Sprecher and Drexl's ProGen."""

import numpy as np

from core.arrays import Ints
from core.project.methods import GeneratorOptions
from core.project.model import Project

_ENDS = 3
"""How many activities have no predecessor, and how many no successor."""


class _Network:
    """Links lead to higher numbers, and none is implied by others. Sets of activities are bit masks."""

    def __init__(self, size: int) -> None:
        self.before: list[list[int]] = [[] for _ in range(size)]
        self.successors = [0] * size
        self._reaches = [1 << activity for activity in range(size)]

    def link(self, first: int, second: int) -> bool:
        if self._reaches[first] >> second & 1:
            return False
        earlier = [a for a in range(first + 1) if self._reaches[a] >> first & 1]
        if any(self.successors[a] & self._reaches[second] for a in earlier):
            return False
        for activity in earlier:
            self._reaches[activity] |= self._reaches[second]
        self.successors[first] |= 1 << second
        self.before[second].append(first)
        return True


def _predecessors(size: int, complexity: float, random: np.random.Generator) -> list[list[int]]:
    """As in PSPLIB, the complexity counts a start and an end node with their links."""
    network, ends = _Network(size), max(1, min(_ENDS, size // 3))
    for second in range(ends, size):
        candidates = range(min(second, size - ends))
        roomy = [a for a in candidates if network.successors[a].bit_count() < _ENDS]
        network.link(int(random.choice(roomy or candidates)), second)
    for first in range(size - ends):
        for second in random.permutation(range(max(first + 1, ends), size)).tolist():
            if network.successors[first] or network.link(first, second):
                break
    missing = round(complexity * (size + 2)) - 2 * ends - sum(map(len, network.before))
    for first, second in np.sort(random.integers(size, size=(40 * size, 2))).tolist():
        if missing > 0 and first < size - ends and second >= ends:
            missing -= network.link(first, second)
    return network.before


def _uses(options: GeneratorOptions, count: int, random: np.random.Generator) -> Ints:
    """[activity, mode, resource]. A later mode is slower and never needs more."""
    shape = options.size, count
    lots = random.random(shape)
    if count:
        lots[np.arange(options.size), lots.argmin(axis=1)] = -1  # Every activity needs something.
    wanted = max(options.size, round(options.resource_factor * lots.size))
    needed = lots.ravel().argsort().argsort().reshape(shape) < wanted
    amounts = random.integers(1, 11, (options.size, options.modes, count))
    return np.sort(amounts, axis=1)[:, ::-1] * needed[:, None]


def _peaks(before: list[list[int]], duration: Ints, use: Ints) -> Ints:
    """Each resource's highest use when everything starts as early as the links allow."""
    finish: list[int] = []
    load = np.zeros((duration.sum(), use.shape[1]), np.int64)
    for activity, predecessors in enumerate(before):
        start = max((finish[a] for a in predecessors), default=0)
        finish.append(start + duration[activity])
        load[start : finish[-1]] += use[activity]
    return load.max(axis=0)


def plain_project(options: GeneratorOptions) -> Project:
    random = np.random.default_rng([options.seed, 0])
    before = _predecessors(options.size, options.network_complexity, random)
    duration = np.sort([random.choice(10, options.modes, replace=False) + 1 for _ in before])
    renewed, consumed = (_uses(options, count, random) for count in (options.resources, options.consumables))
    least = np.concatenate([renewed[:, -1].max(axis=0), consumed[:, -1].sum(axis=0)])
    most = np.concatenate([_peaks(before, duration[:, 0], renewed[:, 0]), consumed[:, 0].sum(axis=0)])
    capacity = least + np.rint(options.resource_strength * (most - least))
    names = [f"R{r + 1}" for r in range(options.resources)]
    names += [f"N{r + 1}" for r in range(options.consumables)]
    use = np.concatenate([renewed, consumed], axis=2).tolist()
    activities = [
        {
            "name": f"A{activity + 1}",
            "after": [f"A{a + 1}" for a in sorted(predecessors)],
            "modes": [
                {"duration": slots, "use": {name: n for name, n in zip(names, amounts, strict=True) if n}}
                for slots, amounts in zip(duration[activity].tolist(), use[activity], strict=True)
            ],
        }
        for activity, predecessors in enumerate(before)
    ]
    return Project.parse(
        {
            "name": f"project-{options.size}-{options.seed}",
            "description": "A generated project.",
            "horizon": int(duration[:, -1].sum()),
            "resources": [
                {"name": name, "consumable": r >= options.resources, "capacity": float(capacity[r])}
                for r, name in enumerate(names)
            ],
            "activities": activities,
        }
    )
