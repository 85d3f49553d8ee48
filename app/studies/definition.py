"""What a study asks for, as its file or the window gives it."""

import math
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import product
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from app.requests import DEFAULT_TIME_LIMIT
from core.instances import Record
from core.instances.fields import Count, Flag, Name, Number, Slot, Text
from core.instances.record import shown
from core.solving import Backend

MOST_RUNS = 100_000

_NUMBER = r"\s*(-?\d{1,12}(?:\.\d{1,12})?)\s*"
_RANGE = re.compile(rf"{_NUMBER}:{_NUMBER}(?::{_NUMBER})?")


def levels(value: Any) -> tuple[Any, ...]:
    """One value, a list of them, or ranges like "1:20" and "1:1.4:0.05", which include both ends."""
    found: list[Any] = []
    for item in value if isinstance(value, list | tuple) else [value]:
        if not isinstance(item, str | int | float | None):
            raise ValueError(f"must be a number, text, true or false, or a list of those, not {shown(item)}")
        found += _range(match) if isinstance(item, str) and (match := _RANGE.fullmatch(item)) else [item]
        if len(found) > MOST_RUNS:
            raise ValueError(f"has more than {MOST_RUNS:,} values")
    if not found:
        raise ValueError("must not be empty")
    return tuple(dict.fromkeys(found))


def _range(match: re.Match[str]) -> list[float]:
    first, last, step = (Decimal(text or 1) for text in match.groups())
    if step <= 0 or last < first:
        raise ValueError(f'the range {shown(match[0])} must rise, as in "1:20" or "1:1.4:0.05"')
    values = (first + step * index for index in range(min(int((last - first) / step), MOST_RUNS) + 1))
    return [float(value) if "." in match[0] else int(value) for value in values]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _unlimited_as_zero(seconds: Any) -> Any:
    return 0 if seconds == math.inf else seconds


def _underscored(grid: dict[str, Any]) -> dict[str, Any]:
    return {key.replace("-", "_"): value for key, value in grid.items()}


Levels = Annotated[tuple[Any, ...], BeforeValidator(levels)]
Grid = Annotated[dict[str, Levels], AfterValidator(_underscored), Field(default_factory=dict)]
Seconds = Annotated[Number, Field(ge=0), BeforeValidator(_unlimited_as_zero)]
"""0 is no limit."""


def combinations(grid: Mapping[str, tuple[Any, ...]]) -> Iterator[dict[str, Any]]:
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def grid_size(grid: Mapping[str, tuple[Any, ...]]) -> int:
    return math.prod(map(len, grid.values()))


class InstanceSet(Record):
    """Files, examples and stored instances. `generate` adds data to each or, without any, makes new ones."""

    files: Annotated[tuple[Name, ...], BeforeValidator(_listed)] = ()
    stored: Annotated[tuple[Count, ...], BeforeValidator(_listed)] = ()
    generate: Name | None = None
    options: Grid
    label: Text = ""


class MethodSet(Record):
    """A method at every combination of its options and overrides. Limits left out are the study's."""

    name: Name
    label: Text = ""
    options: Grid
    overrides: Grid
    time_limit: Seconds | None = None
    threads: Count | None = None
    backend: Backend | None = None


class Study(Record):
    name: Name
    description: Text = ""
    instances: Annotated[tuple[InstanceSet, ...], Field(min_length=1)]
    methods: tuple[MethodSet, ...] = Field(
        default_factory=lambda: (MethodSet.parse({"name": "auto"}),), min_length=1
    )
    seeds: Annotated[tuple[Slot, ...], BeforeValidator(levels)] = (0,)
    time_limit: Seconds = DEFAULT_TIME_LIMIT
    threads: Count = 1
    backend: Backend = Backend.AUTO
    front: Flag = False
    evaluate: Flag = False
    rank_by: Name | None = None
    confidence: Annotated[Number, Field(ge=0.5, le=0.9999)] = 0.95

    @field_validator("instances", mode="before")
    @classmethod
    def _bare_files(cls, sets: Any) -> Any:
        return [{"files": each} if isinstance(each, str) else each for each in _listed(sets)]

    @field_validator("methods", mode="before")
    @classmethod
    def _bare_names(cls, sets: Any) -> Any:
        return [{"name": each} if isinstance(each, str) else each for each in _listed(sets)]

    @property
    def runs_per_instance(self) -> int:
        return len(self.seeds) * sum(
            grid_size(each.options) * grid_size(each.overrides) for each in self.methods
        )
