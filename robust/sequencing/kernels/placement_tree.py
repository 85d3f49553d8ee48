"""Depth-first search over placements: halve the range of prices, then place the job with the least choice."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.solving.compiled import ZERO, inlined, inner, kernel
from core.solving.vectors import LANES, load, padded, store
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.placements import OUT, Board, Placements, tighten
from robust.sequencing.kernels.stack import DEPTH, EXHAUSTED, FOUND, NODES, PAUSED, STEPS, TOP, add_child

HALVINGS = 3
_SWEEPS, _HALVING_SWEEPS, _FIRST_SWEEPS = 8, 15, 40
WHOLE, LOWER_HALF, UPPER_HALF = -1, -2, -3


class Stack(NamedTuple):
    """The fields of `Placements` for each depth, and each node's children."""

    state: Ints
    length: Ints
    job: Ints
    before: Ints
    raised: Floats
    spent: Floats
    bound: Floats
    multiplier: Floats
    price: Floats
    children: Ints  # how many are left; the last is the most promising
    child: Ints  # a placement to keep, or a part of the price range
    child_bound: Floats
    precedes: Flags
    choices: Ints  # by job
    doubt: Floats  # by job
    order: Ints


def stack_size(arrays: Arrays) -> int:
    """The numbers in one `Stack`, at most."""
    (jobs, horizon), work = arrays.cost.shape, int(arrays.duration.sum())
    return (jobs + HALVINGS + 2) * jobs * work * padded(horizon - work + 1)


def new_board(arrays: Arrays) -> Board:
    (jobs, horizon), work = arrays.cost.shape, int(arrays.duration.sum())
    offsets = horizon - work + 1
    cost, effect = np.full((jobs, horizon + LANES), OUT), np.zeros((jobs, horizon + LANES))
    cost[:, :horizon] = np.minimum(arrays.cost, OUT)
    effect[np.divmod(arrays.risk_cell, horizon)] = arrays.risk_effect
    return Board(
        duration=arrays.duration,
        cost=cost,
        effect=effect,
        share=np.divide(1, effect, where=effect > 0, out=np.zeros_like(effect)),
        budget=arrays.budget,
        offsets=offsets,
        ahead=np.zeros((2, work + 1, padded(offsets))),
        behind=np.zeros((2, work + 1, padded(offsets))),
        through=np.zeros(padded(offsets)),
        pull=np.zeros(jobs),
        unit=float(arrays.risk_effect.mean()),
    )


def new_stack(arrays: Arrays, board: Board) -> Stack:
    """A stack whose depth 0 holds every placement, with the whole range of prices as its one child."""
    jobs, work, width = len(arrays.duration), int(arrays.duration.sum()), len(board.through)
    done = np.arange(work)[:, None]
    fits = done + arrays.duration + arrays.before @ arrays.duration <= work
    before, job = np.nonzero(fits & (done >= arrays.duration @ arrays.before))
    depths, count = jobs + HALVINGS + 2, len(job)
    stack = Stack(
        state=np.zeros(4, np.int64),
        length=np.zeros(depths, np.int64),
        job=np.zeros((depths, count), np.int64),
        before=np.zeros((depths, count), np.int64),
        raised=np.zeros((depths, count, width)),
        spent=np.zeros((depths, count)),
        bound=np.zeros((depths, count)),
        multiplier=np.zeros((depths, jobs)),
        price=np.zeros((depths, 2)),
        children=np.zeros(depths, np.int64),
        child=np.zeros((depths, work + 1), np.int64),
        child_bound=np.zeros((depths, work + 1)),
        precedes=arrays.before,
        choices=np.zeros(jobs, np.int64),
        doubt=np.zeros(jobs),
        order=np.zeros(jobs, np.int64),
    )
    stack.length[0], stack.job[0], stack.before[0] = count, job, before
    stack.raised[0] = board.cost[job[:, None], before[:, None] + np.arange(width)]
    stack.multiplier[0], stack.price[0, 1] = arrays.cost.min(axis=1), board.effect.max()
    stack.children[0], stack.child[0, 0], stack.child_bound[0, 0] = 1, WHOLE, -np.inf
    return stack


@inlined
def _node(stack: Stack, depth: int) -> Placements:
    count = stack.length[depth]
    return Placements(
        stack.job[depth, :count],
        stack.before[depth, :count],
        stack.raised[depth, :count],
        stack.spent[depth, :count],
        stack.bound[depth, :count],
        stack.multiplier[depth],
        stack.price[depth],
    )


@inner
def _exclude(duration: Ints, precedes: Flags, node: Placements, kept: int) -> None:
    """Strike out whatever cannot be in one order with the placement `kept`."""
    job, begin = node.job[kept], node.before[kept]
    end = begin + duration[job]
    for index in range(len(node.job)):
        other, before = node.job[index], node.before[index]
        if other >= 0 and index != kept:
            earlier = before + duration[other] <= begin and not precedes[job, other]
            later = before >= end and not precedes[other, job]
            if other == job or not (earlier or later):
                node.job[index] = -1


@inner
def _enter_child(board: Board, stack: Stack, depth: int, child: int) -> None:
    parent, count = _node(stack, depth), 0
    kept = -1
    for index in range(len(parent.job)):
        if parent.job[index] >= 0:
            kept = count if index == child else kept
            stack.job[depth + 1, count], stack.before[depth + 1, count] = (
                parent.job[index],
                parent.before[index],
            )
            stack.spent[depth + 1, count] = parent.spent[index]
            for at in range(0, parent.raised.shape[1], LANES):
                store(stack.raised[depth + 1, count], at, load(parent.raised[index], at))
            count += 1
    stack.length[depth + 1] = count
    node = _node(stack, depth + 1)
    for job in range(len(node.multiplier)):
        node.multiplier[job] = parent.multiplier[job]
    low, high = parent.price[0], parent.price[1]
    node.price[0] = (low + high) / 2 if child == UPPER_HALF else low
    node.price[1] = (low + high) / 2 if child == LOWER_HALF else high
    if kept >= 0:
        _exclude(board.duration, stack.precedes, node, kept)


@inner
def _job_to_place(board: Board, stack: Stack, node: Placements, cut: float) -> int:
    """The job to branch on; the number of jobs if all are placed; -1 if one has nowhere to go."""
    jobs, placed = len(stack.choices), -1
    while True:
        for job in range(jobs):
            stack.choices[job], stack.doubt[job] = 0, 0.0
        for index, job in enumerate(node.job):
            if job >= 0:
                stack.choices[job] += 1
                stack.doubt[job] += (cut - node.bound[index] + board.unit / 2) ** 2
        best, single = jobs, 0
        for job in range(jobs):
            stack.doubt[job] /= float(board.duration[job]) ** 3  # Placing a long job settles more.
            if stack.choices[job] == 0:
                return -1
            if stack.choices[job] == 1:
                single += 1
            elif best == jobs or stack.doubt[job] < stack.doubt[best]:
                best = job
        if single == placed:
            return best
        placed = single
        for index in range(len(node.job)):
            if node.job[index] >= 0 and stack.choices[node.job[index]] == 1:
                _exclude(board.duration, stack.precedes, node, index)


@inner
def _branch(stack: Stack, depth: int, job: int, floor: float) -> None:
    node, child, bounds, count = _node(stack, depth), stack.child[depth], stack.child_bound[depth], ZERO
    for index in range(len(node.job)):
        if node.job[index] == job:
            add_child(child, bounds, count, index, max(floor, node.bound[index]))
            count += 1
    stack.children[depth] = count


@kernel
def explore(board: Board, stack: Stack, cut: float, work: int) -> int:
    """Go on searching for an order below `cut`, for about `work` placements. Once FOUND, it is in `stack.order`."""
    state = stack.state
    depth, work = state[DEPTH], state[STEPS] + work
    while depth >= state[TOP]:
        state[DEPTH] = depth
        rank = stack.children[depth] - 1
        if rank < 0 or stack.child_bound[depth, rank] >= cut:
            depth -= 1
            continue
        if state[STEPS] >= work:
            return PAUSED
        stack.children[depth] = rank
        state[NODES] += 1
        _enter_child(board, stack, depth, stack.child[depth, rank])
        node = _node(stack, depth + 1)
        sweeps = _SWEEPS if depth > HALVINGS else _FIRST_SWEEPS if depth == HALVINGS else _HALVING_SWEEPS
        bound, spent = tighten(board, node, cut, sweeps)
        bound = max(bound, stack.child_bound[depth, rank])
        state[STEPS] += spent + len(node.job) // 2
        job = _job_to_place(board, stack, node, cut) if bound < cut else -1
        if job == len(stack.order):
            position = 0
            for placed in node.job:
                if placed >= 0:
                    stack.order[position] = placed
                    position += 1
            return FOUND
        if job >= 0:
            depth += 1
            if depth <= HALVINGS:
                stack.children[depth], stack.child[depth, 0], stack.child[depth, 1] = (
                    2,
                    LOWER_HALF,
                    UPPER_HALF,
                )
                stack.child_bound[depth, 0] = stack.child_bound[depth, 1] = bound
            else:
                _branch(stack, depth, job, bound)
    return EXHAUSTED
