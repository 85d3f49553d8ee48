"""What copying, pasting, filling and clearing do to a sheet."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from core.errors import InputError
from core.wording import counted
from gui.editors.document import Document
from gui.editors.sheet import Sheet
from storage.formats import cells


class Block(NamedTuple):
    rows: range
    columns: range


class Outcome(NamedTuple):
    """`remark` tells the user what was left out, and `block` is what to select."""

    document: Document
    remark: str = ""
    block: Block | None = None


def copied(sheet: Sheet, blocks: Sequence[Block], mark: str = ".") -> str:
    """Rows and columns without a selected cell are left out. `mark` is the spreadsheet's decimal mark."""
    columns = sorted({column for block in blocks for column in block.columns})

    def text(row: int, column: int) -> str:
        if not any(row in block.rows and column in block.columns for block in blocks):
            return ""
        shown = sheet.text(row, column)
        number = mark != "." and sheet.column(column).notation.numeric
        return shown.replace(".", mark) if number and not isinstance(sheet.value(row, column), str) else shown

    rows = sorted({row for block in blocks for row in block.rows})
    return cells.write_grid([text(row, column) for column in columns] for row in rows)


def filled(sheet: Sheet, blocks: Sequence[Block], text: str, mark: str | None = None) -> Outcome:
    return _spread(sheet, blocks, lambda block, column: sheet.column(column).notation.value(text, mark))


def filled_down(sheet: Sheet, blocks: Sequence[Block]) -> Outcome:
    """Each block repeats its first row. A block of one row repeats the row above."""

    def source(block: Block, column: int) -> Any:
        return sheet.value(max(block.rows.start - (len(block.rows) == 1), 0), column)

    return _spread(sheet, blocks, source)


def _spread(sheet: Sheet, blocks: Sequence[Block], value: Callable[[Block, int], Any]) -> Outcome:
    values: dict[int, dict[int, Any]] = defaultdict(dict)
    for block in blocks:
        for column in block.columns:
            if sheet.column(column).editable:
                values[column].update(dict.fromkeys(block.rows, value(block, column)))
    return Outcome(sheet.with_values(values, sheet.rows))


def pasted(sheet: Sheet, blocks: Sequence[Block], text: str, mark: str | None = None) -> Outcome:
    """Paste at the selection. `mark` is the decimal mark to assume if the cells do not prove one."""
    grid = cells.read_grid(text) or [[""]]
    if blocks and len(grid) == len(grid[0]) == 1:
        return filled(sheet, blocks, grid[0][0], mark)
    top = min((block.rows.start for block in blocks), default=0)
    first = next(index for index in range(sheet.width) if sheet.column(index).editable)
    left = min((block.columns.start for block in blocks), default=first)
    if targets := _headed(sheet, grid[0]):
        headings, grid = grid[0], grid[1:]
        unplaced = [name for at, name in enumerate(headings) if at not in targets and _used(grid, at)]
        remarks = [f"No column is named “{name}”, so it was left out." for name in unplaced]
    else:
        targets = {at: (left + at, "") for at in range(min(len(grid[0]), sheet.width - left))}
        beyond = sum(_used(grid, at) for at in range(len(targets), len(grid[0])))
        remarks = [f"Left out {counted(beyond, 'column')} beyond the last one."] if beyond else []
    if top + len(grid) > sheet.most_rows:
        needed, room = counted(top + len(grid), "row"), sheet.most_rows
        raise InputError(f"That needs {needed}, and there is room for {room:,}. Nothing was changed.")

    numeric = [at for at, (index, _) in targets.items() if sheet.column(index).notation.numeric]
    mark = cells.decimal_mark(line[at] for line in grid for at in numeric) or mark
    values = {}
    for at, (index, unit) in targets.items():
        column = sheet.column(index)
        if column.editable:
            texts = (_with_unit(line[at].strip(), unit) for line in grid)
            values[index] = {row: column.notation.value(cell, mark) for row, cell in enumerate(texts, top)}
        elif any(
            line[at] != sheet.text(row, index)
            for row, line in zip(range(top, sheet.rows), grid, strict=False)
        ):
            remarks.append(f"“{column.title}” cannot be changed here, so the pasted one was left out.")
    if not grid or not values:
        return Outcome(sheet.document, " ".join(remarks))
    block = Block(range(top, top + len(grid)), range(min(values), max(values) + 1))
    return Outcome(sheet.with_values(values, max(sheet.rows, block.rows.stop)), " ".join(remarks), block)


def _used(grid: list[list[str]], at: int) -> bool:
    return any(line[at].strip() for line in grid)


def _with_unit(text: str, unit: str) -> str:
    bare = text[-1:].isdigit() and ":" not in text
    return f"{text} {unit}" if unit and bare else text


def _headed(sheet: Sheet, line: list[str]) -> dict[int, tuple[int, str]]:
    """If `line` is a header row: each known heading's column, and its unit where that is not the column's."""
    if not sheet.named_columns or any(cell.strip()[:1].isdigit() for cell in line):
        return {}
    known = {
        cells.split_heading(str(name))[0]: index
        for index, column in enumerate(sheet.columns)
        for name in (*column.aliases, *column.path[-1:], column.title)
    }
    targets: dict[int, tuple[int, str]] = {}
    for at, (name, unit) in enumerate(map(cells.split_heading, line)):
        if name in known and all(known[name] != index for index, _ in targets.values()):
            column = sheet.column(known[name])
            differs = unit != column.unit and (column.notation.numeric or "slot" in unit.casefold())
            targets[at] = (known[name], unit if differs else "")
    return targets if len(targets) > 1 or sum(bool(cell.strip()) for cell in line) <= 2 else {}
