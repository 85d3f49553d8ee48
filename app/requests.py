"""What a run is asked to do."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import Field

from app.catalog import kind_named
from core.instances import Record
from core.solving import Backend, Method
from core.solving.limits import available_cores
from storage.records import RevisionRecord, RunSettings

DEFAULT_TIME_LIMIT = 60.0
MOST_SEED = 2_000_000_000  # The largest that Gurobi takes.


class _Resources(Record):
    time_limit: Annotated[float, Field(gt=0, le=1e6)] | None
    seed: Annotated[int, Field(ge=0, le=MOST_SEED)]
    threads: Annotated[int, Field(ge=1, le=1024)]
    backend: Backend


@dataclass(frozen=True)
class Request:
    """`overrides` replace values of the instance for this run, as in `{"gamma": 3, "discrete": True}`.

    No `method` means the kind's default, no `threads` every core, and a `time_limit` of None no limit.
    `front` asks for the trade-off between objectives, which some kinds always give.
    `continues` is a run of this revision whose best plan or front is the start; see `app.continuing`.
    `trial` is the part of a study that the run is for.
    """

    revision: RevisionRecord
    method: str | Method | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    overrides: Mapping[str, Any] = field(default_factory=dict)
    time_limit: float | None = DEFAULT_TIME_LIMIT
    seed: int = 0
    threads: int | None = None
    backend: Backend | str = Backend.AUTO
    front: bool = False
    continues: int | None = None
    trial: int | None = None

    def resolve(self) -> tuple[Method, RunSettings]:
        """The method and the settings to store, with defaults filled in. Mistakes raise `InputError`."""
        kind = kind_named(self.revision.kind)
        front = self.front or not kind.methods
        method = self.method if isinstance(self.method, Method) else kind.method(self.method, front)
        resources = {
            "time_limit": None if self.time_limit == math.inf else self.time_limit,
            "seed": self.seed,
            "threads": available_cores() if self.threads is None else self.threads,
            "backend": self.backend,
        }
        options = method.options.parse(dict(self.options), f"options of {method.name}").document()
        overrides = kind.parse_overrides(self.overrides)
        return method, RunSettings(
            method.name, options, overrides, **_Resources.parse(resources).document(), front=front
        )
