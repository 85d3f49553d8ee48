"""Depth-first search over orders, fixing one job at a time at whichever end leaves fewer children."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.solving.compiled import ZERO, inner, kernel
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.ascent import Ascent, Duals, Pace, climb, drop_scenario, restore
from robust.sequencing.kernels.discrete import Hunt, hunt_scenario, raise_best
from robust.sequencing.kernels.relaxed import (
    BEGIN,
    GROUPS,
    HEAD,
    INF,
    SPAN,
    TAIL,
    Relaxed,
    cheapest,
    extend_backward,
    fix_ends,
)
from robust.sequencing.kernels.stack import DEPTH, EXHAUSTED, FOUND, NODES, PAUSED, STEPS, TOP, add_child

HUNT_TIMINGS = 100
"""How many timings the discrete adversary may try on a partial order before it is branched on instead."""


class Tree(NamedTuple):
    """The stack. A node's depth is its number of fixed jobs, and its duals are that row of the `Duals`."""

    state: Ints
    head: Ints
    at_head: Flags  # whether the children extend the head or the tail
    children: Ints  # how many are left; the last is the most promising
    child: Ints  # jobs
    child_bound: Floats
    side_bound: Floats  # [end, place among the loose jobs]
    behind: Floats  # [slot - BEGIN]: the cheapest way to finish from there
    tail: Floats  # [offset]: the cheapest timing of the tail


def new_tree(arrays: Arrays) -> Tree:
    jobs, horizon = arrays.cost.shape
    return Tree(
        state=np.zeros(4, np.int64),
        head=np.zeros(jobs + 1, np.int64),
        at_head=np.zeros(jobs + 1, np.bool_),
        children=np.zeros(jobs + 1, np.int64),
        child=np.zeros((jobs + 1, jobs), np.int64),
        child_bound=np.zeros((jobs + 1, jobs)),
        side_bound=np.zeros((2, jobs)),
        behind=np.zeros(horizon + 1),
        tail=np.zeros(horizon - arrays.duration.sum() + 1),
    )


@inner
def _time_backward(path: Relaxed, tree: Tree) -> None:
    jobs, offsets = path.table.shape
    for offset in range(offsets):
        tree.tail[offset] = 0.0
    for position in range(jobs - 1, jobs - 1 - path.size[TAIL], -1):
        extend_backward(tree.tail, path.cost[path.order[position], path.earliest[position] :], tree.tail)
    span, best = path.size[SPAN], INF
    for slot in range(span, -1, -1):
        if slot > span - offsets:
            best = min(best, tree.tail[slot - (span + 1 - offsets)])
        for group in range(path.size[GROUPS]):
            if slot + path.group_duration[group] <= span:
                best = min(
                    best, path.group_cost[group, slot] + tree.behind[slot + path.group_duration[group]]
                )
        tree.behind[slot] = best


@inner
def _screen(arrays: Arrays, path: Relaxed, tree: Tree) -> None:
    """Raise `side_bound` to what the current duals say of each loose job coming first or last among them."""
    cheapest(path)
    _time_backward(path, tree)
    jobs, offsets = path.table.shape
    head, begin = path.size[HEAD], path.size[BEGIN]
    loose, total = path.loose[: jobs - head - path.size[TAIL]], 0.0
    for job in loose:
        total += path.multiplier[job]
    for place, job in enumerate(loose):
        duration = path.duration[job]
        late = path.size[SPAN] + 1 - offsets - duration
        cost, late_cost = path.cost[job, begin:], path.cost[job, begin + late :]
        behind, reach = tree.behind[duration:], path.reach[late:]
        first = last = INF
        for offset in range(offsets):
            first = min(
                first, (path.table[head - 1, offset] if head else 0.0) + cost[offset] + behind[offset]
            )
            last = min(last, reach[offset] + late_cost[offset] + tree.tail[offset])
        for other in loose:
            first = INF if arrays.before[other, job] else first
            last = INF if arrays.before[job, other] else last
        tree.side_bound[0, place] = max(tree.side_bound[0, place], first + total - path.multiplier[job])
        tree.side_bound[1, place] = max(tree.side_bound[1, place], last + total - path.multiplier[job])


@inner
def _branch(path: Relaxed, tree: Tree, depth: int, cut: float) -> None:
    """List the surviving children of the end at which less is left to prove."""
    loose, imbalance = len(path.order) - depth, 0.0
    for place in range(loose):
        imbalance += max(0.0, cut - tree.side_bound[0, place]) - max(0.0, cut - tree.side_bound[1, place])
    tree.head[depth], tree.at_head[depth] = path.size[HEAD], imbalance <= 0
    count = ZERO
    for place in range(loose):
        bound = tree.side_bound[0 if tree.at_head[depth] else 1, place]
        if bound < cut:
            add_child(tree.child[depth], tree.child_bound[depth], count, path.loose[place], bound)
            count += 1
    tree.children[depth] = count


@inner
def _enter_child(path: Relaxed, tree: Tree, depth: int, job: int) -> None:
    head, order = tree.head[depth], path.order
    tail = depth - head
    place, found = head if tree.at_head[depth] else len(order) - 1 - tail, head
    while order[found] != job:
        found += 1
    order[found], order[place] = order[place], job
    fix_ends(path, head + tree.at_head[depth], tail + 1 - tree.at_head[depth])


@inner
def _forget_screening(tree: Tree, floor: float) -> None:
    for place in range(tree.side_bound.shape[1]):
        tree.side_bound[0, place] = tree.side_bound[1, place] = floor


@kernel
def climb_root(
    arrays: Arrays,
    path: Relaxed,
    ascent: Ascent,
    duals: Duals,
    tree: Tree,
    best: float,
    cut: float,
    pace: Pace,
) -> float:
    """Improve on the duals in row 0, whose bound is `best`, and list the root's children under the result."""
    fix_ends(path, ZERO, ZERO)
    restore(arrays, path, ascent, duals, ZERO)
    best, _ = climb(arrays, path, ascent, duals, ZERO, best, cut, pace)
    restore(arrays, path, ascent, duals, ZERO)
    _forget_screening(tree, best)
    _screen(arrays, path, tree)
    _branch(path, tree, ZERO, cut)
    return best


@kernel
def explore(
    arrays: Arrays,
    path: Relaxed,
    ascent: Ascent,
    duals: Duals,
    hunt: Hunt,
    tree: Tree,
    cut: float,
    pace: Pace,
    steps: int,
) -> int:
    """Go on searching for an order below `cut`, for about `steps` timings. Once FOUND, it is in `path.order`.

    Where the scenario must stay whole, `pace` leaves it alone and the discrete adversary has a try instead.
    """
    depth, state = tree.state[DEPTH], tree.state
    steps += state[STEPS]
    while depth >= state[TOP]:
        state[DEPTH] = depth
        rank = tree.children[depth] - 1
        if rank < 0 or tree.child_bound[depth, rank] >= cut:
            depth -= 1
            continue
        if state[STEPS] >= steps:
            return PAUSED
        tree.children[depth] = rank
        state[NODES] += 1
        _enter_child(path, tree, depth, tree.child[depth, rank])
        restore(arrays, path, ascent, duals, depth)
        bound, taken = climb(arrays, path, ascent, duals, depth + 1, -INF, cut, pace)
        state[STEPS] += taken
        if bound >= cut:
            continue
        if not pace.shares:
            restore(arrays, path, ascent, duals, depth + 1)
            drop_scenario(arrays, path, ascent)
            lifted, left = hunt_scenario(arrays, path, hunt, cut, cut, 0.0, ZERO + HUNT_TIMINGS)
            state[STEPS] += HUNT_TIMINGS - left
            if lifted >= cut:
                continue
            raise_best(arrays, path, hunt, 1.0)
        _forget_screening(tree, max(bound, tree.child_bound[depth, rank]))
        _screen(arrays, path, tree)
        if not pace.shares:
            raise_best(arrays, path, hunt, -1.0)
        if depth + 1 == len(path.order):
            return FOUND
        restore(arrays, path, ascent, duals, depth + 1)
        _screen(arrays, path, tree)
        depth += 1
        _branch(path, tree, depth, cut)
    return EXHAUSTED
