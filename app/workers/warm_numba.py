"""Imported by a starting worker, to do the slow part of Numba's first call before a task arrives."""

import sys

from numba.core.registry import cpu_target

# Numba imports all of scipy.linalg only to see whether there is a BLAS, which no kernel uses.
_BLAS = "scipy.linalg.cython_blas"
if _BLAS not in sys.modules:
    sys.modules[_BLAS] = None  # type: ignore[assignment]
    try:
        cpu_target.target_context.refresh()
    finally:
        del sys.modules[_BLAS]
