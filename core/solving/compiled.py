"""Numba decorators for kernels, cached per user so that a read-only install works.

Kernels allocate nothing: callers pass work arrays. That lets them run without reference counting, which
otherwise costs more than the arithmetic when named tuples of arrays pass between small kernels.
"""

import hashlib
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])

ZERO: int = np.int64(0)  # type: ignore[assignment]
"""Pass this, not a literal 0, for which Numba would compile the callee once more."""

_FLAGS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def cache_folder() -> Path:
    return Path(os.environ.get("BALLAST_CACHE") or user_cache_path("ballast", appauthor=False)) / "kernels"


@cache
def _fingerprint(folder: Path) -> str:
    """Numba watches only a kernel's own file, so a change to any kernel beside it must move the cache."""
    digest = hashlib.sha256()
    for source in [Path(__file__), Path(__file__).with_name("vectors.py"), *sorted(folder.glob("*.py"))]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def kernel(function: F) -> F:
    """A kernel that Python calls. It may call the kernels in its own folder."""
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder() / _fingerprint(Path(inspect.getfile(function)).parent))
    try:
        return numba.njit(cache=True, **_FLAGS)(function)
    except RuntimeError:  # No folder can be written to, so compile at every start.
        return numba.njit(**_FLAGS)(function)
    finally:
        numba.config.CACHE_DIR = previous


def inner(function: F) -> F:
    """A kernel that only other kernels call; without a Python wrapper it compiles sooner."""
    return numba.njit(no_cpython_wrapper=True, **_FLAGS)(function)


def inlined(function: F) -> F:
    """A small inner kernel, copied into its callers because passing it named tuples would cost more than it."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_FLAGS)(function)


def summing(function: F) -> F:
    """An inner kernel on finite values whose sums may be reordered, which lets them use vector instructions."""
    return numba.njit(no_cpython_wrapper=True, fastmath=True, **_FLAGS)(function)


@contextmanager
def when_compiling(notify: Callable[[], object]) -> Iterator[None]:
    """Call `notify` once if anything inside has to be compiled rather than loaded from the cache."""

    class Listener(event.Listener):
        notified = False

        def on_start(self, _: object) -> None:
            if not self.notified:
                self.notified = True
                notify()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
