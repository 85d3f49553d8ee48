"""Which back ends there are, and which one a run gets."""

from importlib import import_module
from types import ModuleType

from core.errors import SolverError
from core.milp.engine import Engine
from core.solving import Backend

_TITLES = {Backend.GUROBI: "Gurobi", Backend.HIGHS: "HiGHS"}


def _load(backend: Backend) -> ModuleType:
    try:
        return import_module(f"{__package__}.{backend}")
    except ImportError as error:
        raise SolverError(f"{_TITLES[backend]} could not be loaded ({error}).") from error


def choose_backend(wanted: Backend) -> tuple[Backend, str]:
    """The back end to use, loaded, and a sentence that says so. `auto` is Gurobi only with a full licence."""
    if wanted != Backend.AUTO:
        return Backend(wanted), f"Solving with {_TITLES[wanted]} {_load(wanted).version()}."
    try:
        licence = _load(Backend.GUROBI).licence()
        full, why = licence.full, f"Gurobi: {licence.state}."
    except SolverError as error:
        full, why = False, str(error)
    backend, sentence = choose_backend(Backend.GUROBI if full else Backend.HIGHS)
    return backend, f"{sentence} {why}"


def open_engine(backend: Backend) -> Engine:
    return _load(backend).Engine()


def describe_backends() -> dict[str, str]:
    """Each back end's version and the state of its licence, or why it cannot be used."""
    described = {}
    for backend in _TITLES:
        try:
            module = _load(backend)
            state = module.licence().state if backend is Backend.GUROBI else "needs no licence"
            described[backend.value] = f"{module.version()}, {state}"
        except SolverError as error:
            described[backend.value] = str(error)
    return described
