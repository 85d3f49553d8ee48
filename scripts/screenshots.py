"""Remakes the pictures in docs/images by working the window: `python -m scripts.screenshots`.

`--all FOLDER` instead saves every view, light and dark, at two sizes, for a look at the layout.
"""

import argparse
import math
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from gui.shell.desk import Desk
from gui.shell.preferences import Preferences
from gui.theme import Appearance, theme

IMAGES = Path(__file__).parent.parent / "docs" / "images"
IN_DOCS = {
    "plan",
    "data-jobs",
    "risk-worst-case",
    "risk-price-of-robustness",
    "compare",
    "import-file",
    "import-prices",
    "project-plan",
    "front-plan",
    "charging-plan",
    "pacing-plan",
    "sprints-plan",
    "studies-box-plots",
}
_JOBS = """Job;Duration;Power (kW);Not before;Due;After;Customer
Melt grey iron;3 h;850;02.03.2026 06:00;02.03.2026 22:00;;Pump works
Melt ductile iron;200 min;920;;03.03.2026 14:00;;Rail depot
Anneal housings;6 h;310;;03.03.2026 22:00;Melt grey iron;Pump works
Temper axles;4:30;280;;;Melt ductile iron;Rail depot
Dry cores;2 h;120;02.03.2026 12:00;;;
Reclaim sand;5 h;160;;;;
"""


class Tour:
    def __init__(self, folder: Path) -> None:
        settings = QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat)
        self._desk = Desk(folder / "workspace.sqlite", Preferences(settings))
        self._folder = folder
        self.dialog: QWidget | None = None
        self.window, self.state = self._desk.window, self._desk.window.state

    def settle(self) -> None:
        state, quiet = self.state, time.monotonic()
        while time.monotonic() - quiet < 0.25:
            if (
                state.bridge.busy
                or state.editing.pending
                or (self.window.studies and self.window.studies.runner.study_id)
                or not getattr(self.dialog, "idle", True)
                or not (state.background.idle and state.analyses.idle)
            ):
                quiet = math.inf
            else:  # Counted from here, so that the layout gets its turn after the last answer.
                quiet = min(quiet, time.monotonic())
            QApplication.processEvents()
            time.sleep(0.005)

    def solve(self, **settings: object) -> None:
        self.state.solve(**settings)
        self.settle()

    def visit(self, tabs: QTabWidget, prefix: str = "", nested: bool = False) -> Iterator[str]:
        """Bring each tab, and each page within it, to the front in turn."""
        for index in range(tabs.count()):
            tabs.setCurrentIndex(index)
            self.settle()
            name, page = prefix + tabs.tabText(index).lower().replace(" ", "-"), tabs.currentWidget()
            assert page
            pages = [inner for inner in page.findChildren(QTabWidget) if inner.isVisible()]
            if pages and not nested:
                yield from self.visit(pages[0], f"{name}-", nested=True)
            else:
                _FILL.get(name, lambda page: None)(page)
                self.settle()
                yield name

    def importing(self) -> Iterator[str]:
        self.window.files.ask_import()
        wizard = self.dialog = self.window.files.wizard
        assert wizard
        yield "import-empty"
        wizard.take(_own_files(self._folder))
        for index, name in enumerate(("file", "prices", "check")):
            wizard.pages.setCurrentIndex(index)
            self.settle()
            yield f"import-{name}"
        wizard.prices.edit_tariff.click()
        self.dialog = wizard.prices.editor
        yield "tariff"
        assert self.dialog
        self.dialog.close()
        self.dialog = None
        wizard.reject()

    def views(self) -> Iterator[str]:
        self.settle()
        yield "welcome"
        yield from self.importing()
        self.state.open_example("furnace-week")
        self.settle()
        self.solve(overrides={"gamma": 0})
        self.solve()
        yield from self.visit(self.window.instance_tabs.tabs)
        yield from self.projects()
        yield from self.other_kinds()
        yield from self.studies()

    def other_kinds(self) -> Iterator[str]:
        for example, prefix in (
            ("van-depot", "charging-"),
            ("gym-circuit", "pacing-"),
            ("study-term", "sprints-"),
        ):
            self.state.open_example(example)
            self.settle()
            kind = self.state.kind
            assert kind
            self.solve(time_limit=2, method=(kind.methods or kind.methods_for(True))[-1].name)
            self.solve(time_limit=3)
            yield from self.visit(self.window.instance_tabs.tabs, prefix)

    def studies(self) -> Iterator[str]:
        page = self.window.show_studies()
        self.settle()
        yield "studies-empty"
        page.new.click()
        self.settle()
        self.dialog = page.dialog
        yield "studies-new"
        assert page.dialog
        page.dialog.reject()
        self.dialog = None
        page.open_file("quick-look")
        self.settle()
        page.run.click()
        self.settle()
        yield from self.visit(page.tabs, "studies-")

    def projects(self) -> Iterator[str]:
        for example, prefix in (("building-job", "project-"), ("factory-day", "factory-")):
            self.state.open_example(example)
            self.settle()
            self.solve(time_limit=2, method="genetic")
            self.solve(time_limit=5)
            yield from self.visit(self.window.instance_tabs.tabs, prefix)
        self.window.solve_panel.goal.setCurrentIndex(1)
        self.solve(time_limit=2, method="nsga2", front=True)
        self.solve(time_limit=5, front=True)
        yield from self.visit(self.window.instance_tabs.tabs, "front-")


def _own_files(folder: Path) -> list[str]:
    """A job sheet, and twelve weeks of made-up prices before it."""
    hours = np.arange(12 * 168)
    noise = np.random.default_rng(1).normal(0, 12, len(hours))
    prices = 95 + 30 * np.cos((hours - 7) * np.pi / 6) + 20 * np.cos(hours * np.pi / 12) + noise
    times = np.datetime64("2025-12-08T00:00") + hours.astype("timedelta64[h]")
    lines = (f"{time}+01:00,{price:.2f}\n" for time, price in zip(times, prices, strict=True))
    texts = {"Foundry week 10.csv": _JOBS, "made-up prices.csv": "Time,Price (EUR/MWh)\n" + "".join(lines)}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return [str(folder / name) for name in texts]


_FILL: dict[str, Callable[[Any], object]] = {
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
                (tour.dialog or tour.window).grab().save(str(target / f"{view}{suffix}.png"))
        tour.window.destroy_now()
    application.quit()


if __name__ == "__main__":
    main()
