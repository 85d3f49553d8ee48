"""What the Γ largest risks add to a schedule whose start times are fixed."""

from typing import NamedTuple

from core.arrays import Floats, Indices
from core.solving.compiled import inner, unsigned


class Risks(NamedTuple):
    """Only the resources whose price may rise."""

    gamma: float
    deviation: Floats  # [resource, slot]
    use: Floats  # [mode, resource]
    slots: Indices  # [mode, resource]: how many it is paid for, which is one for a consumable
    load: Floats  # [slot], all zero between calls
    heap: Floats  # the largest risks, with the least of them on top


@inner
def _keep(heap: Floats, value: float) -> None:
    at = 0
    while 2 * at + 1 < len(heap):
        child = 2 * at + 1
        if child + 1 < len(heap) and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= value:
            break
        heap[at], at = heap[child], child
    heap[at] = value


@inner
def largest_risks(risks: Risks, starts: Indices, modes: Indices) -> float:
    """Their sum. `heap[0]` is left at the least of them, which is the price of a unit of budget."""
    if risks.gamma == 0:
        return 0.0
    heap, load, horizon = risks.heap, risks.load, len(risks.load)
    for at in range(len(heap)):
        heap[at] = 0.0
    for resource in range(len(risks.deviation)):
        deviation, end = risks.deviation[resource], 0
        for activity in range(len(modes)):
            use, start = risks.use[modes[activity], resource], min(starts[activity], horizon - 1)
            if use > 0:
                finish = min(horizon, start + risks.slots[modes[activity], resource])
                end = max(end, finish)
                for slot in range(start, finish):
                    load[unsigned(slot)] += use
        for slot in range(end):
            if load[slot] * deviation[slot] > heap[0]:
                _keep(heap, load[slot] * deviation[slot])
            load[slot] = 0.0
    total = 0.0
    for value in heap:
        total += value
    return total - heap[0] * max(0.0, len(heap) - risks.gamma)
