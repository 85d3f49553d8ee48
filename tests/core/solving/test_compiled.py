import os
import subprocess
import sys
from pathlib import Path

import pytest

OUTER = """
from core.solving.compiled import kernel, when_compiling
from step import step

@kernel
def twice(x):
    return step(step(x))

with when_compiling(lambda: print("compiling")):
    print(twice(0))
"""
STEP = "from core.solving.compiled import inner\n\n@inner\ndef step(x):\n    return x + {}\n"


def test_kernels_are_cached_until_any_kernel_beside_them_changes(tmp_path):
    environment = os.environ | {"BALLAST_CACHE": str(tmp_path), "PYTHONPATH": str(Path(__file__).parents[3])}
    (tmp_path / "outer.py").write_text(OUTER)

    def run(step):
        (tmp_path / "step.py").write_text(STEP.format(step))
        command = [sys.executable, "-B", "-c", "import outer"]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert [run(1), run(1), run(2)] == [["compiling", "2"], ["2"], ["compiling", "4"]]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_kernels_work_when_their_cache_has_no_room(tmp_path):
    environment = os.environ | {"BALLAST_CACHE": str(tmp_path), "PYTHONPATH": str(Path(__file__).parents[3])}
    (tmp_path / "outer.py").write_text(OUTER)
    (tmp_path / "step.py").write_text(STEP.format(1))
    code = "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (100, 100)); import outer"
    said = subprocess.check_output(
        [sys.executable, "-B", "-c", code], cwd=tmp_path, env=environment, text=True
    )
    assert said.split() == ["compiling", "2"]
