"""Text files as people save them, and writing that never leaves half a file."""

import codecs
import locale
import os
import re
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from core.errors import InputError, Mistake
from storage.formats.questions import Question

MOST_BYTES = 128 * 2**20
MOST_VALUES = 12_000_000
"""Cells, numbers or tags in one file. Each takes tens of bytes once it is read, however short it is."""

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}

_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "mac_roman")
_ASIAN = ("cp932", "gb18030", "cp949", "big5")

# What Windows-1252 makes of other code pages: whole words of accents, rare signs, and signs within words.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{4}|[\x83\x86-\x8b\x8e\x98\x9a\x9b\x9e\x9f\xa4\xa6\xa8\xac\xaf\xb8\xd0\xdd\xde\xf0\xfd\xfe]"
    rb"|[\x99\xa3\xa5\xa7\xa9\xae\xb3\xb6\xb9\xbc-\xbe][a-z\xe0-\xff]"
    rb"|[a-z][\x82\xa1\xb1\xb9\xbc-\xbf]|[a-z][\x84\x8c\x94][a-z]"
)


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file", str(path))
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {_cause(error)}", str(path)) from None
    if len(content) > MOST_BYTES:
        raise InputError(f"is larger than the limit of {MOST_BYTES // 2**20} MB", str(path))
    return content


def require_few(count: int, what: str, source: str, most: int = MOST_VALUES) -> None:
    if count > most:
        raise InputError(f"has more {what} than the limit of {most:,}", source)


def read_head(path: Path) -> bytes:
    """The first bytes, to tell the format by. None are taken from a pipe, which could not be read again."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(8192)
    return b""


def read_text(path: Path, encoding: str | None = None) -> str:
    """A file's text in whichever encoding it has, with every line ending in a bare line feed."""
    return decode(read_bytes(path), str(path), encoding)[0]


def decode(content: bytes, source: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if one had to be assumed. A byte-order mark overrules `encoding`."""
    declared, assumed = _marked(content) or encoding, None
    try:
        try:
            text = content.decode(declared or "utf-8")
        except UnicodeDecodeError:
            if declared or (assumed := _code_page(content)) is None:
                raise
            text = content.decode(assumed)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start)
        cause = "the text is damaged or in an encoding that cannot be told; save the file as UTF-8"
        if _marked(content) or b"\0" in content:
            raise InputError([Mistake(cause, place=f"line {line + 1}")], source) from None
        raise Question("encoding", cause, _readings(content), source, f"line {line + 1}") from None
    except (LookupError, ValueError):
        raise InputError(f'"{encoding}" is not an encoding; use a name like cp1252', source) from None
    if "\0" in text:
        raise InputError("is not a text file", source)
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), assumed


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return None


def _code_page(content: bytes) -> str | None:
    """A few names are too little to guess a code page from: try this system's and the Western one."""
    accented = re.findall(r"[^\x00-\x7f]", content.decode(errors="replace"))
    if 2 * accented.count("\ufffd") <= len(accented):
        return None  # Mostly UTF-8, with stray bytes.
    with suppress(UnicodeDecodeError):
        content.decode(locale.getencoding())
        return locale.getencoding()
    with suppress(UnicodeDecodeError):
        if not _NOT_WESTERN.search(content):
            content.decode("cp1252")
            return "cp1252"
    return None


def _readings(content: bytes) -> dict[str, str]:
    """The code pages that fit, the likeliest first, each with what it makes of a piece of the file."""
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    pages = [*_CODE_PAGES, *_ASIAN]
    likely = [match.encoding for match in from_bytes(content, cp_isolation=pages)]
    readings = {}
    for page in dict.fromkeys([*likely, *pages]):
        with suppress(UnicodeDecodeError):
            text = content.decode(page)
            line = next((line for line in text.splitlines() if not line.isascii()), "")
            piece = next((piece for piece in re.split(r'[,;\t"]', line) if not piece.isascii()), "")
            readings[page] = f"{page}: {piece.strip()[:30]}"
    return readings


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode())


def write_bytes(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old content."""
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file", str(path))
        if path.exists() and not path.is_file():  # A pipe or device cannot be replaced.
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except FileNotFoundError:
        raise InputError("cannot be written: its folder does not exist", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be written: {_cause(error)}", str(path)) from None


def _replace(target: Path, content: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    draft = target.with_name(f".ballast-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
