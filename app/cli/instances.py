"""`ballast evaluate` and `ballast generate`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from app.catalog import kind_named
from app.cli.arguments import parse_names
from app.cli.loading import load_and_tell, refuse_overwriting
from app.cli.output import say, say_json, tell
from app.cli.report import say_summary
from app.cli.session import Session
from app.workers.calls import Caller
from core.errors import InputError, NoSolutionError
from core.instances import Instance
from storage.formats.json_file import write_json


def evaluate(session: Session, file: str, order: str, overrides: Mapping[str, Any]) -> None:
    instance = load_and_tell(file).instance
    kind = kind_named(instance.kind)
    summarise = kind.offered("summarise_evaluation", file)
    instance = kind.with_overrides(instance, overrides)
    try:
        with Caller(worker=session.worker(), on_phase=tell) as caller:
            answer = caller.call(_evaluation, instance, parse_names(order)).result()
    except InputError as error:
        raise InputError(error.mistakes, error.source or file) from None
    except NoSolutionError as error:
        if session.as_json:
            say_json({"status": "infeasible", "reason": str(error)})
        raise
    if session.as_json:
        say_json(answer)
    else:
        say(instance.name, "bold")
        say_summary(summarise(instance, answer))


def _evaluation(instance: Instance, names: list[str]) -> dict[str, Any]:
    """Plain data, because unpickling the answer's class would load the solvers."""
    return kind_named(instance.kind).offered("evaluate")(instance, names).document()


def generate(
    session: Session, kind_name: str, options: Mapping[str, Any], output: Path | None, file: str | None
) -> None:
    kind = kind_named(kind_name)
    chosen = kind.generator_options.parse(options, f"generate {kind.name}")
    if file is None:
        instance = kind.generate(chosen)
    else:
        extend, given = kind.offered("extend", "--from"), load_and_tell(file).instance
        if given.kind != kind.name:
            raise InputError(f"is a {given.kind} instance, not a {kind.name} instance", file)
        if "size" in options:
            raise InputError("cannot be changed, since the file decides it", "--size")
        refuse_overwriting(output, file)
        if (instance := extend(given, chosen)) == given:
            tell("Nothing was added. `ballast methods` lists the options that add something.")
    if output is None:
        say_json(instance.document())
        return
    write_json(output, instance.document())
    if session.as_json:
        say_json({"file": str(output), "kind": kind.name, "name": instance.name})
    else:
        say(f"Wrote {instance.name} to {output}")
