"""The budgeted uncertainty set of Bertsimas and Sim."""

import math

from core.instances.fields import Amount, Flag
from core.instances.record import Record


class Uncertainty(Record):
    """At most `gamma` (Γ) risks come true. Unless `discrete`, a risk may also come partly true."""

    gamma: Amount = 0.0
    discrete: Flag = False

    @property
    def budget(self) -> float:
        """How much of `gamma` can be spent."""
        return float(math.floor(self.gamma)) if self.discrete else self.gamma
