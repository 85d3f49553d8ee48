"""What the depth-first searches share: their state, their outcomes and their sorted lists of children."""

from core.arrays import Floats, Ints
from core.solving.compiled import inner

DEPTH, TOP, NODES, STEPS = range(4)
"""Places in a search's state: the open depth, the depth at which it began, and two counters."""

EXHAUSTED, PAUSED, FOUND = range(3)


@inner
def add_child(children: Ints, bounds: Floats, count: int, child: int, bound: float) -> None:
    """Insert into a list of `count` children that keeps the most promising last."""
    while count > 0 and bounds[count - 1] < bound:
        children[count], bounds[count] = children[count - 1], bounds[count - 1]
        count -= 1
    children[count], bounds[count] = child, bound
