"""Ballast as a program of its own, on a machine that the test has made worse."""

import ctypes
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
PATIENCE = 180
"""Seconds. The first solve on a machine compiles the kernels."""


def start(*arguments, before=None, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [sys.executable, ROOT / "main.py", *map(str, arguments)]
    return subprocess.Popen(command, preexec_fn=before, text=True, **streams)


def run(*arguments, status=0, before=None):
    """The JSON value if one was asked for and given, and otherwise all that was printed."""
    with start(*arguments, before=before) as program:
        try:
            out, err = program.communicate(timeout=PATIENCE)
        finally:
            program.kill()
    assert program.returncode == status, err
    assert "Traceback" not in err and "unexpectedly" not in err, err
    return json.loads(out) if "--json" in arguments and out else out + err


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def capped(limit, amount):
    return lambda: resource.setrlimit(getattr(resource, f"RLIMIT_{limit}"), (amount, amount))


def obeying_permissions():
    """Root ignores them, unless the program is started without the capability for that."""
    drop_from_bounding_set, dac_override = 24, 1
    if os.geteuid() == 0 and ctypes.CDLL(None).prctl(drop_from_bounding_set, dac_override, 0, 0, 0):
        raise PermissionError
