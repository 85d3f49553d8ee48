"""Sets up `.venv` in the checkout when needed, then becomes `ballast ARGS`, pytest for `test ARGS` or `dask ARGS`.

Only the standard library is at hand here. Every start passes through, so what only set-up needs is imported
late.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
VENV = CHECKOUT / ".venv"
PROGRAMS = VENV / ("Scripts" if sys.platform == "win32" else "bin")
SUFFIX = ".exe" if sys.platform == "win32" else ""
PYTHON, BALLAST = PROGRAMS / f"python{SUFFIX}", PROGRAMS / f"ballast{SUFFIX}"

LOCK = VENV / "ballast.lock"
UNFINISHED = VENV / "ballast.unfinished"
HOME = VENV / "ballast.home"
INSTALLED = VENV / "ballast.installed"
INSTALLED_DEV = VENV / "ballast.installed-dev"

QT_PACKAGES = "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon0 fonts-dejavu-core"
MOST_TEST_WORKERS = 8


class SetUpError(Exception):
    """Set-up cannot go on; the text says what the user can do."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def recipe() -> bytes:
    """Everything that an installation depends on."""
    files = [(CHECKOUT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return b"\0".join([bytes(CHECKOUT), *files])


def holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def is_ready(dev: bool) -> bool:
    current = holds(INSTALLED_DEV if dev else INSTALLED, recipe())
    return current and not UNFINISHED.exists() and PYTHON.exists() and BALLAST.exists()


@contextmanager
def locked() -> Iterator[tuple[int, ...]]:
    """Wait for any other set-up. Yields descriptors through which a child that outlives us keeps the lock."""
    import time

    VENV.mkdir(exist_ok=True)
    with LOCK.open("ab") as file:
        if not try_lock(file.fileno()):
            say("Waiting for another set-up of Ballast to finish.")
            while not try_lock(file.fileno()):
                time.sleep(0.2)
        yield () if sys.platform == "win32" else (file.fileno(),)


def try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def step(command: list[str | Path], lock: tuple[int, ...]) -> int:
    """Run a set-up command, leaving standard input and output to Ballast."""
    import subprocess

    return subprocess.call(command, cwd=CHECKOUT, stdin=subprocess.DEVNULL, stdout=sys.stderr, pass_fds=lock)


def create_environment(lock: tuple[int, ...]) -> None:
    import shutil
    from importlib.util import find_spec

    if not (find_spec("venv") and find_spec("ensurepip")):
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        raise SetUpError(
            "This Python cannot make environments: its venv or ensurepip module is missing.\n"
            f"On Debian and Ubuntu: sudo apt-get install {package}"
        )
    for path in set(VENV.iterdir()) - {LOCK, UNFINISHED}:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    # Inside an active environment, this process's own interpreter may just have been deleted.
    if step([getattr(sys, "_base_executable", sys.executable), "-I", "-m", "venv", VENV], lock):
        raise SetUpError(f"Could not make an environment in {VENV}; the cause is above.")


def install(dev: bool, lock: tuple[int, ...]) -> None:
    say(
        f"Setting up Ballast{', its test tools and Dask' * dev} in {VENV}. The first time takes a few minutes."
    )
    wanted = recipe()
    moved = HOME.exists() and not holds(HOME, bytes(CHECKOUT))
    afresh = UNFINISHED.exists() or moved or not (PYTHON.exists() and (PROGRAMS / f"pip{SUFFIX}").exists())
    UNFINISHED.touch()
    if afresh:
        create_environment(lock)
    HOME.write_bytes(bytes(CHECKOUT))
    pip: list[str | Path] = [PYTHON, "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if status := step(
        [*pip, "--constraint", "constraints.txt", "--editable", ".[dev]" if dev else "."], lock
    ):
        if status > 0 and not afresh:  # pip gave up in good order, so what worked before is worth keeping.
            UNFINISHED.unlink()
        raise SetUpError(
            "Could not install Ballast's libraries; the cause is above. Run this again to retry."
        )
    # pip leaves an editable project uncompiled, and where Python writes no bytecode it would stay so.
    packages = [marker.parent for marker in CHECKOUT.glob("*/__init__.py")]
    step([PYTHON, "-I", "-m", "compileall", "-qq", *packages], lock)
    INSTALLED.write_bytes(wanted)
    if dev:
        INSTALLED_DEV.write_bytes(wanted)
    UNFINISHED.unlink()


def require_qt() -> None:
    import subprocess

    probe = "from PySide6 import QtTest, QtWidgets; QtWidgets.QApplication([])"
    started = subprocess.run([PYTHON, "-I", "-c", probe], capture_output=True, text=True, errors="replace")
    if started.returncode:
        cause = started.stderr.strip().rpartition("\n")[2]
        raise SetUpError(
            f"The tests need Qt, which cannot start: {cause}\n"
            f"On Debian and Ubuntu: sudo apt-get install {QT_PACKAGES}"
        )


def pytest_command(arguments: list[str]) -> list[str | Path]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    workers = ["-n", str(min(cores, MOST_TEST_WORKERS))] if cores > 1 else []
    return [PYTHON, "-m", "pytest", *workers, *arguments]


def become(command: list[str | Path]) -> int:
    if sys.platform != "win32":
        os.execv(command[0], tuple(command))
    import signal
    import subprocess

    # Windows has no exec. Ctrl-C reaches the child too, which stores its best plan before it ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    tool = arguments[0] if arguments[:1] in (["test"], ["dask"]) else None
    try:
        if not is_ready(bool(tool)):
            with locked() as lock:
                if not is_ready(bool(tool)):
                    install(bool(tool), lock)
        if not tool:
            return become([BALLAST, *arguments])
        if tool == "dask":
            return become([PROGRAMS / f"dask{SUFFIX}", *arguments[1:]])
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        if data := os.environ.get("BALLAST_DATA"):
            os.environ["BALLAST_DATA"] = str(Path(data).resolve())
        require_qt()
        os.chdir(CHECKOUT)
        return become(pytest_command(arguments[1:]))
    except SetUpError as error:
        say(str(error))
    except OSError as error:
        say(f"Could not set up Ballast in {VENV}: {error}")
    except KeyboardInterrupt:
        say("Set-up was interrupted. It starts again next time.")
        return 130
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
