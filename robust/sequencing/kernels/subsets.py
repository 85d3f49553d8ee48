"""The search for a whole-number budget on few jobs, with the rest of each order priced exactly from a table.

The table holds, for every set of finished jobs and every offset, the cheapest nominal way to finish. It takes
the place of the relaxed path and its ascent, so a node costs no more than the discrete adversary on its head.
"""

import numpy as np

from core.arrays import Floats, Ints
from core.solving.compiled import ZERO, inner, kernel
from core.solving.vectors import LANES, load, lower, spread, store
from robust.sequencing.kernels.arrays import Arrays
from robust.sequencing.kernels.discrete import Hunt, hunt_scenario, raise_best
from robust.sequencing.kernels.relaxed import ENDED, HEAD, INF, TAIL, Relaxed, cheapest
from robust.sequencing.kernels.stack import DEPTH, EXHAUSTED, FOUND, NODES, PAUSED, STEPS, TOP, add_child
from robust.sequencing.kernels.tree import HUNT_TIMINGS, Tree


@kernel
def fill(path: Relaxed, needs: Ints, table: Floats, first: int, end: int) -> None:
    """Fill the rows of the sets from `end` down to `first`. `needs` has each job's predecessors as bits."""
    jobs, offsets = path.table.shape
    for done in range(end - 1, first - 1, -1):
        row, slot = table[done], 0
        for job in range(jobs):
            slot += path.duration[job] * (done >> job & 1)
        for at in range(0, offsets, LANES):
            store(row, at, spread(0.0 if done == len(table) - 1 else INF))
        for job in range(jobs):
            if not done >> job & 1 and needs[job] & ~done == 0:
                cost, rest = path.cost[job, slot:], table[done | 1 << job]
                for at in range(0, offsets, LANES):
                    store(row, at, lower(load(cost, at) + load(rest, at), load(row, at)))
        for offset in range(offsets - 2, -1, -1):
            row[np.uint64(offset)] = min(row[np.uint64(offset)], row[np.uint64(offset + 1)])


@inner
def _enter_child(path: Relaxed, table: Floats, depth: int, job: int) -> tuple[int, int]:
    """Put `job` next in the head. Returns the head as a set, and its duration."""
    order, found, done, slot = path.order, depth, 0, 0
    while order[found] != job:
        found += 1
    order[found], order[depth] = order[depth], job
    for position in range(depth + 1):
        path.earliest[position] = slot
        done, slot = done | 1 << order[position], slot + path.duration[order[position]]
    path.size[HEAD], path.size[TAIL], path.size[ENDED] = depth + 1, 0, 1
    for offset in range(len(path.ending)):
        path.ending[offset] = table[done, offset]
    return done, slot


@kernel
def explore(
    arrays: Arrays, path: Relaxed, hunt: Hunt, tree: Tree, needs: Ints, table: Floats, cut: float, steps: int
) -> int:
    """Go on searching for an order below `cut`, for about `steps` timings. Once FOUND, it is in `path.order`."""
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
        done, slot = _enter_child(path, table, depth, tree.child[depth, rank])
        bound, left = hunt_scenario(arrays, path, hunt, cut, cut, 0.0, ZERO + 10 * HUNT_TIMINGS)
        state[STEPS] += 10 * HUNT_TIMINGS - left
        if bound >= cut:
            continue
        if depth + 1 == len(path.order):
            return FOUND
        bound, count = max(bound, tree.child_bound[depth, rank]), ZERO
        depth += 1
        raise_best(arrays, path, hunt, 1.0)
        cheapest(path)
        for job in path.order[depth:]:
            if needs[job] & ~done == 0:
                best, cost, rest = INF, path.cost[job, slot:], table[done | 1 << job]
                for offset in range(len(path.ending)):
                    best = min(best, path.table[depth - 1, offset] + cost[offset] + rest[offset])
                if best < cut:
                    add_child(tree.child[depth], tree.child_bound[depth], count, job, max(best, bound))
                    count += 1
        raise_best(arrays, path, hunt, -1.0)
        tree.children[depth] = count
    return EXHAUSTED
