"""Set-up in a scratch checkout, with stand-ins for venv and pip."""

import importlib.util
import os
import shutil
import subprocess
import sys
import threading
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")


class Checkout:
    def __init__(self, folder):
        self.folder, self.steps, self.pip = folder, [], lambda: 0
        spec = importlib.util.spec_from_file_location("bootstrap", folder / "scripts" / "bootstrap.py")
        self.bootstrap = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(self.bootstrap)
        self.bootstrap.step = self._step
        self.bootstrap.become = lambda command: 0

    def _step(self, command, lock):
        if "compileall" in command:
            return 0
        self.steps.append("venv" if "venv" in command else command[-1])
        self.bootstrap.PROGRAMS.mkdir(exist_ok=True)
        for name in ("python", "pip") if "venv" in command else ("ballast",):
            self.program(name, 'pwd; printf "%s\\n" "$@"; exit 7' if name == "ballast" else "")
        return 0 if "venv" in command else self.pip()

    def program(self, name, text):
        (self.bootstrap.PROGRAMS / name).write_text(f"#!/bin/sh\n{text}\n")
        (self.bootstrap.PROGRAMS / name).chmod(0o755)

    def run(self, *arguments):
        self.steps = []
        return self.bootstrap.main(list(arguments)), self.steps


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    folder = tmp_path / "my checkout"
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    for name in ("run", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    return Checkout(folder)


def test_installs_only_what_is_out_of_date(checkout, capsys):
    assert checkout.run() == (0, ["venv", "."])
    assert checkout.run() == (0, [])
    assert checkout.run("test") == (0, [".[dev]"])
    assert checkout.run("test") == checkout.run() == (0, [])
    for name in ("pyproject.toml", "constraints.txt"):
        (checkout.folder / name).write_text("# changed")
        assert checkout.run() == (0, ["."])
    assert checkout.run("test") == (0, [".[dev]"])
    assert capsys.readouterr().out == ""


def test_starts_afresh_after_an_interruption(checkout):
    def interrupt():
        raise KeyboardInterrupt

    checkout.run()
    checkout.pip = interrupt
    assert checkout.run("test")[0] == 130
    checkout.pip = lambda: 0
    assert checkout.run() == (0, ["venv", "."])


def test_failing_to_add_the_test_tools_leaves_ballast_working(checkout):
    checkout.run()
    checkout.pip = lambda: 1
    assert checkout.run("test") == (2, [".[dev]"])
    assert checkout.run() == (0, [])


def test_a_moved_checkout_gets_a_new_environment(checkout, tmp_path):
    checkout.run()
    assert Checkout(checkout.folder.rename(tmp_path / "elsewhere")).run() == (0, ["venv", "."])


def test_a_second_start_waits_for_the_first(checkout):
    second, waiting = Checkout(checkout.folder), threading.Event()
    second.bootstrap.say = lambda text: waiting.set()
    thread = threading.Thread(target=second.run)

    def install_while_the_second_starts():
        thread.start()
        assert waiting.wait(60)
        return 0

    checkout.pip = install_while_the_second_starts
    assert checkout.run() == (0, ["venv", "."])
    thread.join()
    assert second.steps == []


def test_names_the_package_that_brings_venv(checkout, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    assert checkout.run() == (2, [])
    assert f"install python3.{sys.version_info.minor}-venv" in capsys.readouterr().err


def test_names_the_packages_that_qt_needs(checkout, capsys):
    checkout.run()
    checkout.program("python", "echo 'ImportError: libEGL.so.1' >&2; exit 1")
    assert checkout.run("test")[0] == 2
    assert "libEGL.so.1\nOn Debian and Ubuntu: sudo apt-get install libegl1" in capsys.readouterr().err


def test_run_hands_over_directory_arguments_and_exit_status(checkout, tmp_path):
    checkout.run()
    (tmp_path / "link").symlink_to("my checkout/run")
    environment = os.environ | {"PYTHON": sys.executable}
    done = subprocess.run(["./link", "solve", "a b", ""], capture_output=True, text=True, env=environment)
    assert (done.returncode, done.stdout, done.stderr) == (7, f"{tmp_path}\nsolve\na b\n\n", "")


def test_run_says_when_there_is_no_python(checkout, tmp_path):
    done = subprocess.run([checkout.folder / "run"], capture_output=True, env={"PATH": str(tmp_path)})
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"Python 3.11 or newer" in done.stderr


def test_every_dependency_is_pinned_to_a_version_it_allows():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = {canonicalize_name(n): v for n, v in (line.split("==") for line in lines if line[0] != "#")}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier
