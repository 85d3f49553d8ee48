"""Past weeks replayed with only what was known before each: the settings and the outcome. Loads no solver."""

from collections.abc import Callable
from datetime import datetime, timedelta
from statistics import fmean
from typing import Annotated

from pydantic import Field

from core.errors import InputError
from core.instances import Record, Timeline
from core.instances.fields import Amount, Count
from core.prices import Prices
from core.solving import tolerance
from core.solving.limits import available_cores
from core.wording import counted
from robust.forecast import LEAST_DAYS, OutlookSettings

ROBUST, NOMINAL, LISTED, FORESIGHT = "robust", "nominal", "listed", "foresight"
TITLES = {ROBUST: "Robust", NOMINAL: "Nominal", LISTED: "As listed", FORESIGHT: "Perfect foresight"}


class BacktestSettings(Record):
    """`time_limit` is in seconds per solve. No `gamma` means the one that each week's own past suggests."""

    weeks: Annotated[Count, Field(le=520)] = 8
    time_limit: Annotated[float, Field(gt=0, le=1e6)] = 2.0
    gamma: Amount | None = None
    outlook: OutlookSettings = OutlookSettings()
    seed: Annotated[int, Field(ge=0, le=2_000_000_000)] = 0
    threads: Annotated[int, Field(ge=1, le=1024)] = Field(default_factory=available_cores)


class Week(Record):
    """`costs` are at the real prices, by the keys of `TITLES`. `promised` is the robust order's worst case.

    Unless `proved`, time ran out in some solve, and a better order may exist.
    """

    start: datetime
    gamma: float
    promised: float
    costs: dict[str, float]
    orders: dict[str, tuple[str, ...]]
    proved: bool

    @property
    def exceeded(self) -> bool:
        return self.costs[ROBUST] > self.promised + tolerance(self.promised)


class Standing(Record):
    """One order over all weeks. The counts are of weeks in which the robust order cost less, the same or more."""

    mean: float
    worst: float
    robust_wins: int
    ties: int
    robust_losses: int


class Backtest(Record):
    """`doing` says what is being solved, and is None once the back-test is complete."""

    weeks: tuple[Week, ...] = ()
    skipped: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    currency: str | None = None
    doing: str | None = None

    @property
    def exceeded(self) -> int:
        """In how many weeks the robust order cost more than its promised worst case."""
        return sum(week.exceeded for week in self.weeks)

    @property
    def standings(self) -> dict[str, Standing]:
        return {name: self._standing(name) for name in TITLES if self.weeks and name in self.weeks[0].costs}

    def _standing(self, name: str) -> Standing:
        costs = [week.costs[name] for week in self.weeks]
        signs = [_sign(week.costs[ROBUST], week.costs[name]) for week in self.weeks]
        return Standing(
            mean=fmean(costs),
            worst=max(costs),
            robust_wins=signs.count(-1),
            ties=signs.count(0),
            robust_losses=signs.count(1),
        )

    def verdict(self, money: Callable[[float], str]) -> str:
        """The outcome in plain sentences, whichever order won."""
        if not (standings := self.standings):
            return "No week has been replayed."
        robust, weeks = standings[ROBUST], counted(len(self.weeks), "week")

        def against(cost: float, other: float) -> str:
            return ("{} less than", "the same as", "{} more than")[_sign(cost, other) + 1].format(
                money(abs(cost - other))
            )

        sentences = [
            f"On average the robust order cost {against(robust.mean, other.mean)} the {title} order, and its "
            f"worst week {against(robust.worst, other.worst)} that order's: it was cheaper in "
            f"{other.robust_wins}, level in {other.ties} and dearer in {other.robust_losses} of {weeks}."
            for name, title in ((NOMINAL, "nominal"), (LISTED, "as-listed"))
            if (other := standings.get(name))
        ]
        return " ".join([*sentences, f"Its promised worst case was exceeded in {self.exceeded} of {weeks}."])


def _sign(cost: float, other: float) -> int:
    return 0 if abs(cost - other) <= tolerance(other) else 1 if cost > other else -1


def replayed_periods(timeline: Timeline, horizon: int, prices: Prices, weeks: int) -> list[Timeline]:
    """The timeline moved by whole local weeks, oldest first.

    These are the last ones before its own start. Later ones make up the number, if the prices have too few.
    """
    week, own = timedelta(weeks=1), timeline.time(0)
    shifts = range((prices.start - own) // week, (prices.end - own) // week + 2)
    # Adding to a local time keeps the time of day. The written offset then fixes the moment.
    moved = [timeline.changed(start=(own + shift * week).isoformat()) for shift in shifts]
    for days in (LEAST_DAYS, 1):
        earliest = prices.start + timedelta(days=days)
        if fitting := [p for p in moved if p.start >= earliest and p.time(horizon) <= prices.end]:
            first = max(0, sum(period.start < timeline.start for period in fitting) - weeks)
            return fitting[first : first + weeks]
    raise InputError(
        f"the prices run from {prices.start:%Y-%m-%d} to {prices.end:%Y-%m-%d}, which is too short to replay "
        f"the plan from a {own:%A} with some history before it"
    )
