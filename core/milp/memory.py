"""Refusing a model that would exhaust the computer, before any of it is built."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from core.errors import SolverError

BYTES_PER_ENTRY = 400
"""A solver holds the matrix many times over: by row and by column, presolved, and in its heuristics."""

_MOST_ENTRIES = 2**31 - 1  # Both back ends are given 32-bit indices.
_ASSUMED_MEMORY = 8 * 2**30


@cache
def installed_memory() -> int:
    """Bytes of memory, or the allowance of a container or of this process if that is less."""
    memory = _ASSUMED_MEMORY
    with suppress(AttributeError, ValueError, OSError):
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(ValueError, OSError):
        memory = min(memory, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    with suppress(ImportError):
        import resource

        if (cap := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            memory = min(memory, cap)
    return memory


def require_memory(entries: float, advice: str) -> None:
    """Raise `SolverError`, ending in `advice`, unless a model with this many coefficients fits."""
    needed, memory = entries * BYTES_PER_ENTRY, installed_memory()
    if needed > memory or entries > _MOST_ENTRIES:
        raise SolverError(
            f"The model is too large: its {entries:,.0f} coefficients need about {needed / 2**30:,.1f} GB, "
            f"and this computer has {memory / 2**30:,.1f} GB. {advice}"
        )
