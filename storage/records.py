"""What the workspace is asked and answers. No record holds an instance's document or a solution."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from core.solving import Status, StopReason, relative_gap

Document = dict[str, Any]


@dataclass(frozen=True)
class RevisionRecord:
    """One state of an instance, which never changes. `number` counts from 1 within the instance.

    Revisions with the same `problem` differ only in notes, such as the name, so they share their plans.
    """

    id: int
    instance_id: int
    kind: str
    number: int
    problem: str = ""


@dataclass(frozen=True)
class InstanceRecord:
    """`revision` is the one in use, and `runs` counts the runs of all revisions."""

    id: int
    kind: str
    name: str
    source: str | None
    created: datetime
    updated: datetime
    revision: RevisionRecord
    runs: int


@dataclass(frozen=True)
class RunSettings:
    """`overrides` replace values of the instance, such as gamma, for this run alone."""

    method: str
    options: Document = field(default_factory=dict)
    overrides: Document = field(default_factory=dict)
    seed: int = 0
    threads: int = 1
    time_limit: float | None = None
    backend: str = "auto"
    front: bool = False


@dataclass(frozen=True)
class RunRecord:
    """A run is queued until it has `started`, and under way until it has `stopped_by`. `points` counts its front."""

    id: int
    revision: RevisionRecord
    instance_name: str
    settings: RunSettings
    created: datetime
    started: datetime | None
    finished: datetime | None
    status: Status
    stopped_by: StopReason | None
    objective: float | None
    bound: float | None
    seconds: float
    reason: str | None
    details: Document
    versions: dict[str, str]
    points: int = 0

    @property
    def caveat(self) -> str:
        """Why its plans are second best, if they are: any plan without this fault is better."""
        return self.details.get("caveat", "")

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.bound)


@dataclass(frozen=True)
class StudyRecord:
    id: int
    name: str
    source: str | None
    created: datetime
    definition: Document
    trials: int


@dataclass(frozen=True)
class Trial:
    """A run that a study wants. The last three name its instance, the set of those, and its way of solving."""

    revision: RevisionRecord
    settings: RunSettings
    instance: str
    family: str
    variant: str


@dataclass(frozen=True)
class TrialRecord(Trial):
    """`run` is the latest attempt."""

    id: int
    run: RunRecord | None

    @property
    def finished(self) -> bool:
        """A run that was cut short would not compare with the others."""
        ends = StopReason.FINISHED, StopReason.TIME_LIMIT, StopReason.ERROR
        return self.run is not None and self.run.stopped_by in ends

    @property
    def failed(self) -> bool:
        return self.run is not None and self.run.stopped_by is StopReason.ERROR


class TracePoint(NamedTuple):
    """The best objective and bound at a moment of a run."""

    seconds: float
    objective: float | None
    bound: float | None


class LogLine(NamedTuple):
    seconds: float
    text: str
