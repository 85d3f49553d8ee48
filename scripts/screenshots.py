"""Remakes the pictures in docs/images by working the window: `python -m scripts.screenshots`.

`--all FOLDER` instead saves every view, light and dark, at two sizes, for a look at the layout.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from gui.shell.desk import Desk
from gui.shell.preferences import Preferences
from gui.theme import Appearance, theme

IMAGES = Path(__file__).parent.parent / "docs" / "images"
IN_DOCS = {"plan", "data-jobs", "risk-worst-case", "risk-price-of-robustness", "compare"}


class Tour:
    def __init__(self, folder: Path) -> None:
        settings = QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat)
        self._desk = Desk(folder / "workspace.sqlite", Preferences(settings))
        self.window, self.state = self._desk.window, self._desk.window.state

    def settle(self) -> None:
        state, quiet = self.state, time.monotonic()
        while time.monotonic() - quiet < 0.25:
            QApplication.processEvents()
            time.sleep(0.005)
            if (
                state.bridge.busy
                or state.editing.pending
                or not (state.background.idle and state.analyses.idle)
            ):
                quiet = time.monotonic()

    def solve(self, **settings: object) -> None:
        self.state.solve(**settings)
        self.settle()

    def visit(self, tabs: QTabWidget, prefix: str = "") -> Iterator[str]:
        """Bring each tab, and each page within it, to the front in turn."""
        for index in range(tabs.count()):
            tabs.setCurrentIndex(index)
            self.settle()
            name, page = prefix + tabs.tabText(index).lower().replace(" ", "-"), tabs.currentWidget()
            pages = [inner for inner in page.findChildren(QTabWidget) if inner.isVisible()]
            if pages and not prefix:
                yield from self.visit(pages[0], f"{name}-")
            else:
                _FILL.get(name, lambda page: None)(page)
                self.settle()
                yield name

    def views(self) -> Iterator[str]:
        self.settle()
        yield "welcome"
        self.state.open_example("furnace-week")
        self.settle()
        self.solve(overrides={"gamma": 0})
        self.solve()
        yield from self.visit(self.window.instance_tabs.tabs)


_FILL: dict[str, Callable[[QWidget], object]] = {
    "risk-price-of-robustness": lambda page: page.start.click(),
    "risk-what-if": lambda page: page.from_worst.trigger(),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", type=Path, metavar="FOLDER")
    everything = parser.parse_args().all
    application = QApplication(["Ballast"])
    target = everything or IMAGES
    target.mkdir(parents=True, exist_ok=True)
    looks = list(product((Appearance.DARK, Appearance.LIGHT), ((1920, 1080), (1280, 720))))
    with tempfile.TemporaryDirectory() as folder:
        tour = Tour(Path(folder))
        for view in tour.views():
            for appearance, size in looks if everything else looks[-1:] if view in IN_DOCS else ():
                theme().choose(appearance)
                tour.window.resize(*size)
                tour.settle()
                suffix = f"-{appearance.name.lower()}-{size[0]}" if everything else ""
                tour.window.grab().save(str(target / f"{view}{suffix}.png"))
        tour.window.destroy_now()
    application.quit()


if __name__ == "__main__":
    main()
