"""Whether the window can open. Qt aborts the process when it cannot, so this is asked before Qt is loaded."""

import ctypes
import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple


class Library(NamedTuple):
    file: str
    debian: str
    fedora: str


_ALWAYS = (
    Library("libEGL.so.1", "libegl1", "libglvnd-egl"),
    Library("libGL.so.1", "libgl1", "libglvnd-glx"),
    Library("libX11.so.6", "libx11-6", "libX11"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libfreetype.so.6", "libfreetype6", "freetype"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
    Library("libzstd.so.1", "libzstd1", "libzstd"),
)
_BY_PLATFORM = {
    "xcb": (
        Library("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb"),
        Library("libxcb.so.1", "libxcb1", "libxcb"),
        Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
        Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
        Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
        Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
        Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
        Library("libxcb-render.so.0", "libxcb-render0", "libxcb"),
        Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
        Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
        Library("libxcb-shm.so.0", "libxcb-shm0", "libxcb"),
        Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
        Library("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
        Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
        Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
        Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
    ),
    "wayland": (
        Library("libwayland-client.so.0", "libwayland-client0", "libwayland-client"),
        Library("libwayland-cursor.so.0", "libwayland-cursor0", "libwayland-cursor"),
    ),
}


def _platforms() -> list[str]:
    """The platform plugins that Qt will try. One that works is enough."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return [name.split(":")[0].split("-")[0] for name in chosen.split(";")]
    return ["wayland", "xcb"] if os.environ.get("WAYLAND_DISPLAY") else ["xcb"]


def display_problem() -> str | None:
    """Why there is no screen to open a window on, if there is none."""
    if sys.platform != "linux":
        return None
    problems = [_platform_problem(platform) for platform in _platforms()]
    return problems[0] if all(problems) else None


def _platform_problem(platform: str) -> str | None:
    if platform == "wayland":
        socket = Path(os.environ.get("XDG_RUNTIME_DIR", "/"), os.environ.get("WAYLAND_DISPLAY", "wayland-0"))
        return None if os.access(socket, os.F_OK) else f"the Wayland display {socket} does not exist"
    if platform != "xcb":
        return None
    if not (display := os.environ.get("DISPLAY")):
        return "DISPLAY and WAYLAND_DISPLAY are not set"
    return None if _answers(display) else f"the display {display} refuses connections"


@cache
def _answers(display: str) -> bool:
    if not (xcb := _load("libxcb.so.1")):
        return True  # Not known; the missing library is reported instead.
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection stays open, because an X server resets when its last client leaves.
    connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(display), None))
    return not xcb.xcb_connection_has_error(connection)


def library_problem() -> str | None:
    """What Qt lacks and how to install it, if it lacks anything."""
    if find_spec("PySide6") is None:
        return "The window needs PySide6, which is not installed. Install Ballast again."
    if sys.platform != "linux":
        return None
    usable = [platform for platform in _platforms() if not _platform_problem(platform)] or _platforms()
    missing = _missing(_ALWAYS) + min((_missing(_BY_PLATFORM.get(name, ())) for name in usable), key=len)
    if not missing:
        return None
    files, debian, fedora = (" ".join(dict.fromkeys(column)) for column in zip(*missing, strict=True))
    return (
        f"The window needs system libraries that are missing: {files}\n"
        f"  Debian, Ubuntu:  sudo apt-get install {debian}\n"
        f"  Fedora:          sudo dnf install {fedora}"
    )


def _missing(libraries: Iterable[Library]) -> list[Library]:
    return [library for library in libraries if _load(library.file) is None]


def _load(file: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(file)
    except OSError:
        return None
