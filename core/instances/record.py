"""Immutable, validated documents whose mistakes are reported by place and cause."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from core.errors import InputError, Mistake, Path

MOST_MISTAKES = 50_000


class Mistakes(ValueError):
    """Raised by a validator to report several faults, with paths relative to the validated value."""

    def __init__(self, mistakes: list[Mistake]) -> None:
        super().__init__("; ".join(mistake.cause for mistake in mistakes))
        self.mistakes = mistakes


class Record(BaseModel):
    """Base of instances, solutions and options. Unknown keys are errors."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def parse(cls, document: Any, source: str = "") -> Self:
        """Validate plain data, raising `InputError` with every mistake found."""
        try:
            return cls.model_validate(document)
        except ValidationError as error:
            if error.error_count() > MOST_MISTAKES:
                cause = f"has {error.error_count():,} mistakes, too many to list; is it the right file?"
                raise InputError(cause, source) from None
            found = [m for detail in error.errors(include_url=False) for m in _mistakes(cls, detail)]
            placed = [Mistake(m.cause, m.path, _place(document, m.path)) for m in found]
            raise InputError(placed, source) from None

    def document(self) -> dict[str, Any]:
        """Plain JSON data that `parse` turns back into an equal record."""
        return self.model_dump(mode="json")

    def changed(self, **fields: Any) -> Self:
        """A validated copy with some fields replaced."""
        return self.parse({**dict(self), **fields})


_CAUSES = {
    "missing": "is required but missing",
    "model_type": "must be an object with named keys",
    "dict_type": "must be an object with named keys",
    "tuple_type": "must be a list",
    "too_short": "must not be empty",
}


def _mistakes(root: type[BaseModel], detail: Mapping[str, Any]) -> Iterator[Mistake]:
    path: Path = tuple(detail["loc"])
    raised = detail.get("ctx", {}).get("error")
    if isinstance(raised, Mistakes):
        yield from (Mistake(inner.cause, path + inner.path) for inner in raised.mistakes)
    elif isinstance(raised, ValueError):
        yield Mistake(str(raised), path)
    elif detail["type"] == "extra_forbidden":
        yield Mistake(_unknown_key(root, path), path)
    elif detail["type"] == "too_short" and detail["input"]:
        return  # Its items were all refused, and each has a mistake of its own.
    elif detail["type"] == "too_long":
        yield Mistake(
            f"has {len(detail['input']):,} entries, but the limit is {detail['ctx']['max_length']:,}", path
        )
    elif detail["type"] in _CAUSES:
        yield Mistake(_CAUSES[detail["type"]], path)
    else:
        cause = detail["msg"].replace("Input should", "must", 1)
        yield Mistake(f"{cause}, not {shown(detail['input'])}", path)


def shown(value: Any) -> str:
    """A value as a message quotes it: short, and spelled as in JSON."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, Mapping | list | tuple):
        return "an object" if isinstance(value, Mapping) else "a list"
    text = f'"{value}"' if isinstance(value, str) else repr(value)
    text = text.encode(errors="backslashreplace").decode()  # Half a surrogate pair cannot be printed.
    return text if len(text) <= 40 else text[:39] + "…"


def _unknown_key(model: type[BaseModel], path: Path) -> str:
    for step in path[:-1]:
        if isinstance(step, str) and step in model.model_fields:
            model = _record_in(model.model_fields[step].annotation) or model
    known = list(model.model_fields)
    if close := get_close_matches(str(path[-1]).lower(), known, n=1):
        return f'unknown key; did you mean "{close[0]}"?'
    return f"unknown key; known keys are {', '.join(known)}" if known else "unknown key; none are taken here"


def _record_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_record_in, get_args(annotation))), None)


def _place(document: Any, path: Path) -> str:
    """For example `jobs[2].duration (in "Anneal")`."""
    text, owner = "", ""
    for step in path:
        text += f"[{step}]" if isinstance(step, int) else f".{step}"
        document = _child(document, step)
        name = _child(document, "name")
        if isinstance(step, int) and isinstance(name, str):
            owner = f" (in {shown(name)})"
    return text.removeprefix(".") + owner


def _child(value: Any, step: str | int) -> Any:
    if isinstance(value, BaseModel):
        return getattr(value, str(step), None)
    if isinstance(value, Mapping):
        return value.get(step)
    if isinstance(value, list | tuple) and isinstance(step, int) and step < len(value):
        return value[step]
    return None
