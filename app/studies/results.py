"""A study's results as tables and charts, which the window, the terminal and the exports all show."""

from dataclasses import dataclass
from typing import NamedTuple

from app.studies.coordinator import Tally
from core.report import BoxChart, Chart, LineChart, Report, Table
from core.summary import Note
from storage.records import Document


class Finding(NamedTuple):
    """What one measure shows. `tests` are ANOVA, Tukey's groups and Welch's test, as far as the runs allow."""

    title: str
    boxes: BoxChart
    trend: LineChart | None
    tests: tuple[Table, ...]
    remark: str


@dataclass(frozen=True)
class Results:
    """`runs` has a row for each finished run, and `documents` has the same runs as `runs --json` gives them."""

    study_id: int
    name: str
    tally: Tally
    summary: Table
    runs: Table
    findings: tuple[Finding, ...]
    profiles: tuple[LineChart, ...]
    caveats: tuple[str, ...]
    documents: tuple[Document, ...]

    def document(self) -> Document:
        return {
            "study": self.study_id,
            "name": self.name,
            **self.tally._asdict(),
            "runs": list(self.documents),
        }

    def report(self) -> Report:
        charts: list[Chart] = [chart for each in self.findings for chart in (each.boxes, each.trend) if chart]
        remarks = tuple(f"{each.title}: {each.remark}" for each in self.findings)
        notes = {"About the tests": remarks, "Caveats": self.caveats}
        return Report(
            self.name,
            None,
            [self.runs, self.summary, *(table for each in self.findings for table in each.tests)],
            charts=[*charts, *self.profiles],
            notes=[Note(heading, lines) for heading, lines in notes.items() if lines],
            facts=[("Study", self.study_id), ("Progress", str(self.tally))],
        )
