"""`ballast backtest`."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from app.catalog import kind_named
from app.cli.following import follow
from app.cli.loading import load_and_tell
from app.cli.output import say, say_json, say_table, tell
from app.cli.session import Session
from core.errors import InputError, Mistake, NoSolutionError
from core.prices import Prices
from core.wording import money
from robust.backtest import TITLES, Backtest, BacktestSettings


def backtest(session: Session, file: str, prices: Prices, flags: Mapping[str, Any]) -> None:
    try:
        settings = BacktestSettings.parse(flags)
    except InputError as error:
        raise InputError(
            [Mistake(m.cause, place=f"--{m.place.replace('_', '-')}") for m in error.mistakes]
        ) from None
    instance = load_and_tell(file).instance
    replay = kind_named(instance.kind).offered("backtest", file)
    answer = _follow(session, replay, instance, prices, settings)
    text = partial(money, timeline=instance.timeline and instance.timeline.changed(currency=answer.currency))
    if session.as_json:
        outcome = {
            "kind": instance.kind,
            "stopped_by": "user" if answer.doing else "finished",
            "verdict": answer.verdict(text),
            "exceeded": answer.exceeded,
            "standings": {name: standing.document() for name, standing in answer.standings.items()},
            "price_notes": prices.notes,
        }
        say_json(outcome | answer.model_dump(mode="json", exclude={"doing"}))
        return
    say(instance.name, "bold")
    _say_weeks(answer, text)
    for note in (*answer.notes, *prices.notes):
        say(note, "dim")


def _follow(session: Session, replay: Callable[..., Any], *arguments: Any) -> Backtest:
    """The whole back-test, or the weeks that are done at Ctrl-C."""
    answer: Backtest | None = follow(
        session, lambda so_far: tell(so_far.doing or "", "dim"), replay, *arguments
    )
    if answer is None or (answer.doing and not answer.weeks):
        raise NoSolutionError("Stopped before the first week was replayed.")
    return answer


def _say_weeks(answer: Backtest, text: Callable[[float], str]) -> None:
    standings = answer.standings
    rows = [
        [
            f"{week.start:%Y-%m-%d}",
            *(text(week.costs[name]) for name in standings),
            f"{week.gamma:g}",
            text(week.promised) + ", exceeded" * week.exceeded,
        ]
        for week in answer.weeks
    ]
    rows.append(["Mean", *(text(standing.mean) for standing in standings.values()), "", ""])
    rows.append(["Worst week", *(text(standing.worst) for standing in standings.values()), "", ""])
    say()
    say_table(rows, ["", "bold"], ["From", *(TITLES[name] for name in standings), "Γ", "Promised at most"])
    say()
    say(answer.verdict(text))
    for reason in answer.skipped:
        say(f"Skipped {reason}.", "yellow")
    if answer.doing:
        say("Stopped early.", "yellow")
