"""Standard problems whose fronts are known, on real genes between 0 and 1."""

import numpy as np

from core.evolution.options import ALGORITHMS
from core.evolution.run import evolve
from core.solving import Limits, Progress

LINE = np.linspace(0, 1, 200)


class Real:
    """Simulated binary crossover and polynomial mutation."""

    width = 8

    def random(self, count, random):
        return random.random((count, self.width))

    def vary(self, mothers, fathers, random):
        u, cross, side, v, mutate = random.random((5, *mothers.shape))
        beta = np.where(u < 0.5, 2 * u, 1 / (2 - 2 * u)) ** (1 / 16) * np.sign(side - 0.5)
        children = np.where(cross < 0.5, (mothers + fathers + beta * (mothers - fathers)) / 2, mothers)
        step = np.where(v < 0.5, (2 * v) ** (1 / 16) - 1, 1 - (2 - 2 * v) ** (1 / 16))
        return np.clip(children + step * (mutate < 1 / self.width), 0, 1)

    def evaluate(self, genes):
        return self.objectives(genes), self.violation(genes)

    def violation(self, genes):
        return np.zeros(len(genes))

    def solution(self, genes):
        return tuple(genes)


class Zdt1(Real):
    power = 0.5

    def objectives(self, genes):
        g = 1 + 9 * genes[:, 1:].mean(axis=1)
        return np.column_stack([genes[:, 0], g * (1 - (genes[:, 0] / g) ** self.power)])

    def front(self):
        return np.column_stack([LINE, 1 - LINE**self.power])


class Zdt2(Zdt1):
    power = 2


class Dtlz2(Real):
    def __init__(self, count=3):
        self.count = count

    def objectives(self, genes):
        angles, ones = genes[:, : self.count - 1] * np.pi / 2, np.ones((len(genes), 1))
        radius = 1 + ((genes[:, self.count - 1 :] - 0.5) ** 2).sum(axis=1, keepdims=True)
        return radius * np.hstack([ones, np.cos(angles).cumprod(axis=1)]) * np.hstack([np.sin(angles), ones])

    def front(self):
        points = np.abs(np.random.default_rng(0).normal(size=(300, self.count)))
        return points / np.linalg.norm(points, axis=1, keepdims=True)


class Constr(Real):
    """Deb's CONSTR, with six more genes that must be small, so that no random individual is feasible."""

    def objectives(self, genes):
        x, y = 0.1 + 0.9 * genes[:, 0], 5 * genes[:, 1]
        return np.column_stack([x, (1 + y) / x])

    def violation(self, genes):
        x, y = 0.1 + 0.9 * genes[:, 0], 5 * genes[:, 1]
        return np.maximum([6 - y - 9 * x, 1 + y - 9 * x, genes[:, 2:].sum(axis=1) - 0.5], 0).sum(axis=0)

    def front(self):
        x = 7 / 18 + 11 / 18 * LINE
        return np.column_stack([x, (1 + np.maximum(6 - 9 * x, 0)) / x])


def run(name, encoding, limits=None, **options):
    limits = limits or Limits(seed=1)
    return evolve(name, encoding, ALGORITHMS[name][1](**options), limits, Progress(limits))


def points(result):
    return np.array([point.objectives for point in result.front])
