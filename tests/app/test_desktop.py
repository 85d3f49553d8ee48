import sys

import pytest

from app import cli, desktop

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


@pytest.fixture
def x11(monkeypatch):
    """A desktop whose X server answers and that has every library but those added to the returned set."""
    absent = set()
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setenv("DISPLAY", "pretend")
    monkeypatch.setattr(desktop, "_answers", lambda display: True)
    monkeypatch.setattr(desktop, "_load", lambda file: None if file in absent else object())
    return absent


def never(*_):
    pytest.fail("Qt would abort the process")


def test_missing_libraries_are_named_by_package(x11, capsys):
    x11.update({"libxcb-cursor.so.0", "libEGL.so.1"})
    assert cli.run([], never) == 2
    message = capsys.readouterr().err
    assert "apt-get install libegl1 libxcb-cursor0\n" in message
    assert "dnf install libglvnd-egl xcb-util-cursor\n" in message


def test_wayland_needs_no_xcb(x11, monkeypatch, tmp_path):
    x11.add("libxcb-cursor.so.0")
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "wayland-0"))
    assert "libxcb-cursor0" in desktop.library_problem()
    (tmp_path / "wayland-0").touch()
    assert desktop.library_problem() is None


def test_a_stale_display_is_explained(x11, monkeypatch, capsys):
    monkeypatch.setattr(desktop, "_answers", lambda display: False)
    assert cli.run(["gui"], never) == 2
    assert "refuses connections" in capsys.readouterr().err


def test_the_window_gets_the_file_and_workspace(x11, tmp_path):
    opened = []
    arguments = ["--workspace", str(tmp_path), "gui", "a.json"]
    assert cli.run(arguments, lambda *given: opened.append(given) or 3) == 3
    assert opened == [("a.json", tmp_path)]
