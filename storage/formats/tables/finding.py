"""Finds the worksheet, the header, the columns and the rows of data."""

import re
from collections.abc import Mapping, Sequence

from core.errors import InputError
from core.instances.record import shown
from storage.formats.questions import Question
from storage.formats.tables.fields import Field, Match, plain_words
from storage.formats.tables.sheet import Row, Sheet
from storage.formats.tables.table import Table

_HEADER_WITHIN = 50
_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|sum|summe|gesamt|gesamtsumme|insgesamt|zwischensumme|totale|totaal|totaux|suma"
    r"|somme|razem)( general| \d+( \w+)?)?"
)


def find_sheet(
    tables: Sequence[Table], fields: Sequence[Field], answers: Mapping[str, str] | None = None
) -> Sheet:
    """The table that has the fields. `answers` has the keys of `Question`, whether or not one was asked."""
    sheet = outline(tables, fields, answers or {})
    map_columns(sheet)
    return sheet


def outline(tables: Sequence[Table], fields: Sequence[Field], answers: Mapping[str, str]) -> Sheet:
    """The sheet with its headings and rows, before any column is mapped."""
    chosen, by_key = _chosen(answers), {field.key: field for field in fields}
    for key in chosen.keys() - by_key.keys():
        raise InputError(f"{shown(key)} is not a field; choose from {', '.join(by_key)}", tables[0].source)
    table = _choose_table(tables, fields, answers)
    header = _header(table, fields, chosen)[1]
    sheet = Sheet(table, by_key, _headings(table, header), {}, [], answers)
    sheet.left_out += [f"Sheet {shown(other.name)} is not used." for other in tables if other is not table]
    _take_rows(sheet, header)
    return sheet


def fit(tables: Sequence[Table], fields: Sequence[Field]) -> tuple[bool, int]:
    """Whether the best header has every required field, and how many fields it has."""
    required = sum(field.required for field in fields)
    scores = (_header(table, fields, {})[0] for table in tables if table.rows)
    return max(((needed >= required, found) for needed, found in scores), default=(False, 0))


def _chosen(answers: Mapping[str, str]) -> dict[str, str]:
    return {key.removeprefix("column:"): text for key, text in answers.items() if key.startswith("column:")}


def _choose_table(tables: Sequence[Table], fields: Sequence[Field], answers: Mapping[str, str]) -> Table:
    if not (tables := [table for table in tables if table.rows]):
        raise InputError("the table is empty")
    if name := answers.get("sheet"):
        fitting = [table for table in tables if table.name.casefold() == name.casefold()]
        wording = f"there is no sheet named {shown(name)}"
    else:
        found = [_header(table, fields, {})[0][0] for table in tables]
        fitting = [table for table, count in zip(tables, found, strict=True) if count == max(found)]
        wording = "several sheets could hold the data"
    if len(fitting) == 1:
        return fitting[0]
    source = tables[0].source.removesuffix(f', sheet "{tables[0].name}"')
    raise Question("sheet", wording, {table.name: table.name for table in fitting or tables}, source)


def _headings(table: Table, header: int) -> list[str]:
    """A distinct heading for each column. One without, or with a repeated one, is told by its number."""
    row = (
        [" ".join(cell.split()) for cell in table.rows[header]] if header >= 0 else [""] * len(table.rows[0])
    )
    return [
        f"Column {n}" if not cell else f"Column {n}: {cell}" if cell in row[: n - 1] else cell
        for n, cell in enumerate(row, 1)
    ]


def _header(table: Table, fields: Sequence[Field], chosen: Mapping[str, str]) -> tuple[tuple[int, int], int]:
    """How many required and other fields the best row names, and its index, which is -1 without a header."""
    named = {plain_words(heading) for heading in chosen.values() if heading}

    def score(row: list[str]) -> tuple[int, int]:
        texts = [cell for cell in row[:200] if cell]
        found = [f for f in fields if any(f.match(cell) > Match.HINT for cell in texts)]
        given = sum(plain_words(cell) in named for cell in texts)
        return (sum(f.required for f in found) + given, len(found)) if len(texts) > 1 else (0, 0)

    top = table.rows[:_HEADER_WITHIN]
    scores = [score(row) for row in top]
    best = max(range(len(top)), key=lambda index: (scores[index], sum(map(bool, top[index])), -index))
    if scores[best][1] < 2:  # One word proves little: a row of data may be named "Task".
        widest = max(sum(map(bool, row)) for row in top)
        first = next(index for index, row in enumerate(top) if 2 * sum(map(bool, row)) > widest)
        if scores[best][0] < 2:
            return scores[best], -1 if any(cell[:1].isdigit() for cell in top[first]) else first
    return scores[best], best


def _take_rows(sheet: Sheet, header: int) -> None:
    table = sheet.table
    titles = [cell.casefold() for cell in table.rows[header]] if header >= 0 else None
    for index, (line, row) in enumerate(zip(table.lines, table.rows, strict=True)):
        filled = [cell for cell in row if cell]
        if index == header:
            continue
        if index < header:
            why = "is above the header"
        elif [cell.casefold() for cell in row] == titles:
            why = "repeats the header"
        elif titles and index == header + 1 and _are_units(sheet, row):
            sheet.headings = [
                f"{heading} ({unit.strip('()[]')})"
                if unit.strip("-") and unit.strip("()[]") not in re.split(r"[][() ]", heading)
                else heading
                for heading, unit in zip(sheet.headings, row, strict=True)
            ]
            continue
        elif _TOTAL.fullmatch(plain_words(filled[0])):
            why = "is a total"
        elif not "".join(filled).strip("-=_:+ "):
            why = "is a rule"
        elif len(filled) == 1 and filled[0].startswith(("# ", "//")):
            why = "is a comment"
        else:
            sheet.rows.append(Row(line, row))
            continue
        sheet.left_out.append(f"Row {line} {why}: {shown(filled[0])}.")
    if not sheet.rows:
        raise InputError("there are no rows of data below the header", table.source)


def _are_units(sheet: Sheet, row: list[str]) -> bool:
    """Whether a row has no digits, and a unit below a heading that takes it."""
    return not re.search(r"\d", "".join(row)) and any(
        cell.strip("()[]").casefold() in field.units and field.match(heading)
        for heading, cell in zip(sheet.headings, row, strict=True)
        for field in sheet.fields.values()
    )


def map_columns(sheet: Sheet) -> None:
    chosen = _chosen(sheet.answers)
    for key, heading in chosen.items():
        if heading:
            sheet.mapping[key] = _column_named(sheet, sheet.fields[key], heading)
    # Sure matches go first, so that a column is not offered to one field while it is another's by name.
    for rank in (Match.NAME, Match.LOOSE, Match.HINT):
        for key, field in sheet.fields.items():
            if key in sheet.mapping or key in chosen:
                continue
            found = [i for i in _free(sheet) if field.match(_written(sheet.headings[i])) is rank]
            filled = [i for i in found if any(row.cells[i] for row in sheet.rows)]
            found = filled if filled or rank is Match.HINT else found[:1]
            if len(found) == 1 and rank is not Match.HINT:
                sheet.mapping[key] = found[0]
            elif found:
                names = " or ".join(shown(sheet.headings[index]) for index in found)
                raise _which(sheet, field, f"the {field.title.lower()} could be in {names}", found)
    for key, field in sheet.fields.items():
        if field.required and key not in sheet.mapping:
            raise _which(sheet, field, f"no column was recognised as the {field.title.lower()}", _free(sheet))
    sheet.left_out += [
        f"Column {shown(sheet.headings[index])} is not used."
        for index in _free(sheet)
        if any(row.cells[index] for row in sheet.rows)
    ]


def _written(heading: str) -> str:
    return re.sub(r"^Column \d+: ", "", heading)


def _free(sheet: Sheet) -> list[int]:
    return [index for index in range(len(sheet.headings)) if index not in sheet.mapping.values()]


def _column_named(sheet: Sheet, field: Field, heading: str) -> int:
    for spelled in (str, plain_words, lambda text: field.split(text)[0]):
        found = [index for index, other in enumerate(sheet.headings) if spelled(other) == spelled(heading)]
        if len(found) == 1:
            return found[0]
    if re.fullmatch(r"[1-9]\d{0,4}", heading) and int(heading) <= len(sheet.headings):
        return int(heading) - 1
    raise _which(sheet, field, f"no single column is named {shown(heading)}", _free(sheet))


def _which(sheet: Sheet, field: Field, wording: str, columns: Sequence[int]) -> InputError:
    choices = {sheet.headings[index]: sheet.headings[index] for index in columns}
    if not field.required:
        choices[""] = "none"
    if not choices:
        return InputError(f"there is no column for the {field.title.lower()}", sheet.table.source)
    return Question(f"column:{field.key}", wording, choices, sheet.table.source)
