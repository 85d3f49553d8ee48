"""Why a project has no plan: a small set of limits that cannot all hold."""

from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model

from core.arrays import Floats
from core.errors import SolverError
from core.phrases import amount, slots, when
from core.project.model import MOST_SLOTS
from core.project.phrases import named
from core.project.preparation import NO_PLAN_FITS
from core.project.problem import Problem, build_problem
from core.project.propagation import most
from core.project.sat.formulation import Formulation, Rule
from core.project.sat.running import new_solver, run
from core.project.sat.timing import Interrupted
from core.solving import Limits

_SECONDS = 1.5
_MOST_NAMED = 8
_HORIZON = ("horizon", 0)
_DATES = {
    "release": ("release", "release"),
    "deadline": ("deadline", "deadline"),
    "pin": ("pinned", "pinned start"),
}
_LIMITS = {"capacity": "capacity of", "total": "total supply of", "window": "window limit on"}


def explain(problem: Problem, limits: Limits) -> str:
    """For a problem that is known to be infeasible."""
    rules = conflicting(problem, limits.within(_SECONDS))
    if rules is None:
        return NO_PLAN_FITS
    if not rules:
        return "The links contradict each other, whichever modes are chosen."
    words = [_phrase(problem, rule) for rule in rules[:_MOST_NAMED]]
    if len(rules) > _MOST_NAMED:
        words.append(f"{len(rules) - _MOST_NAMED} more")
    if len(words) == 1:
        return f"No plan keeps to {words[0]}."
    return f"No plan keeps to all of these at once: {', '.join(words[:-1])} and {words[-1]}."


def conflicting(problem: Problem, limits: Limits) -> list[Rule] | None:
    """Rules that no plan meets together with the links. Given time, none of them can be spared."""
    # Modes were dropped because of the very limits that are now in question.
    whole, limits = build_problem(problem.instance), replace(limits, threads=1)
    try:
        rules = _Trial(whole, limits).smallest()
    except (Interrupted, SolverError):
        return None
    if rules is None:
        return None
    return rules if _holds_without_horizon(whole, rules, limits) else [*rules, _HORIZON]


class _Trial:
    """The model with a switch on each rule."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._limits = limits
        self.switches: dict[Rule, cp_model.IntVar] = {}
        undated = replace(
            problem, earliest=np.zeros_like(problem.earliest), latest=problem.horizon - problem.duration
        )
        self._model = model = Formulation(undated, limits, self.switches)
        for index, activity in enumerate(problem.instance.activities if model.possible else ()):
            start, end = model.starts[index], model.ends[index]
            if activity.release:
                model.sat.add(start >= activity.release).only_enforce_if(model.switch(("release", index)))
            if activity.deadline is not None:
                model.sat.add(end <= activity.deadline).only_enforce_if(model.switch(("deadline", index)))
            if activity.pinned is not None:
                model.sat.add(start == activity.pinned).only_enforce_if(model.switch(("pin", index)))

    def refuted(self, rules: list[Rule], share: float = 1.0) -> list[Rule] | None:
        """Those of the rules that a proof of infeasibility needed, if one was found."""
        sat, limits = self._model.sat, self._limits.within(self._limits.remaining * share)
        if limits.reached():
            return None
        rules = [rule for rule in rules if rule in self.switches]
        sat.clear_assumptions()
        sat.add_assumptions([self.switches[rule] for rule in rules])
        solver = new_solver(limits, linear=True)
        if run(solver, sat, limits) != cp_model.INFEASIBLE:
            return None
        needed = set(solver.sufficient_assumptions_for_infeasibility())
        return [rule for rule in rules if self.switches[rule].index in needed]

    def smallest(self) -> list[Rule] | None:
        rules = self.refuted(list(self.switches), 0.7)
        if rules is None:
            return None
        for rule in rules.copy():
            if rule in rules and (fewer := self.refuted([r for r in rules if r != rule], 0.3)) is not None:
                rules = fewer
        return rules


def _holds_without_horizon(problem: Problem, rules: list[Rule], limits: Limits) -> bool:
    """Whether the rules conflict however much time there is, with each limit at its most generous afterwards."""
    if ("budget", 0) in rules and (problem.gamma or problem.start_cost.shape[1] > 1):
        return False  # Prices beyond the horizon are unknown.
    dates = [max(a.release, a.pinned or 0) for a in problem.instance.activities]
    longest = most(problem, problem.duration)
    windows = [window for window in problem.windows if ("window", window.resource) in rules]
    gaps = problem.activities * sum(2 * window.slots for window in windows)
    horizon = max(problem.horizon, *dates) + int(longest.sum() + np.abs(problem.links.lag).sum()) + gaps
    if horizon > MOST_SLOTS:
        return False

    def padded(row: Floats, length: int = horizon) -> Floats:
        return np.pad(row, (0, length - len(row)), constant_values=row.max())

    longer = replace(
        problem,
        horizon=horizon,
        capacity=tuple(map(padded, problem.capacity)),
        price=tuple(map(padded, problem.price)),
        windows=tuple(w._replace(limit=padded(w.limit, -(-horizon // w.slots))) for w in windows),
        budget=problem.budget if ("budget", 0) in rules else np.inf,
    )
    try:
        return _Trial(longer, limits).refuted(rules) is not None
    except (Interrupted, SolverError):
        return False


def _phrase(problem: Problem, rule: Rule) -> str:
    (kind, index), instance = rule, problem.instance
    if kind == "horizon":
        return f"the horizon of {slots(problem.horizon)}"
    if kind == "budget":
        return f"the budget of {amount(problem.budget)}"
    if kind in _DATES:
        field, words = _DATES[kind]
        slot = getattr(instance.activities[index], field)
        return f"the {words} of {named(instance, [index])} at {when(instance, slot)}"
    return f'the {_LIMITS[kind]} "{instance.resources[index].name}"'
