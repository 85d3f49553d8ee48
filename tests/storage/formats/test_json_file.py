import json
import locale
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from storage.formats.json_file import read_json, write_json

DOCUMENT = {"name": 'Glühofen "NaN" [€]: {', "jobs": [{"name": "a"}, {"name": "b\\"}], "price": [1, -2.5]}
SCALARS = st.none() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()
VALUES = st.recursive(SCALARS, lambda v: st.lists(v) | st.dictionaries(st.text(), v), max_leaves=8)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "instance.json"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_way_of_saving_reads_the_same(file, encoding, newline):
    file.write_text(json.dumps(DOCUMENT, indent=1, ensure_ascii=False), encoding, newline=newline)
    assert read_json(file) == DOCUMENT


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "the file is empty"),
        (b'{\r\n "a": 1\r\n "b": 2}', "line 3, column 2: not valid JSON: expecting ','"),
        (b'{"a": [1, 2,]}', "a comma must not come before"),
        (b'{"a": [1', "ends before its brackets are closed"),
        (b'{"a": "b', "line 1, column 7: not valid JSON: unterminated string"),
        (b"{'a': 1}", "straight double quotes"),
        (b'{"a": 1 // one\n}', "no comments"),
        (b'{"a": 1, "b": {"a": 1},\n"\\u0061": 2}', 'line 2, column 1: the key "a" appears twice'),
        (b'{"a": NaN}', "line 1, column 7: NaN is not allowed"),
        (b'{"a": -Infinity}', "Infinity is not allowed"),
        pytest.param(b"[" * 200_000, "nested more than 32 deep", id="deep"),
        pytest.param(b"[" + b"9" * 5000 + b"]", "thousands of digits", id="long"),
        (b"PK\x03\x04\x14\x00\x00", "not a text file"),
    ],
)
def test_mistakes_name_the_file_place_and_cause(file, content, message):
    file.write_bytes(content)
    with pytest.raises(InputError, match=message) as raised:
        read_json(file)
    assert raised.value.source == str(file)


@pytest.mark.parametrize(
    "name", ["Печь".encode("cp1251"), "退火炉".encode("gbk"), "Öfen ä".encode() + b"\xe9"]
)
def test_an_encoding_that_cannot_be_told_is_not_guessed(file, name, monkeypatch):
    monkeypatch.setattr(locale, "getencoding", lambda: "utf-8")
    file.write_bytes(b'{\n"name": "' + name + b'"}')
    with pytest.raises(InputError, match=r"line 2: .* save the file as UTF-8"):
        read_json(file)


def test_the_systems_own_code_page_is_read(file, monkeypatch):
    monkeypatch.setattr(locale, "getencoding", lambda: "cp1251")
    file.write_text('"Печь"', "cp1251")
    assert read_json(file) == "Печь"


def test_paths_that_are_no_file(file):
    with pytest.raises(InputError, match="no such file"):
        read_json(file)
    with pytest.raises(InputError, match="is a folder"):
        read_json(file.parent)
    with pytest.raises(InputError, match="its folder does not exist"):
        write_json(file / "inside.json", {})


@settings(max_examples=25)
@given(VALUES)
def test_what_is_written_is_read(file, value):
    write_json(file, value)
    assert read_json(file) == value


@given(st.lists(st.sampled_from([*'[]{}",:\\ \n1\x1c', "NaN", '"a"'])).map("".join))
def test_any_text_is_read_as_json_does_or_refused(file, text):
    file.write_text(text)
    try:
        value = read_json(file)
    except InputError as error:
        assert str(error).startswith(str(file))
    else:
        assert value == json.loads(text)


def test_a_failed_write_keeps_the_old_file(file, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_json(file, DOCUMENT)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_json(file, {})
    assert read_json(file) == DOCUMENT
    assert list(file.parent.iterdir()) == [file]
