"""The best plans of a search, and the choice of a few that stand for the rest."""

import threading
from collections.abc import Iterable

import moocore
import numpy as np

from core.arrays import Floats, Ints
from core.evolution.indicators import normalised
from core.solving import Progress
from core.sprints.kernels.scoring import score_all
from core.sprints.model import OBJECTIVES, SprintPlan, Sprints
from core.sprints.problem import OVERFULL, SCORES, SPARE, UNDERFILLED, Problem, plan_of

_WIDTH = len(OBJECTIVES)
_UNDERFILLED = "No plan without underfilled sprints was found, and the spare miss leaves those sprints out."
_TASTES = np.random.default_rng(0).dirichlet(np.full(_WIDTH, 0.7), 1000)


def scored(problem: Problem, rows: Ints) -> Floats:
    scores = np.empty((len(rows), SCORES))
    score_all(problem, rows, np.empty(problem.sprints), np.empty(problem.sprints, np.int64), scores)
    return scores


def regrets(points: Floats, tastes: int) -> Floats:
    """[taste, point]: how far a normalised point is from the ideal, for some fixed weightings."""
    weights = _TASTES[:tastes]
    worst = np.zeros((len(weights), len(points)))
    for weight, values in zip(weights.T, points.T, strict=True):
        np.maximum(worst, np.outer(weight, values), out=worst)
    return worst + 0.05 * np.einsum("to,po->tp", weights, points)


def representatives(values: Floats, most: int) -> Ints:
    """The best in each objective, the best for many weightings, and then whatever fills the widest gaps."""
    if len(values) <= most:
        return np.arange(len(values))
    points = normalised(values)
    ends = [int(np.lexsort((points.sum(axis=1), column))[0]) for column in points.T]
    chosen = list(dict.fromkeys([*ends, *regrets(points, most).argmin(axis=1).tolist()]))[:most]
    gaps = np.full(len(points), np.inf)
    for index in range(most):
        if index == len(chosen):
            chosen.append(int(gaps.argmax()))
        np.minimum(gaps, ((points - points[chosen[index]]) ** 2).sum(axis=1), out=gaps)
    return np.array(chosen)


class Archive:
    """Of the plans that fit, those with the fewest underfilled sprints that no other dominates.

    With `most`, it thins them to that many now and then. Safe to share between threads.
    """

    def __init__(
        self, instance: Sprints, problem: Problem, progress: Progress[SprintPlan], most: int | None = None
    ) -> None:
        self._instance, self._problem, self._progress, self._most = instance, problem, progress, most
        self._lock = threading.Lock()
        self.underfilled = np.inf
        self.plans: tuple[Ints, Floats] = np.empty((0, len(problem.last)), np.int64), np.empty((0, _WIDTH))
        if progress.inherited:
            rows = [[plan.sprint[each.name] for each in instance.activities] for plan in progress.inherited]
            self.add(np.array(rows, np.int64))

    def __len__(self) -> int:
        return len(self.plans[0])

    def add(self, rows: Ints) -> Floats:
        """Returns the scores of the rows."""
        scores = scored(self._problem, rows)
        faults = np.where(scores[:, OVERFULL] > 0, np.inf, scores[:, UNDERFILLED])
        with self._lock:
            if np.isinf(fewest := faults.min()) or fewest > self.underfilled:
                return scores
            known = slice(None if fewest == self.underfilled else 0)
            rows = np.concatenate([self.plans[0][known], rows[faults == fewest]])
            values = np.concatenate([self.plans[1][known], scores[faults == fewest, :_WIDTH]])
            levels = values.copy()  # The same fills in another order differ by rounding.
            levels[:, SPARE] = (values[:, SPARE] / self._problem.most**2).round(12)
            kept = np.flatnonzero(moocore.is_nondominated(levels))
            if self._most and len(kept) > 2 * self._most:
                kept = kept[representatives(values[kept], self._most)]
            self.plans, self.underfilled = (rows[kept], values[kept]), fewest
        return scores

    def _offer(self, plans: tuple[Ints, Floats], chosen: Iterable[int], proved: bool = False) -> None:
        for index in chosen:
            plan = plan_of(self._instance, self._problem, plans[0][index])
            self._progress.offer_point(plans[1][index], plan, proved)

    def preview(self, most: int) -> None:
        """Show a few plans while the search goes on. Underfilled ones wait, as they may yet be ruled out."""
        if not self.underfilled and len(self._progress.front) < most // 4:
            plans = self.plans
            self._offer(plans, representatives(plans[1], max(2, most // 12)))

    def publish(self, most: int | None = None, proved: bool = False) -> None:
        """Bring the run's front up to `most` plans, and replace the previews that have been beaten since."""
        if 0 < self.underfilled < np.inf:
            self._progress.details["caveat"] = _UNDERFILLED
        values, shown = self.plans[1], self._progress.front.points
        beating = (np.flatnonzero((values <= point.objectives).all(axis=1))[:1] for point in shown)
        self._offer(self.plans, [index for found in beating for index in found])
        room = len(values) if most is None or len(values) <= most else most - len(self._progress.front)
        self._offer(self.plans, representatives(values, room), proved)
