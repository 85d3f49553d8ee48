"""The table of jobs."""

from gui.editors.document import Document, timeline_of
from gui.editors.notations import Length, Moment, Names, Number
from gui.editors.records import RecordSheet
from gui.editors.sheet import Column
from gui.editors.units import LOAD_UNITS, cost_unit, cost_units
from gui.presenters.sequencing.data.scenarios import following_jobs
from robust.sequencing.model import MOST_JOBS


def job_sheet(document: Document) -> RecordSheet:
    timeline = timeline_of(document)
    length, moment = Length(timeline), Moment(timeline)
    when, wide = (str(timeline.zone), 15) if timeline else ("slot", 8)
    written_as = ' Write "1.5", "90 min" or "1:30".' if timeline else ""
    columns = [
        Column(
            "Name",
            ("name",),
            help="Each job needs its own name.",
            aliases=("job", "task"),
            width=18,
            grows=True,
        ),
        Column(
            "Duration", ("duration",), length, length.unit, f"How long the job runs.{written_as}", width=6
        ),
        Column(
            "Load",
            ("load",),
            Number(units=LOAD_UNITS),
            "kW" if timeline else "per slot",
            "What the job draws while it runs. It pays the price for this.",
            ("power",),
            7,
        ),
        Column("Release", ("release",), moment, when, "The earliest start.", ("earliest start",), wide),
        Column("Deadline", ("deadline",), moment, when, "The latest finish.", ("latest finish", "due"), wide),
        Column(
            "After",
            ("after",),
            Names(),
            "job names",
            "The jobs that must finish first, with commas between them.",
            ("predecessors",),
            13,
            grows=True,
        ),
        Column(
            "Deviation",
            ("deviation",),
            Number(units=cost_units(timeline)),
            cost_unit(timeline),
            "What the job may cost extra, whenever it runs. This is one risk.",
            width=6,
        ),
    ]
    return RecordSheet(document, ("jobs",), columns, "job", {"duration": 1}, MOST_JOBS, following_jobs)
