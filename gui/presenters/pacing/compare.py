"""The orders of several runs, above one another."""

from app.comparison import Comparison
from core.pacing.check import played
from core.pacing.model import Pacing
from core.pacing.summary import blocks
from gui.plots import Bar, Bars, Panel, TimeStack
from gui.presenters.compare.pictures import Picture
from gui.presenters.compare.tab import CompareTab
from gui.presenters.pacing.charts import block_bar
from gui.shell.state import State
from gui.theme import Ink


def make_tab(state: State) -> CompareTab:
    stack = TimeStack("The orders")
    stack.continuous, stack.unit = True, "s"

    def draw(comparison: Comparison) -> None:
        instance = comparison.instance
        assert isinstance(instance, Pacing)
        rows = [row for row in comparison.rows if row.assessment.solution]
        bars: list[list[Bar]] = [[] for _ in instance.tasks]
        for line, row in enumerate(rows):
            for block in blocks(instance, played(instance, row.assessment.solution)):
                bars[block.task].append(block_bar(block, line))
        layers = [Bars(own, instance.tasks[at].name, Ink.series(at)) for at, own in enumerate(bars) if own]
        names = [f"Run {row.run.id}" for row in rows] or [""]
        end = max((bar.end for own in bars for bar in own), default=1)
        stack.draw(None, end, [Panel(layers, "Order" if rows else "No plan to draw", rows=names)])

    return CompareTab(state, [Picture("The orders", stack, draw)])
