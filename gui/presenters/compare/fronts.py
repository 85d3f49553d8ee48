"""Fronts compared: their indicators as a table, and the kind's picture of them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from app.front_comparison import FrontComparison, FrontRow
from core.evolution.indicators import TITLES
from core.wording import MISSING, elapsed
from gui.presenters.compare.picker import run_label
from gui.presenters.compare.table import BEST, two_lines
from gui.widgets.report_table import Column, Field


class FrontPicture(NamedTuple):
    """`draw` fills the widget. Rows without points are among those that it gets."""

    widget: QWidget
    draw: Callable[[FrontComparison], None]


def columns() -> list[Column]:
    indicators = (
        Column(two_lines(title), f"{meaning} {'More' if more else 'Less'} is better.", numeric=True)
        for title, meaning, more in TITLES.values()
    )
    return [Column("Run"), *indicators]


def fields(comparison: FrontComparison, row: FrontRow) -> list[Field]:
    best, run = comparison.best(row), row.run

    def indicator(key: str) -> Field:
        if (value := row.indicators.get(key)) is None:
            return Field(MISSING)
        text = f"{value:,.0f}" if key == "count" else f"{value:.3f}"
        return Field(f"{BEST} {text}" if key in best else text, value, key in best, f"{value:.6g}")

    name = Field(f"{run_label(run)} · {run.settings.method}", tip=f"Took {elapsed(run.seconds)}")
    return [name, *map(indicator, TITLES)]
