"""The starts, modes and links of the CP-SAT model."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr

from core.arrays import Ints
from core.errors import NoSolutionError, SolverError
from core.project.problem import Problem
from core.project.propagation import narrowed
from core.solving import Limits

MOST_CHOICES = 500_000
"""Pairs of a mode and a start. CP-SAT needs a few kilobytes for each."""
MOST_TERMS = 8_000_000


class Interrupted(Exception):
    """A limit was reached while the model was being built."""


def weighted(variables: Iterable[Any], weights: Ints) -> LinearExpr:
    return LinearExpr.weighted_sum(list(variables), weights.tolist())


class Timing:
    """An activity with one mode is a start and nothing more."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.sat, self._limits = cp_model.CpModel(), limits
        self.possible = True
        try:
            self.problem = narrowed(problem)
        except NoSolutionError:
            self.possible = False
            self.sat.add_bool_or([])
            return
        self.earliest, self.latest = self.problem.earliest, self.problem.latest
        self.widths = self.latest - self.earliest[self.problem.owner] + 1
        self.starts: list[IntVar] = []
        self.ends: list[Any] = []
        self.intervals: list[cp_model.IntervalVar] = []
        self.chosen: list[Any] = []  # by mode: a literal, or 1 if the activity has no other
        self._placed: dict[int, list[IntVar]] = {}
        for activity in range(problem.activities):
            self._add_activity(activity)
        self._add_links()

    def modes(self, activity: int) -> range:
        return range(self.problem.first_mode[activity], self.problem.first_mode[activity + 1])

    def starts_of(self, mode: int) -> Ints:
        return np.arange(self.earliest[self.problem.owner[mode]], self.latest[mode] + 1)

    def by_mode(self, activity: int, values: Ints) -> Any:
        """The chosen mode's entry in `values`: a number if all agree, else a variable."""
        modes = self.modes(activity)
        own = values[modes.start : modes.stop].tolist()
        if len(set(own)) == 1:
            return own[0]
        value = self.sat.new_int_var_from_domain(cp_model.Domain.from_values(own), "")
        for mode, entry in zip(modes, own, strict=True):
            self.sat.add(value == entry).only_enforce_if(self.chosen[mode])
        self.sat.add(value == LinearExpr.weighted_sum(self.chosen[modes.start : modes.stop], own))
        return value

    def placed(self, mode: int) -> list[IntVar]:
        """The time-indexed form: a literal for each of `starts_of(mode)`, made when first asked for."""
        if mode not in self._placed:
            self.poll()
            activity = self.problem.owner[mode]
            modes = self.modes(activity)
            for own in modes:
                self._placed[own] = [self.sat.new_bool_var("") for _ in range(self.widths[own])]
                self.sat.add(LinearExpr.sum(self._placed[own]) == self.chosen[own])
            literals = [literal for own in modes for literal in self._placed[own]]
            self.sat.add_exactly_one(literals)
            starts = np.concatenate([self.starts_of(own) for own in modes])
            self.sat.add(self.starts[activity] == weighted(literals, starts))
            for literal, start in zip(literals, starts.tolist(), strict=True):
                self.sat.add_linear_constraint(self.starts[activity], start, start).only_enforce_if(literal)
        return self._placed[mode]

    def is_placed(self, mode: int) -> bool:
        return mode in self._placed

    def poll(self) -> None:
        if self._limits.reached():
            raise Interrupted

    def hint(self, whole: Problem, starts: Ints, modes: Ints) -> None:
        """Suggest a plan of `whole`, which may have more modes than the model."""
        taken = (self.problem.number == whole.number[modes][self.problem.owner]).tolist()
        for variable, start in zip(self.starts, starts.tolist(), strict=True):
            self.sat.add_hint(variable, start)
        for literal, value in zip(self.chosen, taken, strict=True):
            if not isinstance(literal, int):
                self.sat.add_hint(literal, value)

    def plan(self, whole: Problem, solution: cp_model.CpSolverSolutionCallback) -> tuple[Ints, Ints]:
        """The solver's plan, with its modes numbered as in `whole`."""
        starts = np.array([solution.value(start) for start in self.starts], dtype=np.int64)
        numbers = self.problem.number[[bool(solution.value(literal)) for literal in self.chosen]]
        return starts, np.flatnonzero(whole.number == numbers[whole.owner])

    def _add_activity(self, activity: int) -> None:
        sat, modes, durations = self.sat, self.modes(activity), self.problem.duration
        earliest, latest = int(self.earliest[activity]), int(self.latest[modes.start : modes.stop].max())
        start = sat.new_int_var(earliest, latest, "")
        if len(modes) == 1:
            self.chosen.append(1)
        else:
            self.chosen += [sat.new_bool_var("") for _ in modes]
            sat.add_exactly_one(self.chosen[modes.start :])
            for mode in modes:
                if self.latest[mode] < latest:
                    sat.add(start <= int(self.latest[mode])).only_enforce_if(self.chosen[mode])
        duration = self.by_mode(activity, durations)
        if isinstance(duration, int):
            self.ends.append(start + duration)
            self.intervals.append(sat.new_fixed_size_interval_var(start, duration, ""))
        else:
            self.ends.append(sat.new_int_var(earliest, int((self.latest + durations)[modes].max()), ""))
            self.intervals.append(sat.new_interval_var(start, duration, self.ends[-1], ""))
        self.starts.append(start)

    def _add_links(self) -> None:
        points = (self.starts, self.ends)
        for before, after, from_finish, to_finish, lag in np.column_stack(self.problem.links).tolist():
            self.sat.add(points[to_finish][after] >= points[from_finish][before] + lag)


def require_room(choices: int, terms: int) -> None:
    for count, most, what in ((choices, MOST_CHOICES, "possible starts"), (terms, MOST_TERMS, "terms")):
        if count > most:
            raise SolverError(
                f"Constraint programming would need {count:,} {what} for these prices and limits, and has room "
                f"for {most:,}. Use longer slots, a shorter horizon, or the method auto."
            )
