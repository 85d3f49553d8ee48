"""The cost of a plan in the CP-SAT model."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import Domain, LinearExpr

from core.arrays import Floats, Ints
from core.project.sat.grid import FINEST, fine_grid, grid_for
from core.project.sat.timing import Timing, weighted

_DIGIT = 10**6


def risky_resources(timing: Timing) -> list[int]:
    problem = timing.problem
    return [r for r, row in enumerate(problem.deviation) if problem.gamma and row.any()]


class Cost:
    """`total` is the worst-case cost in steps of `grid`, and its size is at most `steps`."""

    def __init__(self, timing: Timing) -> None:
        self._timing, problem = timing, timing.problem
        table = problem.start_cost
        rows = [row if len(row) == 1 else row[timing.starts_of(mode)] for mode, row in enumerate(table)]
        dearest = np.array([np.abs(row).max() for row in rows])
        for resource in risky_resources(timing):
            dearest += problem.use[:, resource] * self._slots(resource) * problem.deviation[resource].max()
        size = float(np.maximum.reduceat(dearest, problem.first_mode[:-1]).sum())
        steps = FINEST
        if problem.cost_weight and problem.makespan_weight and size:
            # The makespan is counted in the same steps, and must not overflow.
            steps = min(
                steps, 1e17 * problem.cost_weight * size / (problem.makespan_weight * problem.horizon)
            )
        self.grid = fine_grid(size, steps) if problem.gamma else grid_for(np.concatenate(rows), size, steps)
        self.steps = math.ceil(size * self.grid.scale) + problem.activities
        parts = [
            self._nominal(activity, [self.grid.terms(rows[mode]) for mode in timing.modes(activity)])
            for activity in range(problem.activities)
        ]
        self.total = LinearExpr.sum([*parts, self._largest(self._risks())])

    def _slots(self, resource: int) -> Ints:
        """By mode: in how many slots it pays for the resource."""
        problem = self._timing.problem
        return np.where(problem.consumable[resource], 1, problem.duration)

    def _nominal(self, activity: int, rows: list[Ints]) -> Any:
        timing, sat, modes = self._timing, self._timing.sat, self._timing.modes(activity)
        chosen = timing.chosen[modes.start : modes.stop]
        least = weighted(chosen, np.array([row.min() for row in rows]))
        if not any(np.ptp(row) for row in rows):
            return least
        timing.poll()
        table = np.concatenate(rows)
        cost = sat.new_int_var(int(table.min()), int(table.max()), "")
        if timing.is_placed(modes.start):
            sat.add(cost == weighted((literal for mode in modes for literal in timing.placed(mode)), table))
        else:
            index = sat.new_int_var(0, len(table) - 1, "")
            offsets = np.cumsum([0, *map(len, rows)]).tolist()
            for literal, first, end in zip(chosen, offsets, offsets[1:], strict=False):
                shift = first - int(timing.earliest[activity])
                sat.add(index == timing.starts[activity] + shift).only_enforce_if(literal)
                sat.add_linear_expression_in_domain(index, Domain(first, end - 1)).only_enforce_if(literal)
            sat.add_element(index, table.tolist(), cost)
        if len(modes) > 1:
            sat.add(cost >= least)
        return cost

    def _risks(self) -> list[tuple[Any, int]]:
        """What a rise in price would add, and the most it could, for each resource and slot in use."""
        timing, problem, risks = self._timing, self._timing.problem, []
        for resource in risky_resources(timing):
            cells: dict[int, list[Any]] = defaultdict(list)
            most = np.zeros(problem.horizon, np.int64)
            for mode in np.flatnonzero(problem.use[:, resource]).tolist():
                timing.poll()
                literals, length = timing.placed(mode), int(self._slots(resource)[mode])
                first = int(timing.starts_of(mode)[0])
                # A milestone at the very end is paid in the last slot.
                slots = np.arange(first, first + len(literals) + length - 1).clip(0, problem.horizon - 1)
                rises: Floats = problem.deviation[resource][slots] * problem.use[mode, resource]
                for step, (slot, rise) in enumerate(
                    np.column_stack([slots, self.grid.terms(rises)]).tolist()
                ):
                    if rise:
                        cells[slot].append(
                            rise * LinearExpr.sum(literals[max(0, step - length + 1) : step + 1])
                        )
                        most[slot] += rise
            for slot, terms in cells.items():
                risk = timing.sat.new_int_var(0, min(int(most[slot]), self.steps), "")
                timing.sat.add(risk == LinearExpr.sum(terms))
                risks.append((risk, min(int(most[slot]), self.steps)))
        return risks

    def _largest(self, risks: list[tuple[Any, int]]) -> Any:
        """The sum of the gamma largest, kept by insertion.

        The usual dual has a free threshold, whose bounds CP-SAT would move one step at a time.
        """
        sat, gamma = self._timing.sat, self._timing.problem.gamma
        if gamma >= len(risks):
            return LinearExpr.sum([risk for risk, _ in risks])
        most = max(size for _, size in risks)
        top: list[Any] = []
        for risk, _ in risks:
            self._timing.poll()
            for place, held in enumerate(top):
                top[place] = sat.new_int_var(0, most, "")
                sat.add_max_equality(top[place], [held, risk])
                if place + 1 < gamma:
                    lesser = sat.new_int_var(0, most, "")
                    sat.add_min_equality(lesser, [held, risk])
                    risk = lesser
            if len(top) < gamma:
                top.append(risk)
        if gamma % 1:
            # Two digits of the fraction, since their product with a risk must fit 64 bits.
            high, low = divmod(math.floor(gamma % 1 * _DIGIT**2), _DIGIT)
            last = top.pop()
            top += [self._share(last, high, most), self._share(self._share(last, low, most), 1, most)]
        return LinearExpr.sum(top)

    def _share(self, value: Any, millionths: int, most: int) -> Any:
        share = self._timing.sat.new_int_var(0, most, "")
        self._timing.sat.add_linear_constraint(millionths * value - _DIGIT * share, 0, _DIGIT - 1)
        return share
