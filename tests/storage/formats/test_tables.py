import pickle
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest

from core.errors import InputError
from storage.formats import cells
from storage.formats.tables import Field, Question, find_sheet, parse_table, read_tables

FIELDS = (Field("name", "Job", "task", True), Field("size", "Size", "größe", True, ("kg",)))


@pytest.mark.parametrize(
    "text",
    [
        'Job,Size\n"a, b",1\n',
        "Job;Size\r\na, b;1\r\n\r\n",
        "sep=;\nJob;Size\na, b;1",
        'Job\tSize\n\t\n"a, b"\t 1 \n',
        '"Job,Size"\n"""a, b"",1"\n',
        'Job,Size\n"""a, b"",1"\n',
        'Job, Size\n"a, b", "1"\n',
        "```csv\nJob;Size\na, b;1\n```",
        "Job|Size\na, b|1\n",
    ],
)
def test_spellings_of_one_table(text):
    assert parse_table(text).rows == [["Job", "Size"], ["a, b", "1"]]


def test_rows_keep_their_lines():
    assert parse_table('Job,Size\n\n"a\nb",1\nc,2').lines == [1, 3, 5]


def test_an_open_quote_does_not_swallow_rows():
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        parse_table('Job,Size\n"a,1\nb,2\n')


@pytest.mark.parametrize(("name", "page"), [("Łódź", "cp1250"), ("Печь", "cp1251"), ("Glühen", "mac_roman")])
def test_a_code_page_is_asked_for(tmp_path, name, page):
    file = tmp_path / "a.csv"
    file.write_text(f"Job,Size\n{name},1", page)
    with pytest.raises(Question) as asked:
        read_tables(file)
    assert name in pickle.loads(pickle.dumps(asked.value)).choices[page]
    assert read_tables(file, page)[0].rows[1][0] == name


def test_workbook_cells_have_one_reading(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([])
    book.active.append([1.234, 5.0, datetime(2026, 2, 1, 8), timedelta(hours=26, minutes=30)])
    book.save(tmp_path / "named.csv")
    (table,) = read_tables(tmp_path / "named.csv")
    assert (table.rows, table.lines) == ([["1.2340", "5", "2026-02-01 08:00", "26:30:00"]], [2])


def test_a_damaged_workbook_is_refused(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(InputError, match="damaged"):
        read_tables(tmp_path / "a.xlsx")


def test_units_may_have_a_row_of_their_own():
    sheet = find_sheet([parse_table("Job,Size\n,[kg]\na,1")], FIELDS)
    assert (sheet.column("size"), sheet.unit("size")) == (["1"], "kg")


def test_what_is_not_data_is_listed():
    text = "Week 9\nTASK;GRÖSSE in kg;Note\na;1;x\nTask;Grösse in kg;Note\nTotal recall;2;\nSumme:;3;"
    sheet = find_sheet([parse_table(text)], FIELDS)
    assert (sheet.column("name"), sheet.unit("size")) == (["a", "Total recall"], "kg")
    assert [note[:9] for note in sheet.left_out] == ["Row 1 is ", "Row 4 rep", "Row 6 is ", 'Column "N']


@pytest.mark.parametrize("header", ["Job,Size,Size", "Job,Mass,Weight", "Job,Least size,Other"])
def test_an_unclear_column_is_asked_for(header):
    tables = [parse_table(f"{header}\na,1,2")]
    with pytest.raises(Question) as asked:
        find_sheet(tables, FIELDS)
    answer = {asked.value.key: next(iter(asked.value.choices))}
    assert find_sheet(tables, FIELDS, answer).column("size") == ["1"]


@pytest.mark.parametrize(
    "text",
    [
        "3 Jun 2024 18:00",
        "Mon, June 3, 2024 6 PM",
        "3. Juni 2024 18:00 Uhr",
        "03.06.24 18:00",
        "03-Jun-24 18:00",
    ],
)
def test_spellings_of_one_time(text):
    assert cells.parse_time(text, UTC, "dmy") == datetime(2024, 6, 3, 18, tzinfo=UTC)
