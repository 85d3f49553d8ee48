"""The back-test for sequencing: orders are chosen on a forecast, then timed at the real prices."""

from collections.abc import Callable

import numpy as np

from core.errors import InputError, NoSolutionError
from core.instances import Timeline
from core.prices import Prices, gaps_text
from core.solving import Limits, Result, Status
from core.wording import counted
from robust.backtest import (
    FORESIGHT,
    LISTED,
    NOMINAL,
    ROBUST,
    Backtest,
    BacktestSettings,
    Week,
    replayed_periods,
)
from robust.forecast import Outlook, outlook
from robust.sequencing.model import OWN_RISKS, Plan, Scenario, Sequencing
from robust.sequencing.orders import feasible_order
from robust.sequencing.problem import build_problem
from robust.sequencing.sweep import certain_version, solve_quietly
from robust.sequencing.what_if import retime


def backtest(
    instance: Sequencing,
    prices: Prices,
    settings: BacktestSettings,
    report: Callable[[Backtest], object] | None = None,
) -> Backtest:
    """`report` gets the weeks so far before each week is solved."""
    if instance.timeline is None:
        raise InputError("a back-test needs real times; give the instance a timeline with its start")
    if not any(job.load for job in instance.jobs):
        raise InputError("no job has a load, so prices change nothing")
    timeline = instance.timeline.changed(timezone=instance.timeline.timezone or prices.timezone)
    periods = replayed_periods(timeline, instance.horizon, prices, settings.weeks)
    notes = _notes(instance, prices, periods, settings)
    listed: tuple[str, ...] | None = tuple(job.name for job in instance.jobs)
    try:
        feasible_order(build_problem(instance), listed or ())
    except NoSolutionError as error:
        notes.append(f"The as-listed order cannot run and is left out. {error}")
        listed = None
    weeks: list[Week] = []
    skipped: list[str] = []

    def so_far(doing: str | None) -> Backtest:
        currency = prices.currency or timeline.currency
        return Backtest(
            weeks=tuple(weeks), skipped=tuple(skipped), notes=tuple(notes), currency=currency, doing=doing
        )

    busy = sum(job.duration for job in instance.jobs if job.load)
    for number, period in enumerate(periods, 1):
        day = f"{period.time(0):%Y-%m-%d}"
        if report:
            report(so_far(f"Week {number} of {len(periods)}, from {day}"))
        real = prices.on(period, instance.horizon)
        if np.isnan(real).any():
            skipped.append(f"{day}: real prices are missing from {gaps_text(real, period, 2)}")
            continue
        try:
            known = outlook(
                prices.before(period.start), period, instance.horizon, settings.outlook, busy=busy
            )
        except InputError as error:
            skipped.append(f"{day}: {error}")
            continue
        if not known.measured:
            notes.append(
                f"For {day}, deviations are an assumed {settings.outlook.percent:g} %, not measured."
            )
        if period.time(0).utcoffset() != period.time(instance.horizon).utcoffset():
            notes.append(
                f"The clocks change in the period from {day}; windows keep their distance from its start."
            )
        weeks.append(_replay(instance, period, known, tuple(real.tolist()), listed, settings))
    if not weeks:
        raise InputError("no week could be replayed; " + "; ".join(skipped[:3]))
    if unproved := sum(not week.proved for week in weeks):
        notes.append(f"In {counted(unproved, 'week')}, time ran out before every order was proved best.")
    return so_far(None)


def _notes(
    instance: Sequencing, prices: Prices, periods: list[Timeline], settings: BacktestSettings
) -> list[str]:
    assert instance.timeline
    notes = [
        "Each week's orders were chosen on a forecast from earlier prices alone, then timed at the real "
        "prices. Perfect foresight also chooses the order at the real prices."
    ]
    if len(periods) < settings.weeks:
        notes.append(f"The prices allow only {len(periods)} of the {settings.weeks} weeks asked for.")
    if later := sum(period.start >= instance.timeline.start for period in periods):
        notes.append(f"There are too few weeks before the plan's start; {later} from then on were taken.")
    risks = [instance.start_deviation, *(getattr(job, risk) for job in instance.jobs for risk in OWN_RISKS)]
    if any(map(np.any, risks)):
        notes.append("Risks other than prices are left out, as the prices do not say whether they came true.")
    if len({prices.currency, instance.timeline.currency} - {None}) > 1:
        notes.append(
            f"The prices are in {prices.currency}; costs in {instance.timeline.currency} were not converted."
        )
    return notes


def _replay(
    instance: Sequencing,
    period: Timeline,
    known: Outlook,
    real: tuple[float, ...],
    listed: tuple[str, ...] | None,
    settings: BacktestSettings,
) -> Week:
    gamma = known.gamma if settings.gamma is None else settings.gamma
    expected = {"timeline": period, "price": tuple(known.price.tolist()), "scenarios": ()}
    nominal = certain_version(instance, 0).model_copy(update=expected)
    risks = {
        "price_deviation": tuple(known.deviation.tolist()),
        "uncertainty": instance.uncertainty.changed(gamma=gamma),
    }
    versions = {
        ROBUST: nominal.model_copy(update=risks),
        NOMINAL: nominal,
        FORESIGHT: nominal.model_copy(update={"price": real}),
    }
    results = {name: _solved(version, settings) for name, version in versions.items()}
    orders = {name: result.solution.order for name, result in results.items() if result.solution}
    if listed:
        orders[LISTED] = listed
    scenario = Scenario(name="Real prices", price=real)
    costs = {name: retime(nominal, order, scenario).cost for name, order in orders.items()}
    best = min(costs, key=costs.__getitem__)  # A search that ran out of time may have missed one of these.
    costs[FORESIGHT], orders[FORESIGHT] = costs[best], orders[best]
    promised, proved = results[ROBUST].objective, all(r.status is Status.OPTIMAL for r in results.values())
    assert promised is not None
    return Week(start=period.start, gamma=gamma, promised=promised, costs=costs, orders=orders, proved=proved)


def _solved(instance: Sequencing, settings: BacktestSettings) -> Result[Plan]:
    result = solve_quietly(instance, Limits(settings.time_limit, settings.seed, settings.threads))
    if result.solution is None:
        raise NoSolutionError(result.reason or "No order was found in time; raise the time limit.")
    return result
