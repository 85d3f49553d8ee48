"""What the analysis of a plan's risk finds. Importing this loads no solver."""

from typing import NamedTuple

from core.project.model import Flexible
from robust.sampling import Distribution


class Hit(NamedTuple):
    """A risk that comes true by `share`, which adds `amount` to the cost."""

    resource: str
    slot: int
    share: float
    amount: float


class Risk(NamedTuple):
    """`scenario` is the worst one for the fixed starts, dearest first. `reason` says why `flexible` is None.

    `sampled` holds the costs of the fixed starts in random scenarios.
    """

    nominal_cost: float
    worst_case: float
    scenario: tuple[Hit, ...]
    flexible: Flexible | None
    reason: str | None
    sampled: Distribution
