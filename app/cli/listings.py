"""`ballast methods` and `ballast examples`."""

import json
import textwrap
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from app.catalog import KINDS
from app.cli.output import out, say, say_json, say_table
from app.cli.session import Session
from app.sources import SHOWCASE, examples
from core.solving import Method, Options


def _options(options: type[Options]) -> list[dict[str, Any]]:
    defaults = options().document()
    return [
        {"name": name, "default": defaults[name], "title": field.title, "description": field.description}
        for name, field in options.model_fields.items()
    ]


def _option_rows(options: type[Options]) -> list[tuple[str, str]]:
    return [
        (
            f"  {option['name']}={json.dumps(option['default'])}",
            option["description"] or option["title"] or "",
        )
        for option in _options(options)
    ]


def _method_rows(methods: Sequence[Method]) -> list[tuple[str, str]]:
    return [row for m in methods for row in [(m.name, m.summary), *_option_rows(m.options)]]


def list_methods(session: Session) -> None:
    if session.as_json:
        say_json(
            [
                {
                    "kind": kind.name,
                    "name": m.name,
                    "front": front,
                    "summary": m.summary,
                    "options": _options(m.options),
                }
                for kind in KINDS.values()
                for front in (False, True)
                for m in kind.methods_for(front)
            ]
        )
        return
    for kind in KINDS.values():
        say(f"{kind.title} ({kind.name})", "bold")
        rows, fronts = _method_rows(kind.methods), _method_rows(kind.methods_for(front=True))
        if rows and fronts:
            rows += [("", ""), ("With --front:", "")]
        generator = [
            ("", ""),
            ("generator", "For `ballast generate`."),
            *_option_rows(kind.generator_options),
        ]
        say_table(rows + fronts + generator, ["cyan"])
        say()
    say("The first method is the default. Set an option with --option KEY=VALUE.")


def list_examples(session: Session) -> None:
    if session.as_json:
        say_json([asdict(example) for example in examples()])
        return
    for example in examples():
        say(f"{example.name}: {example.title} ({example.kind})", "bold")
        for line in textwrap.wrap(example.description, min(max(out.width, 40), 100) - 2):
            say(f"  {line}")
        say()
    say(f"Solve one with `ballast solve {SHOWCASE}`.")
