"""Any exception as an error that can be shown, stored and sent between processes."""

from core.errors import BallastError, SolverError


def explained(error: BaseException) -> BallastError:
    if isinstance(error, BallastError):
        return error
    if isinstance(error, MemoryError):
        return SolverError("There was not enough memory. Try a smaller instance or another method.")
    return SolverError(f"Ballast failed unexpectedly ({type(error).__name__}: {error}).")
