"""An installed Ballast, away from the checkout and read-only. It borrows the tests' libraries."""

import configparser
import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

if sys.platform != "linux":
    pytest.skip("needs Linux's capabilities", allow_module_level=True)

from app import menu_entry
from tests.app.programs import PATIENCE, ROOT, obeying_permissions

PACKAGES = ("app", "core", "gui", "resources", "robust", "storage")
SPY = """
import os, sys

def watch(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.getaddrinfo", "socket.sendto"):
        with open(os.environ["NETWORK_LOG"], "a") as log:
            print(event, arguments, file=log)

sys.addaudithook(watch)
"""
WINDOW = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
import main
from gui.shell.window import MainWindow

def act():
    [window] = [each for each in application.topLevelWidgets() if isinstance(each, MainWindow)]
    if (run := window.state.run) and run.ended:
        print(main.__file__, run.record.status, not application.windowIcon().pixmap(32).isNull())
        timer.stop()
        window.close()
    elif window.state.instance and not run and not window.state.bridge.busy:
        window.solve_panel.time_limit.setValue(1)
        window.solve_panel.solve_button.click()

application = QApplication([])
timer = QTimer(interval=100, timeout=act)
timer.start()
sys.argv[1:] = ["gui", "van-depot"]
sys.exit(main.main())
"""


def call(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("main.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installation_opens_the_window_and_solves_offline(source, tmp_path, origin):
    pip, alone = (sys.executable, "-m", "pip"), ("--no-deps", "--no-build-isolation", "--no-index")
    files = {str(path.relative_to(source)) for name in PACKAGES for path in (source / name).rglob("*.*")}
    if origin == "wheel":
        call(*pip, "wheel", *alone, "--wheel-dir", tmp_path, source)
        [wanted] = tmp_path.glob("*.whl")
        names = zipfile.ZipFile(wanted).namelist()
        assert files <= set(names) and any(name.endswith("licenses/LICENSE") for name in names)
    else:
        git = "git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "Everything"]):
            call(*git, *step)
        wanted = f"git+{source.as_uri()}"
    home = tmp_path / "installed"
    call(sys.executable, "-m", "venv", "--without-pip", home)
    call(*pip, "install", *alone, "--ignore-installed", "--prefix", home, wanted)
    [site] = home.glob("lib/python*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    (site / "sitecustomize.py").write_text(SPY)
    shutil.rmtree(source)
    call("chmod", "-R", "a-w", home)

    own = {
        "XDG_CONFIG_HOME": tmp_path,
        "BALLAST_CACHE": tmp_path / "cache",
        "NETWORK_LOG": tmp_path / "network",
    }
    inherited = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    there = {"cwd": tmp_path, "env": inherited | own, "preexec_fn": obeying_permissions}
    python, command = home / "bin" / "python", home / "bin" / "ballast"
    try:
        solved = call(python, command, "solve", "gym-circuit", "--time-limit", "1", "--json", **there)
        assert json.loads(solved)["solution"]["order"]
        assert call(python, "-c", WINDOW, **there).split() == [str(site / "main.py"), "feasible", "True"]
        assert len(json.loads(call(python, command, "studies", "--json", **there))["bundled"]) == 5
    finally:
        call("chmod", "-R", "u+w", home)
    assert list((tmp_path / "cache").rglob("*.nbi")) and not (tmp_path / "network").exists()


def test_the_menu_entry_starts_this_installation(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(menu_entry.install())
    *program, _, _ = shlex.split(entry["Desktop Entry"]["Exec"])
    assert call(*program, "--version", cwd=tmp_path).startswith("ballast ")
    assert next(tmp_path.rglob("*.svg")).stem == entry["Desktop Entry"]["Icon"]
    menu_entry.remove()
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
