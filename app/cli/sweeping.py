"""`ballast sweep`."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

from app.catalog import kind_named
from app.cli.following import follow
from app.cli.loading import load_and_tell
from app.cli.output import say, say_json, say_table, tell
from app.cli.session import Session
from core.errors import InputError, Mistake, NoSolutionError
from core.instances import Instance
from core.instances.record import shown
from core.wording import MISSING
from robust.sweep import OPTIMISTIC, PESSIMISTIC, ROBUST, InfeasibleError, Sweep, SweepSettings, gamma_range


def parse_gammas(text: str) -> list[float]:
    """Numbers and ranges FIRST:LAST[:STEP], with commas between them."""
    gammas: list[float] = []
    for part in text.split(","):
        numbers: list[float] = []
        with suppress(ValueError):
            numbers = [float(number) + 0.0 for number in part.split(":")]
        if not 1 <= len(numbers) <= 3 or not all(map(math.isfinite, numbers)):
            raise InputError(f"must look like 0:20, 0:20:2 or 0,2,4.5, not {shown(text)}", "--gamma")
        if numbers[0] < 0:
            raise InputError(f"must not be negative, but has {numbers[0]:g}", "--gamma")
        try:
            gammas += numbers if len(numbers) == 1 else gamma_range(*[*numbers, 1][:3])
        except ValueError as error:
            raise InputError(f"{shown(part)}: {error}", "--gamma") from None
    return sorted(set(gammas))


def sweep(session: Session, file: str, gammas: str, **flags: Any) -> None:
    settings = _settings(gammas=parse_gammas(gammas), **flags)
    instance = load_and_tell(file).instance
    try:
        answer = _follow(session, file, instance, settings)
    except NoSolutionError as error:
        if session.as_json:
            status = "infeasible" if isinstance(error, InfeasibleError) else "unknown"
            say_json({"status": status, "reason": str(error), "points": []})
        raise
    if session.as_json:
        ending = {"kind": instance.kind, "stopped_by": "user" if answer.doing else "finished"}
        say_json(ending | answer.model_dump(mode="json", exclude={"doing"}))
    else:
        _say_sweep(instance, answer, len(settings.gammas))


def _settings(**values: Any) -> SweepSettings:
    if values.get("time_limit") == math.inf:
        values["time_limit"] = None
    try:
        return SweepSettings.parse(values)
    except InputError as error:
        flags = {m: str(m.path[0]).replace("_", "-").replace("gammas", "gamma") for m in error.mistakes}
        raise InputError([Mistake(m.cause, place=f"--{flag}") for m, flag in flags.items()]) from None


def _follow(session: Session, file: str, instance: Instance, settings: SweepSettings) -> Sweep:
    """The whole sweep, or what there is of it at Ctrl-C."""
    kind = kind_named(instance.kind)

    def note(so_far: Sweep) -> None:
        if so_far.points:
            point = so_far.points[-1]
            tell(f"  worst case {kind.objective_text(instance, point.objective)}, proved: {point.proof}")
        tell(so_far.doing or "", "dim")

    answer = follow(session, note, kind.offered("sweep", file), instance, settings)
    if answer is None or not answer.points:
        raise NoSolutionError("Stopped before the first point was solved.")
    return answer


def _say_sweep(instance: Instance, answer: Sweep, asked: int) -> None:
    text = partial(kind_named(instance.kind).objective_text, instance)
    names, rows = (ROBUST, OPTIMISTIC, PESSIMISTIC), []
    for point in answer.points:
        worst = [
            f"{'' if costs.exact else '<= '}{text(costs.worst_case)}" if costs else MISSING
            for costs in map(point.plans.get, names)
        ]
        rows.append([f"{point.gamma:g}", *worst, text(point.plans[ROBUST].nominal_cost), point.proof])
    say(instance.name, "bold")
    say(f"Worst case of each plan, with a {'discrete' if answer.discrete else 'continuous'} budget")
    say()
    header = ["Γ", "Robust", "Optimistic", "Pessimistic", "Robust, nominal", "Proved"]
    say_table(rows, ["", "bold"], header)
    say()
    for name, basis in ((OPTIMISTIC, "no risk comes"), (PESSIMISTIC, "every risk comes")):
        if costs := answer.points[0].plans.get(name):
            say(f"The {name} plan assumes that {basis} true. Its nominal cost is {text(costs.nominal_cost)}.")
    if answer.doing:
        say(f"Stopped after {len(answer.points)} of {asked} points.", "yellow")
