"""A real Dask scheduler and its workers, each a program of its own on the loopback address."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from distributed import Client

ROOT = Path(__file__).parent.parent
_PATIENCE = 120


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen[bytes]
    workers: list[subprocess.Popen[bytes]]


@contextmanager
def local_cluster(folder: Path, size: int = 2) -> Iterator[Cluster]:
    """No worker has a nanny, so one that is killed stays dead."""
    notice = folder / "scheduler.json"
    with ExitStack() as stack:
        log = stack.enter_context((folder / "dask.log").open("wb"))

        def start(*arguments: str) -> subprocess.Popen[bytes]:
            private = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
            command = [sys.executable, "-m", "dask", *arguments, *private]
            program = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log))
            stack.callback(program.kill)
            return program

        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(notice))
        deadline = time.monotonic() + _PATIENCE
        while not (notice.exists() and notice.read_text().endswith("}")):
            if scheduler.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError((folder / "dask.log").read_text())
            time.sleep(0.05)
        address = json.loads(notice.read_text())["address"]
        settings = "--nthreads", "1", "--no-nanny", "--local-directory", str(folder)
        workers = [start("worker", address, *settings) for _ in range(size)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(size, timeout=_PATIENCE)
        yield Cluster(address, scheduler, workers)
