from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from storage.formats import cells

BERLIN = ZoneInfo("Europe/Berlin")


@pytest.mark.parametrize(
    ("text", "grid"),
    [
        ("a\tb\r\nc\td\r\n\t\r\n\r\n", [["a", "b"], ["c", "d"]]),
        ('"two\r\nlines"\t"say ""hi"""\nx', [["two\nlines", 'say "hi"'], ["x", ""]]),
        ('"Big" kiln\t1\n5" pipe\t2', [['"Big" kiln', "1"], ['5" pipe', "2"]]),
        ("1\n\n3\n", [["1"], [""], ["3"]]),
        ("\r\n", []),
    ],
)
def test_copied_cells(text, grid):
    assert cells.read_grid(text) == grid


def test_formulas_stay_text_and_negative_numbers_stay_numbers():
    assert cells.write_grid([["=A1", "+x", "-1+2", "@a", "-0.5"]]) == "'=A1\t'+x\t'-1+2\t'@a\t-0.5\n"


@given(st.lists(st.lists(st.text("a1=-@'\" \t\n,", max_size=5), min_size=2, max_size=2), max_size=4))
def test_a_grid_comes_back_as_it_went(grid):
    grid = [*grid, ["last", "row"]]
    assert cells.read_grid(cells.write_grid(grid)) == grid


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("0,125", None, 0.125),
        ("1.234,5", None, 1234.5),
        ("1,234,567", None, 1234567),
        ("1\u00a0234,5", None, 1234.5),
        ("1’234.5", None, 1234.5),
        ("1.234", None, 1.234),
        ("1.234", ",", 1234),
        ("1,234", ",", 1.234),
        ("1,234", ".", 1234),
        ("−2,5E-2", None, -0.025),
        ("-€3", None, -3),
        ("1.5 MW", None, 1500),
    ],
)
def test_numbers(text, mark, value):
    assert cells.parse_number(text, mark, {"€": 1, "mw": 1000}) == value


@pytest.mark.parametrize("text", ["1,234", "1,2,3", "nan", "1e999", "1_0", "12 34", "5 %", "--1", "1O"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(InputError):
        cells.parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_number_reads_back(value):
    assert cells.parse_number(repr(value)) == value


def test_neighbours_prove_the_decimal_mark():
    assert cells.decimal_mark(["1,234", "0,5"]) == ","
    assert cells.decimal_mark(["1,234", "7"]) is None
    assert cells.decimal_mark(["0.5", "0,5"]) is None


@pytest.mark.parametrize("text", ["90 min", "1,5", "1.5h", "1 h 30 min", "1:30", "01:30:00", "0.0625 days"])
def test_lengths_of_time(text):
    assert cells.parse_minutes(text) == 90


@pytest.mark.parametrize(
    "text",
    ["2026-03-22 18:00", "22.03.2026 18:00", "3/22/2026 6:00 PM", "22/03/2026 18:00", "2026-03-22T17:00Z"],
)
def test_times(text):
    assert cells.parse_time(text, BERLIN) == datetime(2026, 3, 22, 17, tzinfo=UTC)


@pytest.mark.parametrize("text", ["03/04/2026", "2026-10-25 02:30", "2026-03-29 02:30", "31.02.2026", "soon"])
def test_doubtful_times_are_refused(text):
    with pytest.raises(InputError):
        cells.parse_time(text, BERLIN)


def test_times_read_back_while_the_clocks_change():
    for half_hours in range(10):
        moment = datetime(2026, 10, 24, 23, tzinfo=UTC) + timedelta(minutes=30 * half_hours)
        assert cells.parse_time(cells.write_time(moment.astimezone(BERLIN)), BERLIN).astimezone(UTC) == moment
