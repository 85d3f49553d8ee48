from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage

from core.errors import InputError
from core.instances import Timeline
from core.ticks import time_ticks
from gui.plots import Band, Bar, Bars, Frame, Panel, Steps, TimeStack
from gui.plots.export import save_picture
from gui.theme import Appearance, Ink, theme


def berlin(start, minutes=60):
    return Timeline.parse({"start": start, "timezone": "Europe/Berlin", "slot_minutes": minutes})


def panels(rows=3):
    bars = [Bar(row, row % 90, row % 90 + 10, tip=f"<i>job {row}") for row in range(rows)]
    return [
        Panel([Steps(np.arange(100), "Price", Ink.ORANGE)], "Price", "€/kWh"),
        Panel([Bars(bars)], "Jobs", rows=[f"A long name {row}" for row in range(rows)]),
    ]


@pytest.fixture
def stack(qtbot):
    made = TimeStack("Test")
    qtbot.addWidget(made)
    made.resize(800, 500)
    made.draw(None, 100, panels())
    made.show()
    qtbot.wait(20)
    return made


def pixel(stack, chart, x, y):
    return stack.mapFromScene(stack.charts[chart].vb.mapViewToScene(QPointF(x, y)))


def test_day_ticks_stay_on_midnight_when_the_clocks_change():
    ticks = time_ticks(berlin("2026-03-28T00:00"), 0, 72, 4)
    assert ticks == [(0, "Sat 28 Mar"), (24, "Sun 29 Mar"), (47, "Mon 30 Mar"), (71, "Tue 31 Mar")]


@pytest.mark.parametrize(
    ("day", "labels"),
    [
        ("2026-03-29", ["01:00", "03:00", "04:00", "05:00"]),
        ("2026-10-25", ["01:00", "02:00", "02:00", "03:00"]),
    ],
)
def test_hour_ticks_skip_and_repeat_with_the_clocks(day, labels):
    assert time_ticks(berlin(f"{day}T00:00"), 1, 4, 9) == list(enumerate(labels, 1))


def test_a_year_is_labelled_by_months_and_slots_by_whole_numbers():
    assert time_ticks(berlin("2026-01-01T00:00", 15), 0, 35_040, 5)[1] == (90 * 96 - 4, "Apr 2026")
    assert time_ticks(None, 0.5, 3, 20) == [(1, "1"), (2, "2"), (3, "3")]


def test_merging_steps_into_pixels_keeps_a_lone_spike():
    values = np.zeros(35_000)
    values[12_345] = 10
    columns = Band(0, values).columns(Frame(0, 35_000, 10, 0, 500, 100))
    assert len(columns) <= 501
    assert columns[columns[:, 2] == 0, 0].tolist() == [round(12_345 / 70)]


def test_charts_line_up_zoom_together_and_stay_within_the_data(stack, qtbot):
    assert pixel(stack, 0, 40, 0).x() == pixel(stack, 1, 40, 0).x()
    qtbot.keyClick(stack, Qt.Key.Key_Plus)
    stack.draw(None, 100, panels())
    assert [chart.vb.viewRange()[0] for chart in stack.charts] == [[25, 75]] * 2
    for _ in range(3):
        qtbot.keyClick(stack, Qt.Key.Key_Minus)
    assert [chart.vb.viewRange()[0] for chart in stack.charts] == [[0, 100]] * 2


def test_tooltips_describe_what_is_under_the_pointer(stack):
    assert stack.tip_at(pixel(stack, 1, 5, 1.5)) == "<i>job 1"
    assert stack.tip_at(pixel(stack, 1, 50, 1.5)) == ""
    assert stack.tip_at(pixel(stack, 0, 42.5, 50)) == "Slot 42\nPrice: 42.00"


def test_the_names_of_many_rows_do_not_collide(stack):
    stack.draw(None, 100, panels(1500))
    axis = stack.charts[1].left
    ((_, rows),) = axis.tickValues(0, 1500, 300)
    assert len(rows) > 10
    assert min(b - a for a, b in pairwise(rows)) * 300 / 1500 >= axis.style["tickFont"].pointSize()


@pytest.mark.parametrize("appearance", [Appearance.DARK, Appearance.LIGHT])
def test_an_exported_picture_follows_the_theme(stack, tmp_path, appearance):
    theme().choose(appearance)
    save_picture(stack, tmp_path / "plan.png")
    image = QImage(str(tmp_path / "plan.png"))
    assert image.pixelColor(1, 1).name() == theme().colors[Ink.SURFACE]
    assert image.pixelColor(pixel(stack, 1, 5, 1.5) * 2).name() == theme().colors[Ink.BLUE]


def test_svg_export_holds_the_text_and_a_failure_is_explained(stack, tmp_path):
    save_picture(stack, tmp_path / "plan.svg")
    assert "Jobs" in "".join(ElementTree.parse(tmp_path / "plan.svg").getroot().itertext())
    with pytest.raises(InputError, match="cannot be written"):
        save_picture(stack, tmp_path / "missing" / "plan.svg")
