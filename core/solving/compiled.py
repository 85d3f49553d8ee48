"""Numba decorators for kernels, cached per user so that a read-only install works.

Kernels allocate nothing: callers pass work arrays. That lets them run without reference counting, which
otherwise costs more than the arithmetic when named tuples of arrays pass between small kernels.
"""

import hashlib
import inspect
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from platformdirs import user_cache_path

from core.solving.limits import available_cores

F = TypeVar("F", bound=Callable[..., Any])

ZERO: Any = np.int64(0)
"""Pass this, not a literal 0, for which Numba would compile the callee once more."""

signed: Callable[[Any], Any] = np.int64
unsigned: Callable[[Any], Any] = np.uint64
"""Casts for kernels. An unsigned index spares the test for a negative one."""

_FLAGS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def cache_folder() -> Path:
    return Path(os.environ.get("BALLAST_CACHE") or user_cache_path("ballast", appauthor=False)) / "kernels"


@cache
def _fingerprint(folder: Path) -> str:
    """Numba watches only a kernel's own file, so a change to any kernel that it may call must move the cache."""
    here, digest = Path(__file__), hashlib.sha256()
    outer = [parent / "kernels" for parent in folder.parents[1:] if (parent / "__init__.py").exists()]
    sources = [source for each in (folder, *outer) for source in sorted(each.glob("*.py"))]
    for source in (here, here.with_name("dice.py"), here.with_name("vectors.py"), *sources):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _save_if_possible(save: Callable[..., None], *arguments: Any) -> None:
    """Numba would let a full disk fail the call whose kernel it has just compiled."""
    with suppress(OSError):
        save(*arguments)


def kernel(function: F) -> F:
    """A kernel that Python calls. It may call those in its own folder and in the `kernels` of packages above."""
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder() / _fingerprint(Path(inspect.getfile(function)).parent))
    try:
        compiled = numba.njit(cache=True, **_FLAGS)(function)
        if store := getattr(compiled, "_cache", None):
            store.save_overload = partial(_save_if_possible, store.save_overload)
        return compiled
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


_ASSISTANT = """
import os, pickle, sys, threading
sys.path[:] = pickle.load(sys.stdin.buffer)
rehearse = pickle.load(sys.stdin.buffer)
threading.Thread(target=lambda: (os.read(0, 1), os._exit(0)), daemon=True).start()
rehearse()
os._exit(0)
"""


def compile_both(first: Callable[[], object], second: Callable[[], object]) -> None:
    """Call two functions that compile kernels, in half the time when the cache is cold.

    Numba compiles on one thread, so as soon as `first` needs it, another process fills the cache for the
    picklable `second`. That process ends with this one, and nothing is lost if it fails.
    """
    with ExitStack() as stack:
        assistants = []

        def assist() -> None:
            quiet = subprocess.DEVNULL
            command = [sys.executable, "-c", _ASSISTANT]
            process = stack.enter_context(subprocess.Popen(command, 0, None, subprocess.PIPE, quiet, quiet))
            assert process.stdin is not None
            process.stdin.write(pickle.dumps(sys.path) + pickle.dumps(second))
            assistants.append(process)

        with when_compiling(assist) if available_cores() > 1 else nullcontext():
            first()
        for process in assistants:
            process.wait()
    second()
