"""The control for Γ, for any kind whose instance has an `uncertainty`."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSlider

from core.instances.fields import LARGEST
from core.wording import counted
from gui.presenters.presenter import Controls
from gui.widgets.basics import Label, column, row


def describe_protection(overrides: Mapping[str, Any]) -> str:
    return f"Γ {overrides['gamma']:g}" if "gamma" in overrides else ""


class Protection(Controls):
    """`reach(instance)` is where the slider ends. Larger values can be typed. At zero, Γ is not offered."""

    def __init__(self, reach: Callable[[Any], int]) -> None:
        super().__init__()
        self._reach, self._offered = reach, True
        self.gamma = ShortSpinBox(decimals=12, maximum=LARGEST)
        self.gamma.setFixedWidth(self.fontMetrics().averageCharWidth() * 14)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.discrete = QCheckBox("Whole risks only")
        self.discrete.setToolTip("A risk comes true in full or not at all.")
        self._meaning = Label(role="muted", wrap=True)
        for control in (self.gamma, self.slider):
            control.setAccessibleName("Protection Γ")
        heading = row(Label("Protection Γ"), None, self.gamma)
        self.setLayout(column(heading, self.slider, self._meaning, self.discrete))
        self.slider.valueChanged.connect(self.gamma.setValue)
        self.gamma.valueChanged.connect(self._follow)

    def show_instance(self, instance: Any) -> None:
        self._show(instance, instance.uncertainty.gamma, instance.uncertainty.discrete)

    def show_edit(self, before: Any, after: Any) -> None:
        if before.uncertainty == after.uncertainty:
            self._show(after, self.gamma.value(), self.discrete.isChecked())
        else:
            self.show_instance(after)

    def _show(self, instance: Any, gamma: float, discrete: bool) -> None:
        reach = self._reach(instance)
        self._offered = reach > 0
        self.setVisible(self._offered)
        self.slider.setMaximum(min(max(reach, math.ceil(gamma)), 100_000))
        self.gamma.setValue(gamma)
        self.discrete.setChecked(discrete)
        self._follow(gamma)

    def overrides(self) -> dict[str, Any]:
        return {"gamma": self.gamma.value(), "discrete": self.discrete.isChecked()} if self._offered else {}

    def _follow(self, gamma: float) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(min(round(gamma), self.slider.maximum()))
        guarded = f"Plan for up to {counted(gamma, 'risk')} coming true, wherever that hurts most."
        self._meaning.setText(guarded if gamma else "Trust the forecast, and plan for no risk coming true.")


class ShortSpinBox(QDoubleSpinBox):
    """Keeps a file's decimals without showing a row of zeros."""

    def textFromValue(self, value: float) -> str:
        return f"{value:.13g}".replace(".", self.locale().decimalPoint())
