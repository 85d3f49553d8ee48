"""The three exact searches behind one interface, and the choice among them.

Each is a depth-first stack that runs in slices. A node with its untried children can be lifted off one stack
as a `Frame` and continued on another, which is how threads share work and how the bound is made to rise.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.solving.vectors import padded
from robust.sequencing.incumbent import Incumbent
from robust.sequencing.kernels import ascent, discrete, placement_tree, relaxed, subsets, tree
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.stack import DEPTH, NODES, TOP
from robust.sequencing.model import OWN_RISKS, RiskKind
from robust.sequencing.problem import Problem

_MOST_NUMBERS = 25_000_000
"""In the subset table, or in one thread's stack of placements: 200 MB."""


class Frame(NamedTuple):
    bound: float
    depth: int
    contents: list[Any]

    @property
    def bytes(self) -> int:
        return sum(part.nbytes + 120 for part in self.contents)


class Search(ABC):
    """One thread's stack. `shared` holds what the first thread works out for all of them."""

    order: Ints
    _stack: tree.Tree | placement_tree.Stack

    def __init__(self, arrays: Arrays, whole: bool, shared: dict[str, Any]) -> None:
        self._arrays, self._whole, self._shared = arrays, whole, shared

    @abstractmethod
    def begin(self, incumbent: Incumbent) -> Iterator[None]:
        """Put the root on the stack, in slices."""

    @abstractmethod
    def explore(self, cut: float) -> int:
        """Search for some milliseconds. If the outcome is FOUND, `order` may cost less than `cut`."""

    @abstractmethod
    def _contents(self, depth: int) -> list[Any]:
        """Views of all that describes a node. Any length that a view depends on comes before it."""

    @property
    def nodes(self) -> int:
        return int(self._stack.state[NODES])

    def _open(self) -> Iterator[tuple[int, float]]:
        stack = self._stack
        for depth in range(stack.state[TOP], stack.state[DEPTH] + 1):
            if stack.children[depth]:
                yield depth, float(stack.child_bound[depth, stack.children[depth] - 1])

    def floor(self) -> float:
        """The least bound of any untried child."""
        return min((bound for _, bound in self._open()), default=math.inf)

    def unload(self, cut: float) -> list[Frame]:
        wanted = [(depth, bound) for depth, bound in self._open() if bound < cut]
        return [
            Frame(bound, depth, [part.copy() for part in self._contents(depth)]) for depth, bound in wanted
        ]

    def load(self, frame: Frame) -> None:
        self._stack.state[TOP] = self._stack.state[DEPTH] = frame.depth
        self._contents(frame.depth)[0][...] = frame.contents[0]
        for view, part in zip(self._contents(frame.depth), frame.contents, strict=True):
            view[...] = part

    def _children(self, depth: int) -> list[Any]:
        stack = self._stack
        return [stack.children[depth, ...], stack.child[depth], stack.child_bound[depth]]


class PlacementSearch(Search):
    def __init__(self, arrays: Arrays, whole: bool, shared: dict[str, Any]) -> None:
        super().__init__(arrays, whole, shared)
        self._board = placement_tree.new_board(arrays)
        self._stack = self._nodes = placement_tree.new_stack(arrays, self._board)
        self.order = self._nodes.order

    def begin(self, incumbent: Incumbent) -> Iterator[None]:
        yield

    def explore(self, cut: float) -> int:
        return placement_tree.explore(self._board, self._nodes, cut, 50_000)

    def _contents(self, depth: int) -> list[Any]:
        nodes = self._nodes
        placements = (nodes.job, nodes.before, nodes.raised, nodes.spent)
        return [
            nodes.length[depth, ...],
            *(column[depth, : nodes.length[depth]] for column in placements),
            nodes.multiplier[depth],
            nodes.price[depth],
            *self._children(depth),
        ]


class _OrderSearch(Search):
    def __init__(self, arrays: Arrays, whole: bool, shared: dict[str, Any]) -> None:
        super().__init__(arrays, whole, shared)
        self._path, self._hunt = relaxed.new_relaxed(arrays), discrete.new_hunt(arrays)
        self._stack = self._tree = tree.new_tree(arrays)
        self.order = self._path.order


class SubsetSearch(_OrderSearch):
    def begin(self, incumbent: Incumbent) -> Iterator[None]:
        jobs, offsets = self._path.table.shape
        needs = self._shared["needs"] = (1 << np.arange(jobs)) @ self._arrays.before
        table = self._shared["table"] = np.empty((2**jobs, padded(offsets)))
        for end in range(len(table), 0, -(2**15)):
            subsets.fill(self._path, needs, table, max(0, end - 2**15), end)
            yield
        self._tree.children[0] = len(first := np.flatnonzero(needs == 0))
        self._tree.child[0, : len(first)], self._tree.child_bound[0] = first, table[0, 0]

    def explore(self, cut: float) -> int:
        needs, table = self._shared["needs"], self._shared["table"]
        steps = 8_000_000 // (self._path.table.size + 50)
        return subsets.explore(self._arrays, self._path, self._hunt, self._tree, needs, table, cut, steps + 1)

    def _contents(self, depth: int) -> list[Any]:
        return [self.order, *self._children(depth)]


class RelaxedSearch(_OrderSearch):
    def __init__(self, arrays: Arrays, whole: bool, shared: dict[str, Any]) -> None:
        super().__init__(arrays, whole, shared)
        self._ascent, self._duals = ascent.new_ascent(arrays), ascent.new_duals(arrays, len(self.order) + 1)
        self._steps = max(1, 15_000_000 // (arrays.cost.size + len(arrays.risk_cell) // 4 + 1000))
        beyond = 0.2 * float(arrays.risk_effect.mean()) if len(arrays.risk_effect) else 0.0
        self._pace = (
            ascent.Pace(6, 0.15, 0.35, beyond, False) if whole else ascent.Pace(20, 0.3, 0.35, beyond, True)
        )

    def begin(self, incumbent: Incumbent) -> Iterator[None]:
        duals = self._duals
        duals.multiplier[0] = self._arrays.cost.min(axis=1)
        if self._arrays.budget > 0:
            yield from self._climb(incumbent, shares=True)
        if self._whole:  # A fractional scenario bounds nothing, but its largest shares make a good whole one.
            largest = np.argsort(-duals.share[0, : duals.length[0]])[: int(self._arrays.budget)]
            duals.risk[0, : len(largest)], duals.share[0], duals.length[0] = (
                duals.risk[0, largest],
                1,
                len(largest),
            )
            yield from self._climb(incumbent, shares=False)

    def _climb(self, incumbent: Incumbent, shares: bool) -> Iterator[None]:
        """Rounds of ascent, with a shorter stride after each that gains little."""
        best, stride, state = (
            -math.inf,
            0.1,
            (self._arrays, self._path, self._ascent, self._duals, self._tree),
        )
        steps = min(60 + 2 * len(self.order), 30 * self._steps)
        while stride > 2e-4:
            cut, before = incumbent.cut, best
            best = tree.climb_root(*state, best, cut, ascent.Pace(steps, stride, 0.1, 0.0, shares))
            if not (shares and self._whole):
                incumbent.raise_bound(best)
            if best >= cut:
                return
            stride *= 1.0 if best - before > 0.01 * (cut - best) else 0.6
            yield

    def explore(self, cut: float) -> int:
        state = (self._arrays, self._path, self._ascent, self._duals, self._hunt, self._tree)
        return tree.explore(*state, cut, self._pace, self._steps)

    def _contents(self, depth: int) -> list[Any]:
        duals = self._duals
        scenario: list[Ints | Floats] = [
            duals.risk[depth, : duals.length[depth]],
            duals.share[depth, : duals.length[depth]],
        ]
        ends = [self.order, self._tree.head[depth, ...], self._tree.at_head[depth, ...]]
        return [duals.length[depth, ...], *scenario, duals.multiplier[depth], *ends, *self._children(depth)]


def is_whole(problem: Problem) -> bool:
    """Whether only whole scenarios count, as they also do when there is no budget."""
    return problem.discrete or problem.arrays.budget == 0


def best_search(problem: Problem) -> type[Search]:
    """The strongest search that applies to the problem's risks and fits in memory."""
    arrays = problem.arrays
    if not is_whole(problem):
        fits = placement_tree.stack_size(arrays) <= _MOST_NUMBERS
        return PlacementSearch if fits and problem.has_only(RiskKind.JOB_START) else RelaxedSearch
    table = 2**problem.jobs * padded(problem.horizon - int(arrays.duration.sum()) + 1)
    # The table prices the rest at nominal costs, which is too weak when risks are shared or many come true.
    owned = problem.has_only(*OWN_RISKS)
    suits = arrays.budget == 0 or (owned and arrays.budget <= discrete.MOST_LEVELS)
    return SubsetSearch if suits and table <= _MOST_NUMBERS else RelaxedSearch
