"""Plots for every kind of problem. A `Figure` holds `Chart`s, and a chart draws a list of `Layer`s."""

from gui.plots.arrows import Arrow, Arrows
from gui.plots.chart import Chart
from gui.plots.convergence import ConvergencePlot, Point
from gui.plots.dragging import BarDragger, Drag, Landing
from gui.plots.figure import Figure
from gui.plots.gantt import Bar, Bars, Links, Milestones, Pins
from gui.plots.layer import Frame, Layer
from gui.plots.series import Band, Shading, Steps
from gui.plots.stack import Panel, TimeStack

__all__ = [
    "Arrow",
    "Arrows",
    "Band",
    "Bar",
    "BarDragger",
    "Bars",
    "Chart",
    "ConvergencePlot",
    "Drag",
    "Figure",
    "Frame",
    "Landing",
    "Layer",
    "Links",
    "Milestones",
    "Panel",
    "Pins",
    "Point",
    "Shading",
    "Steps",
    "TimeStack",
]
