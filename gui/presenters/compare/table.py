"""A comparison as the window's table shows it."""

from app.comparison import Comparison, Row
from gui.presenters.compare.picker import run_label
from gui.shell.runs import standing
from gui.widgets.report_table import Column, Field

BEST = "★"
_WORDS = ("Method", "Status")
_OWN = "As the run reported it, for its own data and settings."


def columns(comparison: Comparison) -> list[Column]:
    judged = [Column(two_lines(c.title), c.meaning, numeric=True) for c in comparison.criteria]
    first, *others = comparison.header
    own = [Column(title.replace(" ", "\n"), _OWN, title not in _WORDS) for title in others[len(judged) :]]
    return [Column(first), *judged, *own]


def two_lines(title: str) -> str:
    """Broken at the space nearest its middle, so that all columns fit a small window."""
    spaces = [index for index, character in enumerate(title) if character == " "]
    if not spaces:
        return title
    middle = min(spaces, key=lambda index: abs(2 * index + 1 - len(title)))
    return f"{title[:middle]}\n{title[middle + 1 :]}"


def fields(comparison: Comparison, row: Row) -> list[Field]:
    line = [
        Field(
            f"{BEST} {cell.text}" if cell.best else cell.text,
            cell.text if cell.number is None else cell.number,
            cell.best,
        )
        for cell in comparison.cells(row)
    ]
    line[0] = Field(run_label(row.run))
    line[len(comparison.criteria) + 1 + _WORDS.index("Status")] = Field(standing(row.run).text)
    if row.assessment.problem:
        line[1] = Field(row.assessment.problem, span=len(comparison.criteria))
    return line
