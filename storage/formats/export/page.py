"""A report as one HTML page that needs nothing else. Qt's rich text understands its markup too."""

from collections.abc import Callable, Sequence

from core.report import Cell, Column, Report, Table
from storage.formats.export.canvas import escaped
from storage.formats.export.charts import pictures
from storage.formats.export.text import cell_text

COMMON_STYLE = """
body { font-family: sans-serif; color: #1c2430; }
h2 { margin-top: 18px; margin-bottom: 6px; }
.muted { color: #566070; }
.unit { color: #566070; font-weight: normal; }
.value { font-size: 17pt; font-weight: bold; }
table.figures { margin-top: 6px; }
table { border-collapse: collapse; }
th { background-color: #e8eef6; padding: 4px 6px; }
td { padding: 3px 6px; }
td.cell { border-bottom: 1px solid #e1e5eb; }
td.figure { background-color: #f3f6fa; padding: 8px 10px; }
"""
_BROWSER_STYLE = """
body { background: white; font-size: 10.5pt; max-width: 60em; margin: 2em auto; padding: 0 1em; }
h1, li { overflow-wrap: anywhere; }
td { font-variant-numeric: tabular-nums; }
svg { width: 100%; }
.wide { overflow-x: auto; }
@page { margin: 18mm; }
@media print {
  body { margin: 0; padding: 0; font-size: 9pt; print-color-adjust: exact; }
  svg, tr, li { break-inside: avoid; }
  h2 { break-after: avoid; }
  .wide { overflow: visible; }
}
"""
_FIGURES_ABREAST, _WIDEST = 3, 26


def page(report: Report) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escaped(report.title)}</title>\n<style>{COMMON_STYLE}{_BROWSER_STYLE}</style></head>\n"
        f"<body>\n{body(report)}\n</body></html>\n"
    )


def body(report: Report, embed: Callable[[str], str] = str) -> str:
    """`embed` turns an SVG picture into markup."""
    facts = " · ".join(f"{caption}: {cell_text(value)}" for caption, value in report.facts)
    parts = [f"<h1>{escaped(report.title)}</h1>", f'<p class="muted">{escaped(facts)}</p>']
    figures = [
        f'<td class="figure" valign="top">{escaped(figure.caption)}<br>'
        f'<span class="value">{escaped(figure.value)}</span><br>'
        f'<span class="muted">{escaped(figure.meaning)}</span></td>'
        for figure in report.figures
    ]
    for first in range(0, len(figures), _FIGURES_ABREAST):
        parts.append(
            f'<table width="100%" class="figures"><tr>{"".join(figures[first : first + _FIGURES_ABREAST])}</tr></table>'
        )
    charts = [f"<p>{embed(svg)}</p>" for chart in report.charts for svg in pictures(chart, report.timeline)]
    tables = [_table(table) for table in report.tables if table.printed]
    parts += [*charts, *tables] if figures else [*tables, *charts]  # Numbers lead, in one form or the other.
    for note in report.notes:
        lines = "".join(f"<li>{escaped(line)}</li>" for line in note.lines)
        parts.append(f"<h2>{escaped(note.heading)}</h2><ul>{lines}</ul>")
    return "\n".join(parts)


def _table(table: Table) -> str:
    sides = [
        "right" if any(isinstance(row[index], int | float) for row in table.rows) else "left"
        for index in range(len(table.columns))
    ]
    widths = [
        _width(column, [row[index] for row in table.rows]) for index, column in enumerate(table.columns)
    ]
    head = "".join(
        f'<th align="{side}" valign="top" width="{100 * width / sum(widths):.1f}%">{escaped(column.title)}'
        f'<br><span class="unit">{escaped(column.unit)}</span></th>'
        for column, side, width in zip(table.columns, sides, widths, strict=True)
    )
    rows = "\n".join(f"<tr>{''.join(map(_cell, row, sides))}</tr>" for row in table.rows)
    return (
        f'<h2>{escaped(table.title)}</h2><div class="wide"><table width="100%">'
        f"<thead><tr>{head}</tr></thead><tbody>\n{rows}\n</tbody></table></div>"
    )


def _width(column: Column, cells: Sequence[Cell]) -> int:
    """In characters. Left to itself, Qt squeezes the names."""
    longest = max(map(len, [*column.title.split(), column.unit, *map(cell_text, cells)]))
    return min(longest, _WIDEST) + 6


def _cell(cell: Cell, side: str) -> str:
    return f'<td class="cell" align="{side}">{escaped(cell_text(cell))}</td>'
