import io
from datetime import UTC, datetime
from xml.etree import ElementTree

import openpyxl
import pytest

from core.instances import Timeline
from core.report import (
    BarChart,
    Column,
    Event,
    GanttChart,
    Lane,
    Report,
    ScatterChart,
    Series,
    StepChart,
    Table,
)
from storage.formats.export.charts import pictures
from storage.formats.export.icalendar import calendar_bytes
from storage.formats.export.sheets import xlsx_bytes

ODD = "a\x00\x1b\uffff<&\r\nEND:VEVENT"


@pytest.mark.parametrize(
    ("chart", "shape", "count"),
    [
        (
            StepChart(
                ODD, "", [Series(ODD, [1, 2]), Series("b", [3, 0])], None, Series("Limit", [5, 5]), True
            ),
            "polygon",
            2,
        ),
        (StepChart("Flat", "", [Series("", [0])], Series("Band", [0])), "polygon", 1),
        (GanttChart(ODD, 99, [Lane(ODD, [(n, n + 1)]) for n in range(90)]), "rect", 90),
        (BarChart(ODD, "", [(ODD, -3.0), ("b", 1e12)]), "rect", 2),
        (ScatterChart(ODD, Column("x"), Column("y"), [(1, 2), (3, 2)], 1), "circle", 3),
    ],
)
def test_charts_are_well_formed_and_draw_everything(chart, shape, count):
    assert sum(len(ElementTree.fromstring(svg).findall(shape)) for svg in pictures(chart, None)) == count


def test_control_characters_break_neither_workbooks_nor_calendars():
    now = datetime(2026, 1, 1, tzinfo=UTC)
    report = Report(
        ODD, Timeline(start=now), [Table(ODD, [Column(ODD)], [[ODD]])], events=[Event(ODD, ODD, 0, 1)]
    )
    assert (
        openpyxl.load_workbook(io.BytesIO(xlsx_bytes(report))).worksheets[1]["A2"].value == "a <& END:VEVENT"
    )
    assert calendar_bytes(report, "", 1, now).splitlines().count(b"END:VEVENT") == 1
