"""A program of its own: takes a workbook on standard input, and gives its visible sheets' rows as a pickle.

Its argument is the most cells to read. Any failure is left to standard error.
"""

import io
import pickle
import sys
from contextlib import suppress

import python_calamine as calamine

MOST_MEMORY = 2 * 2**30


def main(cells: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system has the limit, and one may be lower.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for about in book.sheets_metadata:
        if (
            about.visible == calamine.SheetVisibleEnum.Visible
            and about.typ == calamine.SheetTypeEnum.WorkSheet
        ):
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (cells := cells - (last_row + 1) * (last_column + 1)) < 0:
                raise MemoryError
            sheets[about.name] = sheet.to_python(skip_empty_area=False)
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main(int(sys.argv[1]))
