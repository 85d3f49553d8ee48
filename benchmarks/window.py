"""How soon the window is up, and the longest that its event loop stalls.

Run `python -m benchmarks.window [start] [solving] [jobs] [prices] [runs]`. Each part has a fresh process.
"""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.measuring import report, run_parts, scratch

START_SECONDS, STALL_SECONDS = 2.0, 0.1


def _in_fresh_process(function: str, workspace: Path) -> str:
    code = f"import sys, benchmarks.window as w; w.{function}(w.Path(sys.argv[1]))"
    environment = {"QT_QPA_PLATFORM": "offscreen"} | dict(os.environ)
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed Ballast has its bytecode.
    command = [sys.executable, "-c", code, str(workspace)]
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout


class _Session:
    """A window whose event loop is timed, step by step."""

    def __init__(self, workspace: Path) -> None:
        from PySide6.QtWidgets import QApplication

        import main
        from gui.launch import open_desk
        from gui.shell.preferences import Preferences

        main.collect_seldom()
        self.application = QApplication([])
        self.desk = open_desk(workspace, Preferences())
        self.window, self.state = self.desk.window, self.desk.window.state
        self.window.resize(1280, 720)
        self.stalls: dict[str, float] = {}

    def step(self, name: str, do: Callable[[], object], until: Callable[[], object] = lambda: True) -> None:
        """Do something, and keep the loop turning until all has been quiet for a moment."""
        quiet_since = turned = time.perf_counter()
        do()
        while turned - quiet_since < 0.3:
            self.application.processEvents()
            time.sleep(0.002)
            now = time.perf_counter()
            self.stalls[name] = max(self.stalls.get(name, 0), now - turned)
            if not (until() and self.state.background.idle and not self.state.editing.pending):
                quiet_since = now
            turned = now

    def come_up(self) -> None:
        while not self.window.welcome.cards:
            self.application.processEvents()
        self.application.processEvents()

    def begin(self) -> None:
        self.come_up()
        self.step("once up", lambda: None)
        self.step("opening", lambda: self.state.select(1, then=self.state.revealed.emit))

    def visit_tabs(self) -> None:
        tabs = self.window.instance_tabs
        for title in tabs.titles:
            self.step(f"{title} tab", lambda title=title: tabs.bring_up(title))  # type: ignore[misc]
        self.step("Plan tab", lambda: tabs.bring_up("Plan"))

    def solve(self, seconds: int) -> None:
        self.window.solve_panel.time_limit.setValue(seconds)
        self.step("solving", self.window.commands.solve.trigger, lambda: not self.state.bridge.busy)

    def end(self) -> None:
        self.window.destroy_now()
        for name, seconds in self.stalls.items():
            print(seconds, name)


def _come_up(workspace: Path) -> None:
    session = _Session(workspace)
    session.come_up()
    print(time.time())
    session.window.destroy_now()


def _work(workspace: Path) -> None:
    session = _Session(workspace)
    state = session.state
    session.begin()
    session.solve(3)
    session.visit_tabs()
    session.step("editing", lambda: state.edit("Edit", state.document | {"closed": [0]}))
    session.end()


def _browse(workspace: Path) -> None:
    session = _Session(workspace)
    panel = session.window.workspace
    session.begin()
    session.step("listing", lambda: None, lambda: panel.model.find(1, 1))
    session.visit_tabs()
    session.step("searching", lambda: panel.search.setText("Run 12"))
    session.step("searching", panel.search.clear)
    session.end()


def _measure(what: str, function: str, document: dict[str, Any], stored_runs: int = 0) -> None:
    from app.catalog import parse_instance
    from app.runner import Request, Runner
    from storage.workspace import Workspace

    with scratch() as folder:
        with Workspace(folder / "workspace.sqlite") as workspace:
            revision = workspace.add_instance(parse_instance(document).document())
            if stored_runs:
                with Runner(workspace) as runner:
                    runner.submit(Request(revision, time_limit=2)).wait()
                _multiply_run(workspace.path, stored_runs)
        lines = [line.split(" ", 1) for line in _in_fresh_process(function, workspace.path).splitlines()]
    stalls = sorted(((float(seconds), name) for seconds, name in lines), reverse=True)
    figure = ", ".join(f"{seconds * 1000:.0f} ms {name}" for seconds, name in stalls)
    report(f"longest stall {what}", figure, f"{STALL_SECONDS * 1000:.0f} ms", stalls[0][0] <= STALL_SECONDS)


def _multiply_run(path: Path, count: int) -> None:
    from storage.database import Database
    from storage.schema import runs, solutions

    database = Database(path)
    with database.writing() as db:
        for table, key in ((runs, "id"), (solutions, "run_id")):
            row = db.execute(table.select()).one()._asdict()
            db.execute(table.insert(), [row | {key: number} for number in range(2, count + 1)])
    database.close()


def _priced(jobs: int, slots: int) -> dict[str, Any]:
    price = [
        round(0.2 + 0.1 * math.sin(slot / 15.3) + 0.03 * math.sin(slot / 2.1), 4) for slot in range(slots)
    ]
    return {
        "kind": "sequencing",
        "name": "Benchmark",
        "timeline": {"timezone": "UTC", "start": "2026-01-01T00:00:00+00:00", "slot_minutes": 15},
        "horizon": slots,
        "uncertainty": {"gamma": 8},
        "price": price,
        "price_deviation": [round(0.35 - value, 4) for value in price],
        "jobs": [{"name": f"Job {n}", "duration": 1 + n % 4, "load": 5 + n * 7 % 31} for n in range(jobs)],
    }


def start() -> None:
    seconds = []
    with scratch() as folder:
        for _ in range(4):
            began = time.time()
            seconds.append(float(_in_fresh_process("_come_up", folder / "workspace.sqlite")) - began)
    median = sorted(seconds[1:])[1]  # The first start is the cold one.
    report("window up, median of 3", f"{median:.2f} s", f"{START_SECONDS:g} s", median <= START_SECONDS)


def solving() -> None:
    _measure("while solving 40 jobs", "_work", _priced(40, 192))


def jobs() -> None:
    _measure("with 1,000 jobs", "_work", _priced(1000, 3000))


def prices() -> None:
    _measure("with a year of quarter-hour prices", "_work", _priced(20, 365 * 96))


def runs() -> None:
    _measure("with 5,000 stored runs", "_browse", _priced(6, 32), stored_runs=5000)


if __name__ == "__main__":
    run_parts(start, solving, jobs, prices, runs)
