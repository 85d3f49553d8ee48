"""What the coordinator hands to whichever way of solving it uses."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from storage.records import RunRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace

ATTEMPTS = 3
"""A run whose worker is lost this often is the likely cause, and counts as failed."""


class Session(NamedTuple):
    """`stored` is told of each trial's last run. `say` is told what holds the study up, or nothing."""

    workspace: Workspace
    stopped: threading.Event
    stored: Callable[[RunRecord], None]
    say: Callable[[str], None]
